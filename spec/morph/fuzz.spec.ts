import { Morph, MorphError } from 'class-morph';
import fc from 'fast-check';
import { forModels } from '../support/generate';

const KEYS = [
  '__proto__',
  'constructor',
  'prototype',
  'toString',
  'valueOf',
  'then',
  'length',
  '0',
  'id',
  'kind',
  'field0',
  'field1',
  'field0_inner',
  'field0Left',
  'shared0',
];

const VALUES = fc
  .sample(
    fc.anything({
      key: fc.constantFrom(...KEYS),
      maxDepth: 3,
      withBigInt: true,
      withBoxedValues: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
      withUnicodeString: true,
    }),
    { seed: 1, numRuns: 1500 },
  )
  .concat([Symbol('x'), () => 1, Promise.resolve(), /x/, new Error('x')]);

function membersOf(prototypes: object[]) {
  return prototypes.map((prototype) => [Object.getPrototypeOf(prototype), Reflect.ownKeys(prototype)]);
}

describe('arbitrary values against generated classes', () => {
  it('end only in a value or in issues, and touch no prototype', () => {
    const endings = { value: 0, issues: 0 };
    forModels(1, 100, 12, ({ target, data }, dice) => {
      const prototypes = [Object.prototype, Array.prototype, Function.prototype, target.prototype];
      const before = membersOf(prototypes);
      const good = () => data({ dice, faults: 0 });
      const spoil = (value: any): unknown => {
        if (dice.chance(15)) return dice.pick(VALUES);
        if (Array.isArray(value)) return value.map(spoil);
        return value?.constructor === Object
          ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, spoil(item)]))
          : value;
      };
      const raw = spoil(good());
      const existing = () => Morph.cast(target, good());
      for (const call of [
        () => Morph.dump(Morph.cast(target, raw)),
        () => Morph.create(target, raw as object),
        () => Morph.update(existing(), raw),
        () => Morph.merge(existing(), raw),
        () => Morph.changeset(existing(), raw).validateRequired('field0').diff(),
        () => Morph.deepFilter(target, raw),
        () => Morph.validate(Object.assign(existing(), { field0: dice.pick(VALUES) })),
      ]) {
        try {
          call();
          endings.value++;
        } catch (error) {
          if (!(error instanceof MorphError)) throw error;
          endings.issues++;
        }
      }
      expect(membersOf(prototypes)).toEqual(before);
    });
    expect(Math.min(endings.value, endings.issues)).toBeGreaterThan(1500);
  });
});
