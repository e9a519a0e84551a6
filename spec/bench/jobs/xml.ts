import type { Job, Work } from '../job';

const DOCUMENTS = 8;
const ORDERS = 250;
const CITIES = ['Lisbon', 'Zürich', 'Kraków', 'Leeds', 'São Paulo'];

function lineOf(seed: number): string {
  return `
      <line number="${(seed % 9) + 1}">
        <sku>SKU-${1000 + ((seed * 37) % 9000)}</sku>
        <quantity>${(seed % 12) + 1}</quantity>
        <price>${(((seed * 53) % 20000) / 100).toFixed(2)}</price>
      </line>`;
}

function orderOf(seed: number): string {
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

function documents(): string[] {
  return Array.from({ length: DOCUMENTS }, (_, document) => {
    const orders = Array.from({ length: ORDERS }, (_, index) => orderOf(document * ORDERS + index));
    return `<?xml version="1.0" encoding="UTF-8"?>\n<orders>${orders.join('')}\n</orders>\n`;
  });
}

async function classMorph(): Promise<Work> {
  const { Enforce, Field, HasMany, HasOne, oneOf } = await import('class-morph');
  const { parseXml } = await import('class-morph/xml');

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

  return (xml: string) => parseXml(Orders, xml);
}

async function fastXmlParser(): Promise<Work> {
  const { XMLParser, XMLValidator } = await import('fast-xml-parser');
  const parser = new XMLParser();
  return (xml: string) => {
    if (XMLValidator.validate(xml) !== true) throw new Error('The document is not valid.');
    return parser.parse(xml) as unknown;
  };
}

interface LineResult {
  sku: string;
  quantity: number;
  price: number;
}

interface OrderResult {
  placedAt: Date | string;
  gift: boolean;
  customer: { name: string; city: string };
  lines: LineResult[] | { line: LineResult[] };
}

/** The default parse drops attributes, so the results are compared on all that is in elements. */
function essence({ orders }: { orders: OrderResult[] | { order: OrderResult[] } }): unknown {
  return (Array.isArray(orders) ? orders : orders.order).map(({ placedAt, gift, customer, lines }) => [
    new Date(placedAt).toISOString(),
    gift,
    customer.name,
    customer.city,
    (Array.isArray(lines) ? lines : lines.line).map(({ sku, quantity, price }) => [sku, quantity, price]),
  ]);
}

export const jobs: Job[] = [
  {
    name: 'xml',
    title: `An XML document of ${ORDERS} orders to validated instances, against a check and a parse to plain objects`,
    inputs: documents,
    contenders: { 'class-morph': classMorph, 'fast-xml-parser': fastXmlParser },
    essence,
    targets: [{ contender: 'class-morph', peer: 'fast-xml-parser', atMost: 1 }],
  },
];
