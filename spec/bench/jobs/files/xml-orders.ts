const CITIES = ['Lisbon', 'Zürich', 'Kraków', 'Leeds', 'São Paulo'];

function lineOf(seed: number): string {
  return `
      <line number="${(seed % 9) + 1}">
        <sku>SKU-${1000 + ((seed * 37) % 9000)}</sku>
        <quantity>${(seed % 12) + 1}</quantity>
        <price>${(((seed * 53) % 20000) / 100).toFixed(2)}</price>
      </line>`;
}

export function orderOf(seed: number): string {
  const lines = Array.from({ length: (seed % 3) + 2 }, (_, index) => lineOf(seed * 5 + index));
  return `
  <order id="${seed + 1}" status="${seed % 3 === 0 ? 'paid' : 'open'}">
    <placedAt>${new Date(Date.UTC(2024, 0, 1) + seed * 3_600_000).toISOString()}</placedAt>
    <gift>${seed % 7 === 0}</gift>
    <customer>
      <name>${seed % 10 === 0 ? 'Smith &amp; Sons' : 'Customer'} ${seed}</name>
      <city>${CITIES[seed % CITIES.length]}</city>
    </customer>
    <lines>${lines.join('')}
    </lines>
  </order>`;
}

type Made<Instance> = new () => Instance;

export async function orderClasses(): Promise<{
  Order: Made<{ id: number }>;
  Orders: Made<{ orders: unknown[] }>;
}> {
  const { Enforce, Field, HasMany, HasOne, oneOf } = await import('class-morph');

  @Enforce()
  class Line {
    @Field('integer', { min: 1 }) number!: number;
    @Field('string', { minLength: 3 }) sku!: string;
    @Field('integer', { min: 1 }) quantity!: number;
    @Field('number', { min: 0 }) price!: number;
  }

  @Enforce()
  class Customer {
    @Field('string') name!: string;
    @Field('string') city!: string;
  }

  @Enforce()
  class Order {
    @Field('integer') id!: number;
    @Field(oneOf(['open', 'paid'])) status!: 'open' | 'paid';
    @Field('datetime') placedAt!: Date;
    @Field('boolean') gift!: boolean;
    @HasOne(() => Customer) customer!: Customer;
    @HasMany(() => Line, { xpath: 'lines/line' }) lines!: Line[];
  }

  class Orders {
    @HasMany(() => Order, { xpath: 'order' }) orders!: Order[];
  }

  return { Order, Orders };
}
