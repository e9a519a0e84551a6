// The handlers of docs/orm.md that save children and links. `run` copies them from the page into generated/.
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, it } from 'node:test';
import * as mikroOrm from '../generated/mikro-orm';
import * as mongoose from '../generated/mongoose';
import * as prisma from '../generated/prisma';
import * as typeorm from '../generated/typeorm';
import { brief } from '../support/issues';
import { openMikroOrm } from '../support/mikro-orm-connection';
import { keepInMemory, numberOf, oid } from '../support/mongo-collections';
import { openPrisma } from '../support/prisma-connection';
import { SEED, VERSION } from '../support/shop';
import { createShop, type Sql } from '../support/sqlite';
import { openTypeorm } from '../support/typeorm-connection';

interface App {
  patch(id: number, body: unknown): Promise<Response>;
  line(id: number): object;
  key(id: number): unknown;
  reset(): Promise<void>;
  read(): Promise<{ version: number; customer: number; lines: string[] }>;
  close(): Promise<void>;
}

const owner = 'we';

function onSqlite(sql: Sql) {
  return {
    line: (id: number) => ({ id }),
    key: (id: number) => id,
    reset: () => createShop(sql),
    async read() {
      const [order] = await sql('select version, customer_id as customer from orders where id = 1');
      const lines = await sql('select sku, quantity from lines where order_id = 1 order by id');
      return { ...order, lines: lines.map(({ sku, quantity }) => `${sku} ${quantity}`) };
    },
  };
}

const APPS: Record<string, () => Promise<App>> = {
  async TypeORM() {
    const source = await openTypeorm([typeorm.Customer, typeorm.Line, typeorm.Order]);
    return {
      ...onSqlite((statement) => source.query(statement)),
      patch: (id, body) => typeorm.patchOrder({ db: source.manager, owner }, id, body),
      close: () => source.destroy(),
    };
  },

  async MikroORM() {
    const orm = await openMikroOrm([mikroOrm.Customer, mikroOrm.Line, mikroOrm.Order]);
    return {
      ...onSqlite((statement) => orm.em.getConnection().execute(statement)),
      patch: (id, body) => mikroOrm.patchOrder({ db: orm.em.fork(), owner }, id, body),
      close: () => orm.close(),
    };
  },

  async Prisma() {
    const { prisma: db, sql, close } = openPrisma();
    return { ...onSqlite(sql), patch: (id, body) => prisma.patchOrder({ db, owner }, id, body), close };
  },

  async Mongoose() {
    let orders: any[];
    return {
      patch: (id, body) => mongoose.patchOrder(owner, oid(id), body),
      line: (id) => ({ _id: oid(id).toHexString() }),
      key: (id) => oid(id).toHexString(),
      async reset() {
        orders = SEED.orders.map((order) => ({
          _id: oid(order.id),
          owner: order.owner,
          version: order.version,
          customer: oid(order.customer_id),
          lines: SEED.lines
            .filter((line) => line.order_id === order.id)
            .map(({ id, sku, quantity }) => ({ _id: oid(id), sku, quantity })),
        }));
        keepInMemory(mongoose.Orders, orders, []);
        keepInMemory(
          mongoose.Customers,
          SEED.customers.map((row) => ({ _id: oid(row.id), owner: row.owner })),
          [],
        );
      },
      async read() {
        const [{ version, customer, lines }] = orders;
        return {
          version,
          customer: numberOf(customer),
          lines: lines.map((line: any) => `${line.sku} ${line.quantity}`),
        };
      },
      async close() {},
    };
  },
};

for (const [name, open] of Object.entries(APPS)) {
  describe(`the ${name} handler`, () => {
    const SEEDED = { version: VERSION, customer: 1, lines: ['A 1', 'B 1', 'C 1'] };
    let app: App;

    before(async () => (app = await open()));
    beforeEach(() => app.reset());
    after(() => app.close());

    async function refused(status: number, body: unknown) {
      const response = await app.patch(1, body);
      assert.equal(response.status, status);
      assert.deepEqual(await app.read(), SEEDED);
      return brief(((await response.json()) as any).issues);
    }

    it('saves children and a link, and answers with the new version and keys', async () => {
      const lines = [{ ...app.line(1), quantity: '5' }, app.line(3), { sku: 'N', quantity: 2 }];
      const response = await app.patch(1, { version: VERSION, customer: app.key(2), lines });
      assert.equal(response.status, 200);
      const saved = { version: VERSION + 1, customer: 2, lines: ['A 5', 'C 1', 'N 2'] };
      assert.deepEqual(await app.read(), saved);

      const answer: any = await response.json();
      assert.equal(answer.version, VERSION + 1);
      assert.equal(answer.owner, undefined);
      assert.deepEqual(answer.lines[0], { ...app.line(1), sku: 'A', quantity: 5 });
      assert.equal((await app.patch(1, answer)).status, 200);
      assert.deepEqual((await app.read()).lines, saved.lines);
    });

    it('answers 400 to bad input', async () => {
      const lines = [{ ...app.line(1), quantity: 0 }];
      assert.deepEqual(await refused(400, { version: VERSION, lines }), ['lines.0.quantity: too_small']);
      assert.deepEqual(await refused(400, 'text'), [': invalid_type']);
    });

    it("answers 400 to another owner's line or customer", async () => {
      assert.match(String(await refused(400, { version: VERSION, lines: [app.line(4)] })), /unknown_child$/);
      assert.match(String(await refused(400, { version: VERSION, customer: app.key(3) })), /unknown_child$/);
    });

    it('answers 409 to an old version', async () => {
      assert.deepEqual(await refused(409, { version: VERSION - 1, lines: [] }), ['version: stale']);
    });

    it("answers 404 to another owner's order", async () => {
      assert.equal((await app.patch(2, { version: 1, lines: [] })).status, 404);
    });

    // The page says that TypeORM cannot.
    if (name === 'TypeORM') return;

    for (const [what, more] of Object.entries({ link: {}, 'delete children': { lines: [] } })) {
      it(`answers 409 to one of two requests that ${what} at the same moment`, async () => {
        const patch = () => app.patch(1, { version: VERSION, customer: app.key(2), ...more });
        const responses = await Promise.all([patch(), patch()]);
        assert.deepEqual(responses.map(({ status }) => status).sort(), [200, 409]);
        assert.equal((await app.read()).version, VERSION + 1);
      });
    }
  });
}
