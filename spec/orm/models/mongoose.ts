import { Enforce, Field, HasMany, HasOne, oneOf } from 'class-morph';
import { objectId } from 'class-morph/orm';
import { model, Schema, Types } from 'mongoose';
import type { Finder } from '../drivers/driver';
import { judgeLine, judgeOrder, MaybeCheck } from '../support/checks';
import '../support/mongo-collections';

const { ObjectId, Mixed } = Schema.Types;

export const Customers = model('Customer', new Schema({ name: String, role: String, owner: String }));
export const Tags = model('Tag', new Schema({ name: String, owner: String }));
export const Orders = model(
  'Order',
  new Schema({
    owner: String,
    version: { type: Number, default: 1 },
    note: String,
    status: String,
    extra: Mixed,
    lines: [{ sku: String, quantity: Number, tag: { type: ObjectId, ref: 'Tag' } }],
    address: new Schema({ city: String, street: String }),
    customer: { type: ObjectId, ref: 'Customer' },
    tags: [{ type: ObjectId, ref: 'Tag' }],
  }),
);

export const id = objectId(Types.ObjectId);

export class Customer {
  @Field(id) _id!: Types.ObjectId;
  @Enforce() @Field('string', { minLength: 2 }) name!: string;
  @Field('string', { default: 'member' }) role!: string;
}

export class Tag {
  @Field(id) _id!: Types.ObjectId;
  @Enforce() @Field('string') name!: string;
}

@Enforce()
export class Address {
  @Field(id, { readOnly: true }) _id!: Types.ObjectId;
  @Field('string', { minLength: 2 }) city!: string;
  @Field('string') street!: string;
}

export class Line {
  @Field(id, { readOnly: true }) _id!: Types.ObjectId;
  @Enforce() @Field('string') sku!: string;
  @Enforce() @Field('integer', { min: 1 }) quantity!: number;

  @HasOne(() => Tag, { nullable: true, link: (keys: Types.ObjectId[], find: Finder) => find.tags(keys) })
  tag?: Tag | null;

  @MaybeCheck() sellable() {
    return judgeLine(this);
  }
}

export class Order {
  @Field(id, { readOnly: true }) _id!: Types.ObjectId;
  @Field('integer', { readOnly: true, lock: 'increment' }) version!: number;
  @Field('string', { nullable: true, maxLength: 20 }) note?: string | null;
  @Field(oneOf(['open', 'paid']), { default: 'open' }) status!: 'open' | 'paid';
  @Field('json', { nullable: true }) extra?: unknown;
  @HasMany(() => Line, { optional: true, removeWhen: '_delete' }) lines?: Line[];
  @HasOne(() => Address, { nullable: true }) address?: Address | null;

  @HasOne(() => Customer, {
    nullable: true,
    link: (keys: Types.ObjectId[], find: Finder) => find.customers(keys),
  })
  customer?: Customer | null;

  @HasMany(() => Tag, {
    optional: true,
    maxItems: 4,
    link: (keys: Types.ObjectId[], find: Finder) => find.tags(keys),
  })
  tags?: Tag[];

  @MaybeCheck() payable() {
    return judgeOrder(this);
  }
}
