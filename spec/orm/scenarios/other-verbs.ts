import { Morph } from 'class-morph';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { brief, refusal } from '../support/issues';
import { VERSION } from '../support/shop';
import type { ShopTest } from './shop-test';

export function otherVerbs(shop: ShopTest) {
  const { driver } = shop;
  const dump = (order: object): any => Morph.dump(order, shop.options);
  const pieces = (order: object) => dump(order).lines.map((line: any) => `${line.sku} ${line.quantity}`);

  it('dumps the declared fields as plain data', async () => {
    const order = await driver.load();
    const { extra, customer, tags, lines, ...own } = dump(order);
    const address = shop.row(1, { city: 'Oslo', street: 'Storgata' });
    assert.deepEqual(own, shop.row(1, { version: VERSION, note: 'urgent', status: 'open', address }));
    assert.equal(extra ?? null, null);

    // A bare key is a relation that is not loaded.
    const linked = (value: unknown) => (driver.loadsLinks ? value : undefined);
    const [gift, rush] = [shop.row(1, { name: 'gift' }), shop.row(2, { name: 'rush' })];
    const { tag, ...line } = lines[0];
    assert.deepEqual([lines.length, line], [3, shop.row(1, { sku: 'A', quantity: 1 })]);
    assert.deepEqual(tag, linked(rush));
    assert.deepEqual(customer, linked(shop.row(1, { name: 'Ada', role: 'member' })));
    assert.deepEqual(tags, linked([gift, rush]));
    await shop.assertNothingToSave(order);
  });

  it('validates a stored order', async () => {
    const order = await driver.load();
    assert.deepEqual(Morph.validate(order, shop.options), []);
    assert.deepEqual(shop.asked, []);
    await shop.assertNothingToSave(order);
  });

  it('finds what is wrong inside a child', async () => {
    const order = await driver.load();
    [...order.lines][1].quantity = 0;
    assert.deepEqual(brief(Morph.validate(order, shop.options)), ['lines.1.quantity: too_small']);
  });

  it('finds nothing after an update, and does not judge a linked row', async () => {
    const order = await Morph.updateAsync(await driver.load(), shop.everything, shop.options);
    assert.deepEqual(Morph.validate(order, shop.options), []);
  });

  it('merges a column into a copy', async () => {
    const order = await driver.load();
    const copy = Morph.merge(order, { version: VERSION, note: 'later' }, shop.options);
    assert.deepEqual([copy.note, order.note], ['later', 'urgent']);
    assert.deepEqual(pieces(copy), ['A 1', 'B 1', 'C 1']);
    await shop.assertNothingToSave(order);
  });

  it('merges a change of every kind into a copy', async () => {
    const order = await driver.load();
    const before = dump(order);
    const copy = await Morph.mergeAsync(order, shop.everything, shop.options);
    assert.deepEqual(pieces(copy), ['A 5', 'C 1', 'N 2']);
    assert.equal(dump(copy).address.city, 'Bergen');
    assert.equal(dump(copy).customer[driver.keyName], driver.key(2));
    assert.deepEqual(dump(order), before);
    await shop.assertNothingToSave(order);
  });

  const whole = {
    note: 'fresh',
    customer: driver.key(2),
    tags: shop.keys(1, 3),
    address: { city: 'Bergen', street: 'Bryggen' },
    lines: [
      { sku: 'N', quantity: '2', tag: driver.key(5) },
      { sku: 'M', quantity: 1 },
    ],
  };

  it('casts and saves a new order, with children and links', async () => {
    const created = await driver.read(await driver.create(whole, shop.options));
    // Prisma groups its inserts by their columns, so the ids do not follow the list.
    if (!driver.keepsOrder) created.order.lines.sort().reverse();
    assert.deepEqual(created.order, {
      note: 'fresh',
      status: 'open',
      extra: null,
      customer: 2,
      tags: [1, 3],
      address: 'new Bergen Bryggen',
      lines: ['new N 2 #5', 'new M 1'],
    });
    if (driver.lock === 'increment') assert.equal(created.version, 1);
    assert.doesNotMatch(JSON.stringify(driver.writes), / (?:customers|tags)"/);
  });

  it('leaves nothing to save after a refused cast that had linked rows', async () => {
    const order = await driver.load();
    const body = { ...whole, lines: [...whole.lines, { sku: 'Z', quantity: 0 }] };
    await assert.rejects(driver.create(body, shop.options), refusal('lines.2.quantity: too_small'));
    await shop.assertNothingToSave(order);
  });
}
