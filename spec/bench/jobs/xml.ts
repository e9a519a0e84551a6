import type { Job, Work } from '../job';
import { orderClasses, orderOf } from './files/xml-orders';

const DOCUMENTS = 8;
const ORDERS = 250;

function documents(): string[] {
  return Array.from({ length: DOCUMENTS }, (_, document) => {
    const orders = Array.from({ length: ORDERS }, (_, index) => orderOf(document * ORDERS + index));
    return `<?xml version="1.0" encoding="UTF-8"?>\n<orders>${orders.join('')}\n</orders>\n`;
  });
}

async function classMorph(): Promise<Work> {
  const [{ Orders }, { parseXml }] = [await orderClasses(), await import('class-morph/xml')];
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
    targets: [{ contender: 'class-morph', peer: 'fast-xml-parser', atMost: 0.7 }],
  },
];
