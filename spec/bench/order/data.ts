export const STATUSES = ['open', 'paid', 'shipped'] as const;

export interface OrderData {
  id: number;
  status: string;
  placedAt: string;
  note?: string;
  tags: string[];
  customer: { name: string; address: { street: string; city: string; zip: string } };
  lines: { id: number; sku: string; quantity: number; price: number }[];
}

export function lineData(id: number): OrderData['lines'][number] {
  return {
    id,
    sku: `SKU-${1000 + ((id * 37) % 9000)}`,
    quantity: 1 + (id % 9),
    price: ((id * 131) % 10_000) / 100,
  };
}

export function orderData(index: number): OrderData {
  return {
    id: index + 1,
    status: STATUSES[index % 3],
    placedAt: new Date(1_700_000_000_000 + index * 86_399_123).toISOString(),
    note: index % 2 === 0 ? `Ring twice, flat ${index}` : undefined,
    tags: [`tag-${index % 7}`, `campaign-${index % 31}`],
    customer: {
      name: `Customer ${index}`,
      address: { street: `${index} Main Street`, city: `City ${index % 50}`, zip: String(10_000 + index) },
    },
    lines: Array.from({ length: 10 }, (_, line) => lineData(index * 10 + line + 1)),
  };
}

/** Through JSON text, so that objects and strings are laid out as a server would receive them. */
export function parsed<Data>(count: number, make: (index: number) => Data): Data[] {
  return Array.from({ length: count }, (_, index) => JSON.parse(JSON.stringify(make(index))) as Data);
}
