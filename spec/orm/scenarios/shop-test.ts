import assert from 'node:assert/strict';
import type { Driver, Finder, Options, RelationName } from '../drivers/driver';
import { refusal } from '../support/issues';
import { SEEDED_ORDER, type Stored, type StoredOrder, VERSION } from '../support/shop';

/** The steps and assertions that the scenarios are written in, for one driver and one engine. */
export class ShopTest {
  /** The lookups that `link` functions made, as "tags 3,5". */
  asked: string[] = [];
  options: Options;
  private before!: Stored;

  constructor(
    readonly driver: Driver,
    jit = true,
  ) {
    const recorded = (kind: keyof Finder) => (keys: unknown[]) => {
      this.asked.push(`${kind} ${keys.map((key) => parseInt(String(key), 16))}`);
      return driver.finder[kind](keys);
    };
    const context = { customers: recorded('customers'), tags: recorded('tags') };
    this.options = { ...driver.options, jit, context };
  }

  async reset() {
    await this.driver.reset();
    this.asked = [];
    this.before = await this.driver.read();
  }

  /** Input that names a seeded row. */
  row(id: number, fields: object = {}) {
    return { [this.driver.keyName]: this.driver.key(id), ...fields };
  }

  keys(...ids: number[]) {
    return ids.map(this.driver.key);
  }

  /** Loads, updates and saves the order, with the current version unless the body has another. */
  async patch(body: object, ...without: RelationName[]) {
    const order = await this.driver.load(...without);
    await this.driver.patch(order, { version: VERSION, ...body }, this.options);
    return order;
  }

  /** The store differs from the seed in just these ways. */
  async assertStored(changes: Partial<StoredOrder>) {
    const { order, rest } = await this.driver.read();
    assert.deepEqual(order, { ...SEEDED_ORDER, ...changes });
    assert.deepEqual(rest, this.before.rest);
  }

  async assertNothingToSave(order: object) {
    await this.driver.flush(order);
    assert.deepEqual(this.driver.writes, []);
    assert.deepEqual(await this.driver.read(), this.before);
  }

  /** The body also changes the note, which must be lost with the rest. */
  async assertFails(body: object, error: (thrown: unknown) => boolean, ...without: RelationName[]) {
    const order = await this.driver.load(...without);
    await assert.rejects(
      this.driver.patch(order, { version: VERSION, note: 'lost', ...body }, this.options),
      error,
    );
    assert.equal(order.note, 'urgent');
    await this.assertNothingToSave(order);
  }

  /** `KEY` in an issue stands for the name of the key. */
  assertRefused(body: object, ...issues: string[]) {
    return this.assertFails(
      body,
      refusal(...issues.map((issue) => issue.replace('KEY', this.driver.keyName))),
    );
  }

  /** A patch that changes something of every kind. */
  get everything() {
    return {
      version: VERSION,
      note: 'later',
      status: 'paid',
      extra: { gift: true },
      address: { city: 'Bergen' },
      customer: this.driver.key(2),
      tags: this.keys(2, 3),
      lines: [
        this.row(1, { quantity: 5, tag: this.driver.key(5) }),
        this.row(3),
        { sku: 'N', quantity: 2, tag: this.driver.key(1) },
      ],
    };
  }
}

/** What `everything` leaves in the store. */
export const EVERYTHING_STORED: StoredOrder = {
  note: 'later',
  status: 'paid',
  extra: { gift: true },
  address: '1 Bergen Storgata',
  customer: 2,
  tags: [2, 3],
  lines: ['1 A 5 #5', '3 C 1 #1', 'new N 2 #1'],
};
