import { Enforce, Field, HasMany, HasOne, oneOf, type Relation } from 'class-morph';
import {
  Column,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryGeneratedColumn,
  VersionColumn,
} from 'typeorm';
import type { Finder } from '../drivers/driver';
import { judgeLine, judgeOrder, MaybeCheck } from '../support/checks';

export type Context = Finder<number, Customer, Tag>;

@Entity('customers')
export class Customer {
  @PrimaryGeneratedColumn() @Field('integer') id!: number;
  @Column('text') @Enforce() @Field('string', { minLength: 2 }) name!: string;
  @Column('text') @Field('string', { default: 'member' }) role!: string;
  @Column('text') owner!: string;
}

@Entity('tags')
export class Tag {
  @PrimaryGeneratedColumn() @Field('integer') id!: number;
  @Column('text') @Enforce() @Field('string') name!: string;
  @Column('text') owner!: string;
}

@Entity('addresses')
@Enforce()
export class Address {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('text') @Field('string', { minLength: 2 }) city!: string;
  @Column('text') @Field('string') street!: string;
}

@Entity('lines')
export class Line {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('text') @Enforce() @Field('string') sku!: string;
  @Column('integer') @Enforce() @Field('integer', { min: 1 }) quantity!: number;

  @ManyToOne(() => Tag, { cascade: true })
  @HasOne(() => Tag, { nullable: true, link: (keys: number[], find: Context) => find.tags(keys) })
  tag?: Tag | null;

  @ManyToOne(() => Order, (order) => order.lines, { nullable: false, orphanedRowAction: 'delete' })
  order!: Relation<Order>;

  @MaybeCheck() sellable() {
    return judgeLine(this);
  }
}

// The linked relations cascade, so that TypeORM would save any change to a linked row.
@Entity('orders')
export class Order {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @VersionColumn() @Field('integer', { readOnly: true, lock: 'check' }) version!: number;
  @Column('text', { nullable: true }) @Field('string', { nullable: true, maxLength: 20 }) note?:
    string | null;
  @Column('text') @Field(oneOf(['open', 'paid']), { default: 'open' }) status!: 'open' | 'paid';
  @Column('simple-json', { nullable: true }) @Field('json', { nullable: true }) extra?: unknown;

  @OneToMany(() => Line, (line) => line.order, { cascade: true })
  @HasMany(() => Line, { optional: true, removeWhen: '_delete' })
  lines!: Line[];

  @OneToOne(() => Address, { cascade: true })
  @JoinColumn()
  @HasOne(() => Address, { nullable: true })
  address?: Address | null;

  @ManyToOne(() => Customer, { cascade: true })
  @HasOne(() => Customer, { nullable: true, link: (keys: number[], find: Context) => find.customers(keys) })
  customer?: Customer | null;

  @ManyToMany(() => Tag, { cascade: true })
  @JoinTable({ name: '_OrderToTag', joinColumn: { name: 'A' }, inverseJoinColumn: { name: 'B' } })
  @HasMany(() => Tag, {
    optional: true,
    maxItems: 4,
    link: (keys: number[], find: Context) => find.tags(keys),
  })
  tags!: Tag[];

  @MaybeCheck() payable() {
    return judgeOrder(this);
  }
}
