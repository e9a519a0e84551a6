import { type Changeset, Morph } from 'class-morph';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { inspect } from 'node:util';
import type { Finder } from '../drivers/driver';
import { brief } from '../support/issues';
import { VERSION } from '../support/shop';
import type { ShopTest } from './shop-test';

const READINGS: Record<string, (changeset: Changeset<any>) => void> = {
  valid: (changeset) => assert.equal(changeset.valid, true),
  issues: (changeset) => assert.deepEqual(changeset.issues, []),
  changes(changeset) {
    const { note, lines, address } = changeset.changes as any;
    assert.deepEqual([note, lines[0].changes.quantity, address.changes.city], ['later', 5, 'Bergen']);
  },
  get(changeset) {
    const lines = [...changeset.get('lines')].map((line) => `${line.sku} ${line.quantity}`);
    assert.deepEqual(lines, ['A 5', 'C 1', 'N 2']);
    assert.equal([...changeset.get('tags')].length, 2);
    assert.ok(changeset.get('address'));
    assert.ok(changeset.get('customer'));
  },
  diff(changeset) {
    const ofLines = changeset.diff().filter(({ path }) => path[0] === 'lines');
    const entries = ofLines.map(({ op, path }) => `${op} ${path.join('.')}`).sort();
    assert.deepEqual(entries, ['add lines.2', 'remove lines.1', 'set lines.0.quantity', 'set lines.0.tag']);
    assert.match(JSON.stringify(changeset.diff()), /Bergen/);
  },
  'console.log': (changeset) => assert.match(inspect(changeset, { depth: null }), /later/),
  'the validate steps'(changeset) {
    const judged = changeset
      .validateRequired('note', 'lines.sku', 'address.city', 'customer')
      .validate('note', { minLength: 9 })
      .validateNested('lines', (line: Changeset<any>) => line.validate('quantity', { max: 4 }));
    assert.deepEqual(brief(judged.issues).sort(), ['lines.0.quantity: too_big', 'note: too_small']);
  },
  'put and drop'(changeset) {
    const edited = changeset.put('lines', changeset.get('lines')).put('note', 'put').drop('address');
    assert.deepEqual([edited.valid, edited.get('note'), edited.changed('address')], [true, 'put', false]);
  },
};

export function looking(shop: ShopTest) {
  const { driver } = shop;

  /** A changeset can be read only once its links are answered, so the rows are fetched beforehand. */
  async function stage(order: object, body: object): Promise<Changeset<any>> {
    const customers = await driver.finder.customers(shop.keys(1, 2));
    const tags = await driver.finder.tags(shop.keys(1, 2, 3, 5));
    const context = { customers: () => customers, tags: () => tags } satisfies Record<keyof Finder, unknown>;
    return Morph.changeset(order, body, { ...shop.options, context });
  }

  for (const [name, read] of Object.entries(READINGS)) {
    it(`leaves nothing to save after ${name}`, async () => {
      const order = await driver.load();
      read(await stage(order, shop.everything));
      await shop.assertNothingToSave(order);
    });
  }

  it('leaves nothing to save after every reading of a refused changeset', async () => {
    const order = await driver.load();
    const changeset = (await stage(order, shop.everything)).addIssue('note', 'is refused');
    for (const name of ['changes', 'get', 'diff', 'console.log']) READINGS[name](changeset);
    assert.deepEqual(brief(changeset.tryApply().issues), ['note: invalid']);
    await shop.assertNothingToSave(order);
  });

  it('gives the same diff after apply, and keeps the identity of children', async () => {
    const order = await driver.load();
    const [first] = order.lines;
    const changeset = await stage(order, shop.everything);
    const before = JSON.stringify(changeset.diff());
    changeset.apply();
    assert.equal(JSON.stringify(changeset.diff()), before);
    assert.equal([...order.lines][0], first);
    assert.equal(first.quantity, 5);
  });

  it('holds the children in the order that was sent', async () => {
    const order = await driver.load();
    const lines = [shop.row(3), { sku: 'N', quantity: 1 }, shop.row(1)];
    Morph.update(order, { version: VERSION, lines }, shop.options);
    assert.deepEqual(
      [...order.lines].map((line) => line.sku),
      ['C', 'N', 'A'],
    );
  });
}
