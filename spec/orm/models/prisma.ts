import { Enforce, Field, HasMany, HasOne, oneOf } from 'class-morph';
import type { Finder } from '../drivers/driver';
import type * as rows from '../generated/prisma/client';
import { judgeLine, judgeOrder, MaybeCheck } from '../support/checks';

export type Context = Finder<number, rows.Customer, rows.Tag>;

export class Customer {
  @Field('integer') id!: number;
  @Enforce() @Field('string', { minLength: 2 }) name!: string;
  @Field('string', { default: 'member' }) role!: string;
}

export class Tag {
  @Field('integer') id!: number;
  @Enforce() @Field('string') name!: string;
}

@Enforce()
export class Address {
  @Field('integer', { readOnly: true }) id!: number;
  @Field('string', { minLength: 2 }) city!: string;
  @Field('string') street!: string;
}

export class Line {
  @Field('integer', { readOnly: true }) id!: number;
  @Enforce() @Field('string') sku!: string;
  @Enforce() @Field('integer', { min: 1 }) quantity!: number;

  @HasOne(() => Tag, { nullable: true, link: (keys: number[], find: Context) => find.tags(keys) })
  tag?: Tag | null;

  @MaybeCheck() sellable() {
    return judgeLine(this);
  }
}

export class Order {
  @Field('integer', { readOnly: true }) id!: number;
  @Field('integer', { readOnly: true, lock: 'increment' }) version!: number;
  @Field('string', { nullable: true, maxLength: 20 }) note?: string | null;
  @Field(oneOf(['open', 'paid']), { default: 'open' }) status!: 'open' | 'paid';
  @Field('json', { nullable: true }) extra?: unknown;
  @HasMany(() => Line, { optional: true, removeWhen: '_delete' }) lines?: Line[];
  @HasOne(() => Address, { nullable: true }) address?: Address | null;

  @HasOne(() => Customer, { nullable: true, link: (keys: number[], find: Context) => find.customers(keys) })
  customer?: Customer | null;

  @HasMany(() => Tag, {
    optional: true,
    maxItems: 4,
    link: (keys: number[], find: Context) => find.tags(keys),
  })
  tags?: Tag[];

  @MaybeCheck() payable() {
    return judgeOrder(this);
  }
}
