/** What every store holds before a test. Order 1 is the one under test; whatever "they" own is out of its reach. */
export const SEED = {
  customers: [
    { id: 1, name: 'Ada', role: 'member', owner: 'we' },
    // The name breaks a rule and the role is not the default, so any rule or default applied to a linked row shows.
    { id: 2, name: 'X', role: 'admin', owner: 'we' },
    { id: 3, name: 'Eve', role: 'member', owner: 'they' },
  ],
  tags: [
    { id: 1, name: 'gift', owner: 'we' },
    { id: 2, name: 'rush', owner: 'we' },
    { id: 3, name: 'cold', owner: 'we' },
    { id: 4, name: 'secret', owner: 'they' },
    { id: 5, name: 'heavy', owner: 'we' },
  ],
  addresses: [
    { id: 1, city: 'Oslo', street: 'Storgata' },
    { id: 2, city: 'Rome', street: 'Via Appia' },
  ],
  orders: [
    { id: 1, owner: 'we', note: 'urgent', status: 'open', version: 3, customer_id: 1, address_id: 1 },
    { id: 2, owner: 'they', note: 'theirs', status: 'open', version: 1, customer_id: 3, address_id: 2 },
  ],
  // Each line of order 1 has a tag, since TypeORM writes a loaded relation that is null again at every save.
  lines: [
    { id: 1, order_id: 1, sku: 'A', quantity: 1, tag_id: 2 },
    { id: 2, order_id: 1, sku: 'B', quantity: 1, tag_id: 2 },
    { id: 3, order_id: 1, sku: 'C', quantity: 1, tag_id: 1 },
    { id: 4, order_id: 2, sku: 'D', quantity: 1, tag_id: null },
  ],
  // The names are those that Prisma demands of a join table: A is the order and B the tag.
  _OrderToTag: [
    { A: 1, B: 1 },
    { A: 1, B: 2 },
    { A: 2, B: 4 },
  ],
};

export const VERSION = SEED.orders[0].version;

/** Order 1 in a form that is the same for every store. A child is its id, or "new", and then its columns. */
export interface StoredOrder {
  note: string | null;
  status: string;
  extra: unknown;
  customer: number | null;
  tags: number[];
  address: string | null;
  lines: string[];
}

export interface Stored {
  order: StoredOrder;
  version: number;
  /** All that no update of order 1 may touch: the customers, the tags, and order 2 with its children. */
  rest: unknown;
}

export const SEEDED_ORDER: StoredOrder = {
  note: 'urgent',
  status: 'open',
  extra: null,
  customer: 1,
  tags: [1, 2],
  address: '1 Oslo Storgata',
  lines: ['1 A 1 #2', '2 B 1 #2', '3 C 1 #1'],
};

export function showLine(id: number, sku: string, quantity: number, tag: number | null) {
  return `${id > SEED.lines.length ? 'new' : id} ${sku} ${quantity}${tag === null ? '' : ` #${tag}`}`;
}

export function showAddress(id: number, city: string, street: string) {
  return `${id > SEED.addresses.length ? 'new' : id} ${city} ${street}`;
}
