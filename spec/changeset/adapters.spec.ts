// The contract of an adapter, on a wrapper of the test's own. The real ORMs are in spec/orm.
import { Check, Field, HasMany, HasOne, Morph, Schema } from 'class-morph';
import { stringifyCsv } from 'class-morph/csv';
import type { OrmAdapter } from 'class-morph/orm';
import { brief, mistakeOf } from '../support/issues';

class Box<Held> {
  constructor(public held: Held | undefined) {}
  get() {
    return this.held;
  }
  *[Symbol.iterator]() {}
}

const boxes: OrmAdapter = {
  isLoaded: ({ owner, property }) => !(owner[property] instanceof Box) || owner[property].held !== undefined,
  read: ({ owner, property }) => (owner[property] instanceof Box ? owner[property].held : owner[property]),
  write: ({ owner, property }, value) => (owner[property].held = value),
  wrap: (_, value) => new Box(value),
};

class Item {
  @Field('integer') id?: number;
  @Field('string') name?: string;
}

class Cart {
  @Field('string') note?: string;
  @HasOne(() => Item) main: any = new Box(undefined);
  @HasMany(() => Item) items: any = new Box(undefined);
  @Check() small() {
    return (this.items.held?.length ?? 0) < 3;
  }
}

const data = { main: { id: 1, name: 'a' }, items: [{ id: 2, name: 'b' }] };
const morph = Morph.with({ orm: boxes });

describe('an adapter', () => {
  it('opens the wrapper for every verb, and checks see the change in one', () => {
    const cart = morph.cast(Cart, data);
    const { items } = cart;
    expect([
      morph.dump(cart),
      morph.toPlain(cart),
      morph.deepFilter(Cart, cart),
      morph.validate(cart),
    ]).toEqual([data, data, data, []]);
    expect(morph.dump(morph.cast(Cart, cart))).toEqual(data);
    expect(stringifyCsv(Cart, [cart], { orm: boxes, except: ['items'] })).toContain(',1,a');
    expect(brief(morph.tryUpdate(cart, { items: [{ id: 2 }, {}, {}] }))).toEqual([': invalid']);
    expect(morph.merge(cart, { items: [] }).items).toEqual(new Box([]));
    const changeset = morph.changeset(cart, { main: { name: 'x' }, items: [{ name: 'c' }, { id: 2 }] });
    changeset.put('items', changeset.get('items')).apply();
    expect(cart.items).toBe(items);
    expect(morph.dump(cart)).toEqual({
      main: { id: 1, name: 'x' },
      items: [{ name: 'c' }, { id: 2, name: 'b' }],
    });
  });

  it('may be named by a call or by @Schema', () => {
    @Schema({ orm: boxes })
    class Own extends Cart {}
    expect(Morph.dump(Morph.cast(Own, data))).toEqual(data);
    expect(Morph.dump(morph.cast(Cart, data), { orm: boxes })).toEqual(data);
    expect(mistakeOf(() => Morph.with({ orm: (() => boxes) as never }))).toContain('must be an adapter');
  });
});

describe('a relation that is not loaded', () => {
  class Lazy {
    @HasOne(() => Item) main!: Promise<Item>;
    @HasMany(() => Item, { minItems: 1 }) items!: Promise<Item[]>;
  }

  it('is skipped by dump, validate and cast, and gets no default', () => {
    const lazy = Object.assign(new Lazy(), {
      main: Promise.reject(new Error('never awaited')),
      items: Promise.resolve([]),
    });
    expect([
      Morph.dump(lazy),
      Morph.validate(lazy),
      morph.dump(new Cart()),
      morph.validate(new Cart()),
    ]).toEqual([{}, [], {}, []]);
    const copy = Morph.cast(Lazy, lazy);
    expect([copy.items, Morph.dump(copy), morph.cast(Cart, new Cart()).items]).toEqual([
      undefined,
      {},
      new Box(undefined),
    ]);
  });

  it('cannot be updated, and the error names it', () => {
    for (const patch of [{ items: [] }, { main: { name: 'x' } }, { main: null }])
      expect(mistakeOf(() => morph.update(new Cart(), patch))).toMatch(/^Cart\.\w+ .* not loaded/);
    expect(morph.update(new Cart(), { note: 'x' }).note).toBe('x');
  });
});

describe('without an adapter, a wrapper', () => {
  it('is an error that names orm, and is never taken for the child', () => {
    const cart = morph.cast(Cart, data);
    for (const only of [['main' as const], ['items' as const]]) {
      const actions = [
        () => Morph.dump(cart, { only }),
        () => Morph.validate(cart, { only }),
        () => Morph.cast(Cart, cart, { only }),
        () => Morph.update(cart, data, { only }),
      ];
      for (const action of actions) expect(mistakeOf(action)).toMatch(/a Box.*"orm"/);
    }
    expect(mistakeOf(() => Morph.cast(Cart, { main: cart.main }))).toMatch(/a Box.*"orm"/);
    expect(Morph.update(cart, { note: 'x' }).note).toBe('x');
  });
});
