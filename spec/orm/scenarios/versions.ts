import assert from 'node:assert/strict';
import { it } from 'node:test';
import { refusal } from '../support/issues';
import { VERSION } from '../support/shop';
import type { ShopTest } from './shop-test';

export function versions(shop: ShopTest) {
  const { driver } = shop;

  it('raises the version by one', async () => {
    await shop.patch({ version: String(VERSION), note: 'later', status: 'paid' });
    assert.equal((await driver.read()).version, VERSION + 1);
  });

  it('keeps the version if nothing changes', async () => {
    await shop.assertNothingToSave(await shop.patch({ note: 'urgent' }));
  });

  it('refuses an older version', () =>
    shop.assertRefused({ ...shop.everything, version: VERSION - 1 }, 'version: stale'));

  it('refuses a newer version', () => shop.assertRefused({ version: VERSION + 1 }, 'version: stale'));

  it('demands the version', async () => {
    await shop.assertRefused({ version: undefined }, 'version: required');
    await shop.assertRefused({ version: null }, 'version: required');
  });

  it('refuses the second of two clients that read the same version', async () => {
    await shop.patch({ note: 'first' });
    await assert.rejects(shop.patch({ note: 'second' }), refusal('version: stale'));
    await shop.assertStored({ note: 'first' });
  });

  if (driver.lock === 'check') return;

  const below = {
    'a child changes': { lines: [shop.row(1, { quantity: 2 }), shop.row(2), shop.row(3)] },
    'a single child changes': { address: { city: 'Bergen' } },
    'a child is removed': { lines: [] },
    'a row is linked': { tags: shop.keys(1, 2, 3) },
  };
  for (const [what, body] of Object.entries(below)) {
    it(`raises the version when only ${what}`, async () => {
      await shop.patch(body);
      assert.equal((await driver.read()).version, VERSION + 1);
    });
  }
}
