const CITIES = ['Lisbon', 'Köln', 'Osaka', 'Portland', 'Nairobi', 'Leeds'];
const NOTES = [
  '',
  'leave at the door',
  '',
  'gift wrap',
  '"fragile, this side up"',
  '',
  'call first',
  '"say ""hello"""',
];
const STATUSES = ['open', 'paid', 'shipped'] as const;
const START = Date.UTC(2024, 0, 1);

export const HEADER = 'id,customer,city,quantity,price,paid,status,placedAt,note\n';

function cellsOf(id: number): (string | number | boolean)[] {
  const mixed = Math.imul(id, 2654435761) >>> 8;
  return [
    id,
    `Customer ${mixed % 9973}`,
    CITIES[mixed % CITIES.length],
    1 + (mixed % 40),
    ((mixed % 100_000) / 100).toFixed(2),
    mixed % 5 > 0,
    STATUSES[mixed % STATUSES.length],
    new Date(START + mixed * 1000).toISOString(),
    NOTES[id % NOTES.length],
  ];
}

/** A line of a shop's export. A quarter have a quoted cell. */
export function orderLine(id: number): string {
  return `${cellsOf(id).join(',')}\n`;
}

const NAMES = HEADER.trim().split(',');

/** The same order by its names. */
export function orderEntries(id: number): [string, string | number | boolean][] {
  return cellsOf(id).map((cell, index) => [NAMES[index], cell]);
}

export async function orderClass(): Promise<new () => { quantity: number }> {
  const { Enforce, Field, oneOf } = await import('class-morph');

  @Enforce()
  class Order {
    @Field('integer', { min: 1 }) id!: number;
    @Field('string', { minLength: 1 }) customer!: string;
    @Field('string') city!: string;
    @Field('integer', { min: 1 }) quantity!: number;
    @Field('number', { min: 0 }) price!: number;
    @Field('boolean') paid!: boolean;
    @Field(oneOf(STATUSES)) status!: (typeof STATUSES)[number];
    @Field('datetime') placedAt!: Date;
    @Field('string', { nullable: true }) note!: string | null;
  }
  return Order;
}
