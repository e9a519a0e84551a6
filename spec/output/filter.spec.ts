import { Aggregate, Field, HasOne, Morph } from 'class-morph';
import { brief, issuesOf } from '../support/issues';
import { Address, anOrder, frozen, Home, Order, Tree } from '../support/shop';

class Account {
  @Field('integer', { readOnly: true }) id?: number;
  @Field('string', { writeOnly: true, aliases: ['pass'] }) password?: string;
  @Field('integer', { from: ['meta', 'age'], default: 1 }) age?: number;
  @Field('json') settings: any;
  @HasOne(() => Address, { prefix: 'home' }) home?: Address;
  @Aggregate({ first: Field('string') }, ({ first }) => first) name?: string;
}

const DATA = frozen({
  id: 'x',
  extra: 1,
  ship_to: { city: 5, extra: 1 },
  lines: [{ sku: 'A', extra: 1 }, 'junk', [], null],
});

describe('filter', () => {
  it('keeps the fields that cast would read, uncast, with nested values untouched', () => {
    const filtered = Morph.filter(Order, DATA);
    expect(filtered).toStrictEqual({ id: 'x', ship_to: DATA.ship_to, lines: DATA.lines });
    expect(filtered.ship_to).toBe(DATA.ship_to);
    expect(Morph.filter([Order], [DATA], { relations: false })).toStrictEqual([{ id: 'x' }]);
  });

  it('keeps each under the key it came with, in either direction', () => {
    const data = {
      id: 1,
      pass: 'p',
      meta: { age: '3', extra: 1 },
      home_zip: 'z',
      home_extra: 1,
      first: 'f',
      name: 'n',
    };
    const common = { meta: { age: '3' }, home_zip: 'z', first: 'f' };
    expect(Morph.filter(Account, frozen(data))).toStrictEqual({ pass: 'p', ...common });
    expect(Morph.filter(Account, data, { io: 'output' })).toStrictEqual({ id: 1, ...common });
  });

  it('refuses what is no object', () => {
    expect(brief(issuesOf(() => Morph.filter([Order], [{}, 'x'])))).toEqual(['1: invalid_type']);
  });
});

describe('deepFilter', () => {
  it('filters through every relation, and drops what is wrongly shaped', () => {
    expect(Morph.deepFilter(Order, DATA)).toStrictEqual({
      id: 'x',
      ship_to: { city: 5 },
      lines: [{ sku: 'A' }, null],
    });
    expect(Morph.deepFilter(Order, { ship_to: [], lines: { sku: 'A' } })).toStrictEqual({});
    expect(Morph.deepFilter(Order, DATA, { only: ['lines.quantity'] })).toStrictEqual({ lines: [{}, null] });
  });

  it('makes instances plain, and keeps dates and json whole', () => {
    const filtered: any = Morph.deepFilter(Order, anOrder());
    expect(filtered.placedAt).toEqual(anOrder().placedAt);
    expect(Object.getPrototypeOf(filtered.lines[0])).toBe(Object.prototype);
    const settings = { any: { thing: [1] } };
    expect(Morph.deepFilter(Account, { settings })).toStrictEqual({ settings });
    expect(Morph.deepFilter(Account, { settings }).settings).not.toBe(settings);
  });

  it('follows variants, and keeps the shared fields of an unknown one', () => {
    const pets = ['cat', 'fish'].map((kind) => ({ kind, name: 'x', lives: 1, barks: true }));
    expect(Morph.deepFilter(Home, { pets })).toStrictEqual({
      pets: [
        { kind: 'cat', name: 'x', lives: 1 },
        { kind: 'fish', name: 'x' },
      ],
    });
  });

  it('ends a cycle', () => {
    const data: any = {};
    data.next = data;
    expect(brief(issuesOf(() => Morph.deepFilter(Tree, data)))).toEqual([': too_deep']);
  });
});
