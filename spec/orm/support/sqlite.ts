import { SEED, showAddress, showLine, type Stored } from './shop';

export type Sql = (statement: string) => Promise<any[]>;

const ID = 'id integer primary key autoincrement';

// Parents come before the tables that refer to them.
const TABLES = {
  customers: `${ID}, name text not null, role text not null, owner text not null default 'we'`,
  tags: `${ID}, name text not null, owner text not null default 'we'`,
  addresses: `${ID}, city text not null, street text not null`,
  orders: `${ID}, owner text not null default 'we', note text, status text not null default 'open', extra text,
    version integer not null default 1, customer_id integer references customers,
    address_id integer unique references addresses on delete set null`,
  lines: `${ID}, order_id integer not null references orders, sku text not null, quantity integer not null,
    tag_id integer references tags`,
  _OrderToTag: 'A integer not null references orders, B integer not null references tags, primary key (A, B)',
} satisfies Record<keyof typeof SEED, string>;

const NAMES = Object.keys(TABLES) as (keyof typeof TABLES)[];

export function isWrite(statement: string) {
  return /^\s*(?:insert|update|delete|replace)\b/i.test(statement);
}

/** "update lines" for an UPDATE of that table, however the ORM quotes it. */
export function briefSql(statement: string) {
  const [, verb, table] = /(\w+)(?: or ignore)?(?: into| from)? (?:main\.)?(\w+)/i.exec(
    statement.replace(/["`]/g, ''),
  )!;
  return `${verb.toLowerCase()} ${table}`;
}

export async function createShop(sql: Sql) {
  for (const name of NAMES.toReversed()) await sql(`drop table if exists ${name}`);
  for (const name of NAMES) {
    const literal = (value: unknown) => (typeof value === 'string' ? `'${value}'` : String(value));
    const rows = SEED[name].map((row) => `(${Object.values(row).map(literal)})`);
    await sql(`create table ${name} (${TABLES[name]})`);
    await sql(`insert into ${name} (${Object.keys(SEED[name][0])}) values ${rows}`);
  }
}

export async function readShop(sql: Sql, orderId = 1): Promise<Stored> {
  const orders = await sql('select * from orders order by id');
  const order = orders.find(({ id }) => id === orderId);
  const lines = await sql('select * from lines order by id');
  const joins = await sql('select * from _OrderToTag order by A, B');
  const addresses = await sql('select * from addresses order by id');
  const address = addresses.find(({ id }) => id === order.address_id);
  return {
    order: {
      note: order.note,
      status: order.status,
      extra: JSON.parse(order.extra),
      customer: order.customer_id,
      tags: joins.filter(({ A }) => A === orderId).map(({ B }) => B),
      address: address ? showAddress(address.id, address.city, address.street) : null,
      lines: lines
        .filter((line) => line.order_id === orderId)
        .map((line) => showLine(line.id, line.sku, line.quantity, line.tag_id)),
    },
    version: order.version,
    rest: {
      orders: orders.filter((other) => other !== order),
      lines: lines.filter((line) => line.order_id !== orderId),
      joins: joins.filter(({ A }) => A !== orderId),
      address: addresses.find(({ id }) => id === 2),
      customers: await sql('select * from customers order by id'),
      tags: await sql('select * from tags order by id'),
    },
  };
}
