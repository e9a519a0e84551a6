import {
  Collection,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  Property,
  type Ref,
} from '@mikro-orm/core';
import { Enforce, Field, HasMany, HasOne, oneOf, type Relation } from 'class-morph';
import type { Finder } from '../drivers/driver';
import { judgeLine, judgeOrder, MaybeCheck } from '../support/checks';

export type Context = Finder<number, Customer, Tag>;

@Entity({ tableName: 'customers' })
export class Customer {
  @PrimaryKey() @Field('integer') id!: number;
  @Property() @Enforce() @Field('string', { minLength: 2 }) name!: string;
  @Property() @Field('string', { default: 'member' }) role!: string;
  @Property() owner!: string;
  @OneToMany(() => Order, (order) => order.customer) orders = new Collection<Order>(this);
}

@Entity({ tableName: 'tags' })
export class Tag {
  @PrimaryKey() @Field('integer') id!: number;
  @Property() @Enforce() @Field('string') name!: string;
  @Property() owner!: string;
  @ManyToMany(() => Order, (order) => order.tags) orders = new Collection<Order>(this);
  @OneToMany(() => Line, (line) => line.tag) lines = new Collection<Line>(this);
}

@Entity({ tableName: 'addresses' })
@Enforce()
export class Address {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Field('string', { minLength: 2 }) city!: string;
  @Property() @Field('string') street!: string;
}

@Entity({ tableName: 'lines' })
export class Line {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Enforce() @Field('string') sku!: string;
  @Property() @Enforce() @Field('integer', { min: 1 }) quantity!: number;

  // A bare entity, where the order's relations are a Ref, so that both kinds are tested.
  @ManyToOne(() => Tag, { nullable: true })
  @HasOne(() => Tag, { nullable: true, link: (keys: number[], find: Context) => find.tags(keys) })
  tag?: Tag | null;

  @ManyToOne(() => Order) order!: Relation<Order>;

  @MaybeCheck() sellable() {
    return judgeLine(this);
  }
}

@Entity({ tableName: 'orders' })
export class Order {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property({ version: true }) @Field('integer', { readOnly: true, lock: 'check' }) version!: number;
  @Property({ type: 'text', nullable: true }) @Field('string', { nullable: true, maxLength: 20 }) note?:
    string | null;
  @Property() @Field(oneOf(['open', 'paid']), { default: 'open' }) status!: 'open' | 'paid';
  @Property({ type: 'json', nullable: true }) @Field('json', { nullable: true }) extra?: unknown;

  @OneToMany(() => Line, (line) => line.order, { orphanRemoval: true, orderBy: { id: 'asc' } })
  @HasMany(() => Line, { removeWhen: '_delete' })
  lines = new Collection<Line>(this);

  @OneToOne(() => Address, { ref: true, nullable: true, orphanRemoval: true })
  @HasOne(() => Address, { nullable: true })
  address?: Ref<Address> | null;

  @ManyToOne(() => Customer, { ref: true, nullable: true })
  @HasOne(() => Customer, { nullable: true, link: (keys: number[], find: Context) => find.customers(keys) })
  customer?: Ref<Customer> | null;

  @ManyToMany(() => Tag, (tag) => tag.orders, {
    owner: true,
    pivotTable: '_OrderToTag',
    joinColumn: 'A',
    inverseJoinColumn: 'B',
    orderBy: { id: 'asc' },
  })
  @HasMany(() => Tag, { maxItems: 4, link: (keys: number[], find: Context) => find.tags(keys) })
  tags = new Collection<Tag>(this);

  @MaybeCheck() payable() {
    return judgeOrder(this);
  }
}
