import assert from 'node:assert/strict';
import { it } from 'node:test';
import { MorphError } from 'class-morph';
import type { ShopTest } from './shop-test';

export function links(shop: ShopTest) {
  const { driver } = shop;
  const { key } = driver;

  /** One issue, at or below this path: a bare key has no key field for the path to end at. */
  const issueAt = (path: string, code: string) => (error: unknown) => {
    if (!(error instanceof MorphError)) throw error;
    assert.deepEqual(
      error.issues.map((issue) => issue.code),
      [code],
    );
    assert.equal(error.issues[0].path.filter((step) => step !== driver.keyName).join('.'), path);
    return true;
  };

  it('links one row by a bare key, and applies no default or rule to it', async () => {
    await shop.patch({ customer: key(2) });
    await shop.assertStored({ customer: 2 });
    assert.deepEqual(shop.asked, ['customers 2']);
  });

  it('links one row by an object, whose other keys it ignores', async () => {
    await shop.patch({ customer: shop.row(2, { name: 'Renamed', role: 'member' }) });
    await shop.assertStored({ customer: 2 });
  });

  it('neither asks for nor changes the rows that it holds', async () => {
    const body = {
      customer: shop.row(1, { role: 'admin' }),
      tags: [shop.row(1, { name: 'Renamed' }), key(2)],
    };
    await shop.assertNothingToSave(await shop.patch(body));
    assert.deepEqual(shop.asked, []);
  });

  it('unlinks one row and keeps it', async () => {
    await shop.patch({ customer: null });
    await shop.assertStored({ customer: null });
  });

  it('links many rows, and asks once for the new keys', async () => {
    await shop.patch({ tags: [key(2), shop.row(3), String(key(5))] });
    await shop.assertStored({ tags: [2, 3, 5] });
    assert.deepEqual(shop.asked, ['tags 3,5']);
  });

  it('appends a link', async () => {
    await shop.patch({ tags: shop.keys(1, 2, 3) });
    await shop.assertStored({ tags: [1, 2, 3] });
  });

  it('orders links as they were sent, not as they were found', async () => {
    await shop.patch({ tags: shop.keys(5, 2, 3, 1) });
    await shop.assertStored({ tags: driver.keepsOrder ? [5, 2, 3, 1] : [1, 2, 3, 5] });
  });

  it('reorders links and loses none', async () => {
    await shop.patch({ tags: shop.keys(2, 1) });
    await shop.assertStored({ tags: driver.keepsOrder ? [2, 1] : [1, 2] });
  });

  it('unlinks many rows and keeps them', async () => {
    await shop.patch({ tags: [] });
    await shop.assertStored({ tags: [] });
  });

  it('links and unlinks inside stored and new children', async () => {
    await shop.patch({
      lines: [
        shop.row(1, { tag: key(3) }),
        shop.row(2),
        shop.row(3, { tag: null }),
        { sku: 'N', quantity: 1, tag: key(3) },
      ],
    });
    await shop.assertStored({ lines: ['1 A 1 #3', '2 B 1 #2', '3 C 1', 'new N 1 #3'] });
  });

  it("refuses another owner's row", () =>
    shop.assertFails({ customer: key(3) }, issueAt('customer', 'unknown_child')));

  it("refuses another owner's row among its own", () =>
    shop.assertFails({ tags: shop.keys(1, 3, 4) }, issueAt('tags.2', 'unknown_child')));

  it("refuses another owner's row inside a new child", () =>
    shop.assertFails(
      { lines: [{ sku: 'N', quantity: 1, tag: key(4) }] },
      issueAt('lines.0.tag', 'unknown_child'),
    ));

  it('refuses a key of no row, and makes none', () =>
    shop.assertFails({ customer: shop.row(9, { name: 'Made up' }) }, issueAt('customer', 'unknown_child')));

  it('refuses a row without a key, and makes none', () =>
    shop.assertFails({ tags: [{ name: 'made up' }] }, issueAt('tags.0', 'required')));

  it('refuses a key that is sent twice', () =>
    shop.assertFails({ tags: shop.keys(3, 3) }, issueAt('tags.1', 'duplicate_key')));

  it('never hands a query operator to the lookup', async () => {
    await shop.assertRefused(
      { customer: { [driver.keyName]: { $ne: null, gt: 0 } } },
      'customer.KEY: invalid_type',
    );
    assert.deepEqual(shop.asked, []);
  });

  it('checks the size of the list before it asks', async () => {
    await shop.assertRefused({ tags: shop.keys(1, 2, 3, 4, 5) }, 'tags: too_big');
    assert.deepEqual(shop.asked, []);
  });

  it('saves nothing if a lookup fails', async (test) => {
    const down = new Error('The database is down');
    test.mock.method(driver.finder, 'tags', () => Promise.reject(down));
    await shop.assertFails(shop.everything, (error) => error === down);
  });
}
