import { Morph } from 'class-morph';
import { jsonPatch } from 'class-morph/patch';
import fc from 'fast-check';
import { applyPatch, createPatch } from 'rfc6902';
import { Dice } from '../support/generate';
import { holding } from './models';

const KEYS = ['a', 'b', 'c/d', 'e~f'];

function aValue(dice: Dice, depth = 0): unknown {
  if (depth > 2 || dice.chance(depth * 30)) return dice.pick([0, 1, 'x', '', true, null]);
  const items = Array.from({ length: dice.below(4) }, () => aValue(dice, depth + 1));
  return dice.chance(50) ? items : Object.fromEntries(items.map((item) => [dice.pick(KEYS), item]));
}

/** Every value in a document with its pointer, and the free places of each list and object. */
function placesIn(value: any, path: string): { path: string; value?: unknown }[] {
  if (typeof value !== 'object' || value === null) return [{ path, value }];
  const keys = Array.isArray(value) ? [...value.keys(), value.length].map(String) : KEYS;
  const below = keys.flatMap((key) =>
    placesIn(value[key], `${path}/${key.replace('~', '~0').replace('/', '~1')}`),
  );
  return [{ path, value }, ...below];
}

function anOperation(dice: Dice, document: any): any {
  const places = placesIn(document.doc, '/doc').slice(1);
  const { path, value } = dice.pick(places);
  const op = dice.pick(['add', 'add', 'remove', 'replace', 'test', 'copy', 'move']);
  if (op === 'test') return { op, path, value: value !== undefined && dice.chance(80) ? value : 'other' };
  if (op !== 'copy' && op !== 'move') return { op, path, value: aValue(dice, 1) };
  const from = dice.pick(
    places.filter((place) => place.value !== undefined).concat({ path: '/doc/none' }),
  ).path;
  // The library resolves the target of a move before it removes, and the RFC after.
  return { op, from, path: op === 'move' ? '/doc/moved' : path };
}

const clone = (value: unknown) => JSON.parse(JSON.stringify(value));

function forSeeds(seed: number, check: (dice: Dice) => void) {
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (each) => check(new Dice(each))),
    { seed, numRuns: 400 },
  );
}

describe('jsonPatch beside the rfc6902 package', () => {
  it('gives the same document, or fails at the same operation', () => {
    const outcomes = { applied: 0, failed: 0 };
    forSeeds(1, (dice) => {
      const doc = { a: aValue(dice), b: aValue(dice) };
      const expected = clone({ doc });
      const operations: unknown[] = [];
      let failed = false;
      for (let left = 1 + dice.below(4); left > 0 && !failed; left--) {
        const operation = clone(anOperation(dice, expected));
        operations.push(operation);
        failed = applyPatch(expected, [clone(operation)])[0] !== null;
      }
      const result = jsonPatch(holding(doc), operations).tryApply();
      if (failed) expect(result.issues?.map(({ path }) => path)).toEqual([[operations.length - 1]]);
      else expect(result.value?.doc).toEqual(expected.doc);
      outcomes[failed ? 'failed' : 'applied']++;
    });
    expect(Math.min(outcomes.applied, outcomes.failed)).toBeGreaterThan(80);
  });

  it('carries out the patches that it makes', () => {
    forSeeds(2, (dice) => {
      const [before, after] = [{ doc: aValue(dice) }, { doc: aValue(dice) }];
      expect(Morph.dump(jsonPatch(holding(before.doc), createPatch(before, after)).apply())).toEqual(after);
    });
  });
});
