import { Morph } from 'class-morph';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { mistake } from '../support/issues';
import type { ShopTest } from './shop-test';

const ALL = ['lines', 'address', 'customer', 'tags'] as const;

export function notLoaded(shop: ShopTest) {
  const { driver } = shop;

  const updates = [
    ['lines', 'add to', [{ sku: 'N', quantity: 1 }]],
    ['lines', 'empty', []],
    ['address', 'replace', { city: 'Bergen', street: 'Bryggen' }],
    ['tags', 'link', shop.keys(3)],
    ['tags', 'empty', []],
  ] as const;
  for (const [name, verb, value] of updates) {
    it(`will not ${verb} ${name}, and names it`, () =>
      shop.assertFails({ [name]: value }, mistake(/not loaded/, new RegExp(name)), name));
  }

  it('links one row all the same', async () => {
    await shop.patch({ customer: driver.key(2) }, ...ALL);
    await shop.assertStored({ customer: 2 });
  });

  it('unlinks one row all the same', async () => {
    await shop.patch({ customer: null }, ...ALL);
    await shop.assertStored({ customer: null });
  });

  it('changes a column and keeps the relations', async () => {
    await shop.patch({ note: 'later' }, ...ALL);
    await shop.assertStored({ note: 'later' });
  });

  it('changes one relation and keeps the others', async () => {
    await shop.patch({ lines: [shop.row(3, { quantity: 2 })] }, 'address', 'customer', 'tags');
    await shop.assertStored({ lines: ['3 C 2 #1'] });
  });

  it('is skipped by dump and validate', async () => {
    const order = await driver.load(...ALL);
    const dump = Morph.dump(order, shop.options) as object;
    assert.deepEqual(
      ALL.filter((name) => name in dump),
      [],
    );
    assert.deepEqual(Morph.validate(order, shop.options), []);
    await shop.assertNothingToSave(order);
  });
}
