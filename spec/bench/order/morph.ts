import { Enforce, Field, HasMany, HasOne, ListOf, oneOf } from 'class-morph';
import { STATUSES } from './data';

export { Morph } from 'class-morph';

@Enforce()
class Address {
  @Field('string') street!: string;
  @Field('string') city!: string;
  @Field('string') zip!: string;
}

@Enforce()
class Customer {
  @Field('string', { minLength: 1 }) name!: string;
  @HasOne(() => Address) address!: Address;
}

@Enforce()
export class Line {
  @Field('integer', { min: 1 }) id!: number;
  @Field('string', { minLength: 3 }) sku!: string;
  @Field('integer', { min: 1, max: 1000 }) quantity!: number;
  @Field('number', { min: 0 }) price!: number;
}

@Enforce()
export class Order {
  @Field('integer', { min: 1 }) id!: number;
  @Field(oneOf(STATUSES)) status!: string;
  @Field('datetime') placedAt!: Date;
  @Field('string', { optional: true }) note?: string;
  @ListOf('string') tags!: string[];
  @HasOne(() => Customer) customer!: Customer;
  @HasMany(() => Line) lines!: Line[];
}

@Enforce()
export class Summary {
  @Field('integer', { min: 1 }) id!: number;
  @Field(oneOf(STATUSES)) status!: string;
  @Field('datetime') placedAt!: Date;
  @HasOne(() => Customer) customer!: Customer;
}
