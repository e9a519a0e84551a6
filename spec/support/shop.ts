import { Enforce, Field, HasMany, HasOne, ListOf, Morph, oneOf, type Relation, Schema } from 'class-morph';

@Enforce()
export class Address {
  @Field('string') city!: string;
  @Field('string') zip!: string;
}

@Enforce()
export class Line {
  @Field('integer', { optional: true }) id?: number;
  @Field('string', { minLength: 3 }) sku!: string;
  @Field('integer', { min: 1 }) quantity!: number;
  @Field('string', { optional: true, nullable: true }) note?: string | null;
  @HasOne(() => Order, { readOnly: true }) order?: Relation<Order>;
}

@Schema({ naming: 'snake_case' })
export class Order {
  @Field('integer') id?: number;
  @Enforce() @Field('datetime') placedAt!: Date;
  @Field(oneOf(['open', 'paid']), { default: 'open' }) status!: 'open' | 'paid';
  @ListOf('string') tags!: string[];
  @HasOne(() => Address) shipTo?: Address;
  @HasMany(() => Line) lines!: Line[];
}

export function orderData() {
  return {
    id: 1,
    placed_at: '2024-03-01T10:00:00.000Z',
    status: 'open',
    tags: ['gift'],
    ship_to: { city: 'Oslo', zip: '0150' },
    lines: [
      { id: 1, sku: 'AAA', quantity: 1, note: 'fragile' },
      { id: 2, sku: 'BBB', quantity: 2 },
    ],
  };
}

export function anOrder() {
  return Morph.cast(Order, orderData());
}

@Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
export abstract class Pet {
  @Field('integer') id?: number;
  @Enforce() @Field('string') name!: string;
}

export class Cat extends Pet {
  @Field('integer', { default: 9 }) lives!: number;
}

export class Dog extends Pet {
  @Enforce() @Field('boolean') barks!: boolean;
}

export class Home {
  @HasOne(() => Pet) favourite?: Pet;
  @HasMany(() => Pet) pets!: Pet[];
}

export class Tree {
  @Field('string') name?: string;
  @HasOne(() => Tree) next?: Tree;
  @HasMany(() => Tree, { optional: true }) children?: Tree[];
}

export function chain(levels: number, key = 'next') {
  let node: Record<string, unknown> = {};
  for (let level = 1; level < levels; level++) node = { [key]: node };
  return node;
}

@Schema({ construct: ({ amount, currency }) => new Money(amount, currency) })
@Enforce()
export class Money {
  readonly #amount: string;
  readonly #currency: string;

  constructor(amount: string, currency: string) {
    if (amount === undefined || currency.length !== 3) throw new Error('The constructor saw bad values.');
    this.#amount = amount;
    this.#currency = currency;
    Object.freeze(this);
  }

  @Field('decimal') get amount() {
    return this.#amount;
  }

  @Field('string', { minLength: 3, maxLength: 3 }) get currency() {
    return this.#currency;
  }
}

/** Freezes at every depth, so that any write to the input throws. */
export function frozen<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
