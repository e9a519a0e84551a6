import assert from 'node:assert/strict';
import { it } from 'node:test';
import type { ShopTest } from './shop-test';

export function children(shop: ShopTest) {
  const { driver } = shop;
  const [a, b, c] = [1, 2, 3].map((id) => shop.row(id));
  const [A, B, C] = ['1 A 1 #2', '2 B 1 #2', '3 C 1 #1'];
  const fresh = { sku: 'N', quantity: 2 };

  it('changes a child and keeps its other columns', async () => {
    await shop.patch({ lines: [a, shop.row(2, { quantity: '9' }), c] });
    await shop.assertStored({ lines: [A, '2 B 9 #2', C] });
  });

  it('matches a key that is sent as text', async () => {
    await shop.patch({ lines: [{ [driver.keyName]: String(driver.key(1)), quantity: 4 }, b, c] });
    await shop.assertStored({ lines: ['1 A 4 #2', B, C] });
  });

  it('adds children, even two that are alike', async () => {
    await shop.patch({ lines: [a, b, c, fresh, fresh] });
    await shop.assertStored({ lines: [A, B, C, 'new N 2', 'new N 2'] });
  });

  it('adds a child in front', async () => {
    await shop.patch({ lines: [fresh, a, b, c] });
    await shop.assertStored({ lines: driver.keepsOrder ? ['new N 2', A, B, C] : [A, B, C, 'new N 2'] });
  });

  it('removes a child', async () => {
    await shop.patch({ lines: [a, c] });
    await shop.assertStored({ lines: [A, C] });
  });

  it('removes all children', async () => {
    await shop.patch({ lines: [] });
    await shop.assertStored({ lines: [] });
  });

  it('replaces all children', async () => {
    await shop.patch({ lines: [fresh] });
    await shop.assertStored({ lines: ['new N 2'] });
  });

  it('changes the child after one that it removes', async () => {
    await shop.patch({ lines: [shop.row(2, { quantity: 7 }), c] });
    await shop.assertStored({ lines: ['2 B 7 #2', C] });
  });

  it('reorders children and loses none', async () => {
    await shop.patch({ lines: [c, a, b] });
    await shop.assertStored({ lines: driver.keepsOrder ? [C, A, B] : [A, B, C] });
    assert.deepEqual(
      driver.writes.filter((write) => / lines$/.test(String(write))),
      [],
    );
  });

  it('reorders, changes, adds and removes at once', async () => {
    await shop.patch({ lines: [shop.row(3, { quantity: 8 }), fresh, a] });
    await shop.assertStored({
      lines: driver.keepsOrder ? ['3 C 8 #1', 'new N 2', A] : [A, '3 C 8 #1', 'new N 2'],
    });
  });

  it('removes a child by its flag', async () => {
    await shop.patch({
      lines: [shop.row(1, { _delete: '1' }), shop.row(2, { _delete: '0', quantity: 4 }), c],
    });
    await shop.assertStored({ lines: ['2 B 4 #2', C] });
  });

  it('does not judge a child that its flag removes', async () => {
    await shop.patch({ lines: [a, shop.row(2, { _delete: true, quantity: 0 }), c] });
    await shop.assertStored({ lines: [A, C] });
  });

  it('drops a new child that has the flag', async () => {
    await shop.assertNothingToSave(await shop.patch({ lines: [a, b, c, { ...fresh, _delete: 'on' }] }));
  });

  it("refuses another owner's child", () =>
    shop.assertRefused({ lines: [a, shop.row(4, fresh)] }, 'lines.1.KEY: unknown_child'));

  it("refuses to remove another owner's child by its flag", () =>
    shop.assertRefused({ lines: [a, shop.row(4, { _delete: true })] }, 'lines.1.KEY: unknown_child'));

  it('refuses a child that is named twice', () =>
    shop.assertRefused({ lines: [a, a] }, 'lines.1.KEY: duplicate_key'));

  it('refuses a new child that is not whole', () =>
    shop.assertRefused(
      { lines: [shop.row(1, { quantity: 2 }), { sku: 'N' }] },
      'lines.1.quantity: required',
    ));

  it('does not move a child to another order', async () => {
    const moved = shop.row(1, { order: shop.row(2), orderId: 2, order_id: 2 });
    await shop.assertNothingToSave(await shop.patch({ lines: [moved, b, c] }));
  });

  it('changes a single child, with or without its key', async () => {
    await shop.patch({ address: { city: 'Bergen' } });
    await shop.assertStored({ address: '1 Bergen Storgata' });
    await shop.patch({ version: (await driver.read()).version, address: shop.row(1, { street: 'Bryggen' }) });
    await shop.assertStored({ address: '1 Bergen Bryggen' });
  });

  it('removes a single child, and adds one', async () => {
    await shop.patch({ address: null });
    await shop.assertStored({ address: null });
    await shop.patch({
      version: (await driver.read()).version,
      address: { city: 'Bergen', street: 'Bryggen' },
    });
    await shop.assertStored({ address: 'new Bergen Bryggen' });
  });

  it("refuses another owner's single child", () =>
    shop.assertRefused(
      { address: shop.row(2, { city: 'Mine', street: 'Mine' }) },
      'address.KEY: unknown_child',
    ));
}
