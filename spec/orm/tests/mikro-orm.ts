import { Collection, OptimisticLockError, Reference } from '@mikro-orm/core';
import { Morph, PartialType } from 'class-morph';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { MikroOrmDriver } from '../drivers/mikro-orm';
import { Customer, Line, Order, Tag } from '../models/mikro-orm';
import { EVERYTHING_STORED } from '../scenarios/shop-test';
import { mistake, refusal } from '../support/issues';
import { VERSION } from '../support/shop';
import { useShop } from '../support/use-shop';

describe('a MikroORM order', () => {
  const driver = new MikroOrmDriver();
  const shop = useShop(driver);
  const { orm } = driver.options;

  it('keeps its Collection, and writes only the children that changed', async () => {
    const order = await driver.load();
    const { lines } = order;
    const body = { version: VERSION, lines: [{ id: 1, quantity: 2 }, { id: 2 }, { sku: 'N', quantity: 1 }] };
    Morph.update(order, body, { orm });
    assert.equal(order.lines, lines);
    assert.equal(lines[2].order, order);
    await driver.flush();
    assert.deepEqual(driver.writes.toSorted(), ['delete lines', 'insert lines', 'update lines']);
    const dump: any = Morph.dump(order, { orm });
    assert.deepEqual(
      dump.lines.map((line: Line) => `${line.id} ${line.sku}`),
      ['1 A', '2 B', '5 N'],
    );
  });

  it('saves and dumps the fields behind a loaded Ref', async () => {
    const order = await shop.patch({ address: { city: 'Bergen' } });
    assert.deepEqual(driver.writes, ['update addresses']);
    assert.ok(order.address instanceof Reference);
    assert.deepEqual(Morph.dump(order, { orm, only: ['address'] }), {
      address: { id: 1, city: 'Bergen', street: 'Storgata' },
    });
  });

  it('wraps a linked or new child in a Ref, and keeps the inverse sides right', async () => {
    const order = await driver.load();
    const old = order.customer!.getEntity();
    await driver.patch(order, { ...shop.everything, address: null }, shop.options);
    await driver.patch(
      order,
      { version: order.version, address: { city: 'Bergen', street: 'Bryggen' } },
      shop.options,
    );
    assert.equal(order.address!.getEntity().city, 'Bergen');
    assert.deepEqual(order.customer!.getEntity().orders.getIdentifiers(), [1]);
    assert.deepEqual(old.orders.getIdentifiers(), []);
    assert.deepEqual(order.tags[1].orders.getIdentifiers(), [1]);
  });

  it('links references that are not loaded, with a sync verb', async () => {
    const context = {
      customers: (keys: number[]) => keys.map((key) => driver.em.getReference(Customer, key)),
      tags: (keys: number[]) => keys.map((key) => driver.em.getReference(Tag, key)),
    };
    Morph.update(await driver.load(), shop.everything, { orm, context });
    await driver.flush();
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('skips a bare relation that is only a reference', async () => {
    const line = await driver.em.findOneOrFail(Line, 3);
    assert.deepEqual(Morph.dump(line, { orm }), { id: 3, sku: 'C', quantity: 1 });
    assert.deepEqual(Morph.validate(line, { orm }), []);
  });

  it('is updated by a patch that was cast before', async () => {
    class UpdateOrder extends PartialType(Order) {}
    await driver.patch(await driver.load(), Morph.cast(UpdateOrder, shop.everything, { orm }), shop.options);
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('is cast with a Collection and a Ref of its own', () => {
    const body = { lines: [{ sku: 'N', quantity: 1 }], address: { city: 'Bergen', street: 'Bryggen' } };
    const order = Morph.cast(Order, body, { orm });
    assert.ok(order.lines instanceof Collection && order.tags instanceof Collection);
    assert.equal(order.lines[0].order, order);
    assert.equal(order.address!.getEntity().city, 'Bergen');
  });

  it('is cast to a copy that takes none of its children', async () => {
    const order = await driver.load('customer', 'tags');
    const copy = Morph.cast(Order, order, { orm, except: ['lines.tag'] });
    assert.deepEqual(
      copy.lines.map((line) => line.sku),
      ['A', 'B', 'C'],
    );
    assert.notEqual(copy.lines[0], order.lines[0]);
    assert.equal(copy.address!.getEntity().city, 'Oslo');
    await shop.assertNothingToSave(order);
  });

  it('lets MikroORM catch a write that came between the load and the flush', async () => {
    const order = await driver.load();
    await driver.sql(`update orders set note = 'first', version = version + 1 where id = 1`);
    await assert.rejects(
      driver.patch(order, { version: VERSION, note: 'second' }, shop.options),
      OptimisticLockError,
    );
    await shop.assertStored({ note: 'first' });
  });

  describe('inside em.transactional', () => {
    function inTransaction(work: () => Promise<unknown>) {
      return driver.em.transactional((em) => {
        driver.em = em;
        return work();
      });
    }

    it('is saved by the commit', async () => {
      await inTransaction(async () => Morph.updateAsync(await driver.load(), shop.everything, shop.options));
      await shop.assertStored(EVERYTHING_STORED);
    });

    it('is saved when it was loaded before, once the outer manager has flushed too', async () => {
      const order = await driver.load();
      const outer = driver.em;
      await inTransaction(() => Morph.updateAsync(order, shop.everything, shop.options));
      // MikroORM leaves an orphan to the entity manager that loaded it, whoever removes it.
      await outer.flush();
      await shop.assertStored(EVERYTHING_STORED);
    });

    it('gives the commit nothing to save after a refusal', async () => {
      const body = { ...shop.everything, note: 'far more than twenty letters' };
      await inTransaction(async () =>
        assert.rejects(Morph.updateAsync(await driver.load(), body, shop.options), refusal('note: too_big')),
      );
      assert.deepEqual(driver.writes, []);
      await shop.assertStored({});
    });
  });

  describe('without the adapter', () => {
    for (const [name, value] of Object.entries({ lines: [{ id: 1 }], address: { city: 'Bergen' } })) {
      it(`names the option when the input has ${name}`, async () => {
        const order = await driver.load();
        assert.throws(() => Morph.update(order, { version: VERSION, [name]: value }), mistake(/\borm\b/));
        await shop.assertNothingToSave(order);
      });
    }

    for (const name of ['lines', 'address'] as const) {
      it(`names the option when dump or validate reads ${name}`, async () => {
        const order = await driver.load();
        assert.throws(() => Morph.dump(order, { only: [name] }), mistake(/\borm\b/));
        assert.throws(() => Morph.validate(order, { only: [name] }), mistake(/\borm\b/));
      });
    }

    it('is cast with an array in place of its Collection, which MikroORM saves', async () => {
      const order = Morph.cast(Order, {
        lines: [
          { sku: 'N', quantity: 1 },
          { sku: 'M', quantity: 2 },
        ],
      });
      assert.ok(Array.isArray(order.lines));
      await driver.em.persist(order).flush();
      assert.deepEqual((await driver.read(order.id)).order.lines, ['new N 1', 'new M 2']);
    });

    it('changes a column', async () => {
      Morph.update(await driver.load(), { version: VERSION, note: 'later' });
      await driver.flush();
      await shop.assertStored({ note: 'later' });
    });
  });
});

describe('a MikroORM order under forceEntityConstructor', () => {
  const driver = new MikroOrmDriver({ forceEntityConstructor: true });
  const shop = useShop(driver);

  it('saves a change of every kind', async () => {
    await shop.patch(shop.everything);
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('saves nothing after a refusal', () =>
    shop.assertRefused({ ...shop.everything, version: 1 }, 'version: stale'));
});
