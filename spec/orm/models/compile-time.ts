// The compiler is the judge here: `run` fails on a type error, and on an expected one that does not come.
import type { Collection, Ref } from '@mikro-orm/core';
import { Field, HasMany, HasOne, Morph } from 'class-morph';
import { objectId } from 'class-morph/orm';
import { Types } from 'mongoose';
import type { Order } from '../models/mikro-orm';

class Line {
  @Field('string') sku!: string;
}

class Customer {
  @Field('integer') id!: number;
}

export class Fitting {
  @HasMany(() => Line) collection!: Collection<Line>;
  @HasMany(() => Line) promisedList!: Promise<Line[]>;
  @HasOne(() => Customer) ref!: Ref<Customer>;
  @HasOne(() => Customer, { nullable: true }) nullableRef?: Ref<Customer> | null;
  @HasOne(() => Customer) promised!: Promise<Customer>;
}

export class NotFitting {
  // @ts-expect-error The collection holds another class.
  @HasMany(() => Line) collection!: Collection<Customer>;
  // @ts-expect-error The promise gives another class.
  @HasMany(() => Line) promisedList!: Promise<Customer[]>;
  // @ts-expect-error The reference holds another class.
  @HasOne(() => Line) ref!: Ref<Customer>;
  // @ts-expect-error A collection is not one child.
  @HasOne(() => Line) one!: Collection<Line>;
  // @ts-expect-error A reference is not a list.
  @HasMany(() => Customer) many!: Ref<Customer>;
  // @ts-expect-error An ObjectId is not text.
  @Field(objectId(Types.ObjectId)) id!: string;
}

export function pathsGoThroughWrappers(order: Order) {
  Morph.dump(order, { only: ['lines.sku', 'address.city'] });
  // @ts-expect-error A line has no such field.
  Morph.dump(order, { only: ['lines.city'] });
  Morph.changeset(order, {})
    .validateRequired('lines.sku', 'address.city')
    .validateNested('lines', (line) => line.validate('quantity', { max: 4 }));
}
