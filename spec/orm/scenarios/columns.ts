import { Morph } from 'class-morph';
import { jsonPatch } from 'class-morph/patch';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { CHECKED } from '../support/checks';
import { VERSION } from '../support/shop';
import { EVERYTHING_STORED, type ShopTest } from './shop-test';

export function columns(shop: ShopTest) {
  const { driver } = shop;

  it('changes a column with one write', async () => {
    await shop.patch({ note: 'later' });
    await shop.assertStored({ note: 'later' });
    assert.equal(driver.writes.length, 1);
  });

  it('clears a column', async () => {
    await shop.patch({ note: null });
    await shop.assertStored({ note: null });
  });

  it('clears a column that a JSON Patch removes', async () => {
    const order = await driver.load();
    const operations = [
      { op: 'test', path: '/version', value: VERSION },
      { op: 'remove', path: '/note' },
    ];
    await driver.save(order, jsonPatch(order, operations, shop.options));
    await shop.assertStored({ note: null });
  });

  it('refuses to clear a column that is not nullable', () =>
    shop.assertRefused({ status: null }, 'status: not_nullable'));

  it('replaces json whole, and clears it', async () => {
    await shop.patch({ extra: { a: [1, null], b: { c: 2 } } });
    await shop.assertStored({ extra: { a: [1, null], b: { c: 2 } } });
    await shop.patch({ version: 4, extra: { b: { d: 3 } } });
    await shop.assertStored({ extra: { b: { d: 3 } } });
    await shop.patch({ version: 5, extra: null });
    await shop.assertStored({ extra: null });
  });

  it('does not write json that is equal', async () => {
    await shop.patch({ extra: { a: [1], b: 2 } });
    driver.writes.length = 0;
    await shop.patch({ version: 4, extra: { b: 2, a: [1] } });
    assert.deepEqual(driver.writes, []);
  });

  it('ignores columns that are not declared', async () => {
    await shop.assertNothingToSave(
      await shop.patch({ owner: 'they', customerId: 3, customer_id: 3, __v: 9 }),
    );
  });

  it('writes nothing for a patch that repeats the dump', async () => {
    const dump = Morph.dump(await driver.load(), shop.options);
    await shop.assertNothingToSave(await shop.patch(JSON.parse(JSON.stringify(dump))));
    assert.deepEqual(shop.asked, []);
  });

  it('saves a change of every kind at once', async () => {
    await shop.patch(shop.everything);
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('saves none of them if one is refused', () =>
    shop.assertRefused({ ...shop.everything, address: { city: 'B' } }, 'address.city: too_small'));

  if (!CHECKED) return;

  it("saves nothing if the order's check fails on the merged lines", () =>
    shop.assertRefused({ ...shop.everything, lines: [shop.row(1), { sku: 'N', quantity: 1 }] }, ': invalid'));

  it("saves nothing if a stored line's check fails", () =>
    shop.assertRefused({ ...shop.everything, lines: [shop.row(1, { sku: 'BULK' })] }, 'lines.0: invalid'));

  it("saves nothing if a new line's check fails", () => {
    const line = { sku: 'BULK', quantity: 9, tag: driver.key(1) };
    return shop.assertRefused({ lines: [shop.row(1), line] }, 'lines.1: invalid');
  });

  it('shows a check the lines that were not sent', async () => {
    await shop.patch({ status: 'paid' });
    await shop.assertStored({ status: 'paid' });
  });
}
