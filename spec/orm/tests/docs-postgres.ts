// What docs/orm.md says of the ORMs that have no adapter, and of node-postgres.
import { Check, Field, Morph } from 'class-morph';
import { drizzle } from 'drizzle-orm/pglite';
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, it } from 'node:test';
import { Client } from 'pg';
import { Sequelize } from 'sequelize';
import * as drizzlePage from '../generated/drizzle';
import * as sequelizePage from '../generated/sequelize';
import { brief } from '../support/issues';
import { openPostgres } from '../support/postgres';

const SEEDED = { owner: 'we', version: 3, note: 'urgent', due: '2023-05-06' };

let postgres: Awaited<ReturnType<typeof openPostgres>>;
let sequelize: Sequelize;

async function read() {
  return (await postgres.pglite.query('select owner, version, note, due::text from orders where id = 1'))
    .rows[0];
}

async function seed() {
  await postgres.pglite.exec(`delete from orders;
    insert into orders values (1, 'we', 3, 'urgent', '2023-05-06'), (2, 'they', 1, null, null)`);
}

const HANDLERS: Record<string, (id: number, body: unknown) => Promise<Response>> = {
  Drizzle: (id, body) => drizzlePage.patchOrder(drizzle(postgres.pglite), 'we', id, body),
  Sequelize: (id, body) => sequelizePage.patchOrder(sequelize, 'we', id, body),
};

describe('on Postgres', () => {
  before(async () => {
    postgres = await openPostgres();
    await postgres.pglite.exec(
      'create table orders (id integer primary key, owner text, version integer, note text, due date)',
    );
    const { user, ssl, ...address } = postgres.address;
    sequelize = new Sequelize({
      ...address,
      username: user,
      ssl,
      dialect: 'postgres',
      logging: false,
      pool: { max: 1 },
    });
    sequelizePage.defineOrders(sequelize);
  });
  beforeEach(seed);
  after(async () => {
    await sequelize.close();
    await postgres.close();
  });

  for (const [name, patch] of Object.entries(HANDLERS)) {
    describe(`the ${name} handler`, () => {
      it('changes and clears columns, and answers with the new version', async () => {
        const response = await patch(1, { version: '3', note: null, due: '2024-02-29', owner: 'they' });
        assert.deepEqual(await response.json(), { version: 4, note: null, due: '2024-02-29' });
        assert.deepEqual(await read(), { owner: 'we', version: 4, note: null, due: '2024-02-29' });
      });

      it('keeps the version if nothing changes', async () => {
        assert.equal((await patch(1, SEEDED)).status, 200);
        assert.deepEqual(await read(), SEEDED);
      });

      it("answers 400 to bad input, 409 to an old version and 404 to another owner's order", async () => {
        assert.equal((await patch(1, { version: 3, note: 'lost', due: '2023-02-30' })).status, 400);
        assert.equal((await patch(1, { version: 2, note: 'lost' })).status, 409);
        assert.equal((await patch(2, { version: 1, note: 'lost' })).status, 404);
        assert.deepEqual(await read(), SEEDED);
      });

      it('answers 409 to one of two requests that load at the same moment', async () => {
        const responses = await Promise.all(['a', 'b'].map((note) => patch(1, { version: 3, note })));
        assert.deepEqual(responses.map(({ status }) => status).sort(), [200, 409]);
      });
    });
  }

  describe('a Sequelize instance', () => {
    class Order {
      @Field('string') note!: string;
      @Field('date') due!: string;

      @Check() polite() {
        return this.note !== 'refused' && this.due === '2023-05-06';
      }
    }

    const load = () => sequelize.models.order.findByPk(1, { rejectOnEmpty: true });

    it('is changed only if a check passes', async () => {
      const order = await load();
      assert.deepEqual(brief(Morph.tryUpdate(order, { note: 'refused' }, { schema: Order }).issues), [
        ': invalid',
      ]);
      assert.deepEqual([order.get('note'), order.changed()], ['urgent', false]);
      await Morph.update(order, { note: 'later' }, { schema: Order }).save();
      assert.deepEqual(await read(), { ...SEEDED, version: 4, note: 'later' });
    });

    it('is merged into another instance', async () => {
      const order = await load();
      const copy = Morph.merge(order, { note: 'later' }, { schema: Order });
      assert.deepEqual([copy.get('note'), copy.changed()], ['later', ['note']]);
      assert.deepEqual([order.get('note'), order.changed()], ['urgent', false]);
    });
  });

  it("reads a DATE from node-postgres as its own day with timeZone: 'local'", async () => {
    class InUtc {
      @Field('date') due!: string;
    }
    class Local {
      @Field('date', { timeZone: 'local' }) due!: string;
    }

    const client = new Client(postgres.address);
    await client.connect();
    const [row] = (await client.query('select due from orders where id = 1')).rows;
    await client.end();

    assert.equal(Morph.cast(InUtc, row).due, '2023-05-05');
    assert.equal(Morph.cast(Local, row).due, '2023-05-06');
    assert.deepEqual(Morph.dump(row, { schema: Local }), { due: '2023-05-06' });
    assert.deepEqual(Morph.changeset(row, { due: '2023-05-06' }, { schema: Local }).diff(), []);
  });
});
