import { Morph } from 'class-morph';
import { anatomy, type Dice, forModels, type Model } from '../support/generate';

/** Every object of a graph, in a fixed order. */
function objectsOf(value: unknown): object[] {
  return typeof value === 'object' && value !== null
    ? [value, ...Object.values(value).flatMap(objectsOf)]
    : [];
}

function sameObjects(left: object[], right: object[]) {
  return left.length === right.length && left.every((object, index) => object === right[index]);
}

/** Runs `check` on a valid instance, a twin of it and a patch, and demands that it often says it applied. */
function forPatches(
  seed: number,
  faults: number,
  keyless: boolean,
  check: (instance: any, patch: any, twin: any) => boolean,
) {
  let applied = 0;
  forModels(seed, 100, 8, (model: Model, dice: Dice) => {
    const data = model.data({ dice, faults: 0 });
    const [instance, twin] = Morph.cast([model.target], [data, data]);
    if (check(instance, model.patch({ dice, faults, keyless }, instance), twin)) applied++;
  });
  expect(applied).toBeGreaterThan(150);
}

describe('for generated classes', () => {
  it('a failed update leaves the graph equal and every child the same object', () => {
    forPatches(1, 35, true, (instance, patch, twin) => {
      const before = objectsOf(instance);
      if (Morph.tryUpdate(instance, patch).ok) return false;
      expect(anatomy(instance)).toEqual(anatomy(twin));
      expect(sameObjects(objectsOf(instance), before)).toBe(true);
      return true;
    });
  });

  it('a patch that adds no keyless child gives the same applied twice as once', () => {
    forPatches(2, 0, false, (instance, patch) => {
      const changeset = Morph.changeset(instance, patch);
      // A new child may bring keyless children of its own.
      const addsChild = changeset
        .diff()
        .some(({ to }) =>
          objectsOf(to).some(
            (item) => Array.isArray(item) && item.some((each) => each?.constructor === Object),
          ),
        );
      if (!changeset.valid || addsChild) return false;
      const once = anatomy(changeset.apply());
      expect(Morph.changeset(instance, patch).diff()).toEqual([]);
      expect(anatomy(Morph.update(instance, patch))).toEqual(once);
      return true;
    });
  });

  it('merge equals update on a copy, and leaves the original alone', () => {
    forPatches(3, 3, true, (instance, patch, twin) => {
      const [before, objects] = [anatomy(instance), objectsOf(instance)];
      const merged = Morph.tryMerge(instance, patch);
      expect(anatomy(merged)).toEqual(anatomy(Morph.tryUpdate(twin, patch)));
      expect(anatomy(instance)).toEqual(before);
      expect(sameObjects(objectsOf(instance), objects)).toBe(true);
      return merged.ok;
    });
  });

  it('an updated instance is valid', () => {
    forPatches(4, 8, true, (instance, patch) => {
      const { ok } = Morph.tryUpdate(instance, patch);
      expect(Morph.validate(instance)).toEqual([]);
      return ok;
    });
  });

  it('diff() is empty exactly when nothing is assigned', () => {
    const tally = [0, 0];
    forPatches(5, 3, true, (instance, patch) => {
      let assignments = 0;
      for (const object of objectsOf(instance).filter((item) => 'id' in item || 'inner' in item)) {
        for (const [key, initial] of Object.entries(object)) {
          let value = initial;
          Object.defineProperty(object, key, {
            get: () => value,
            set: (next) => ((value = next), assignments++),
          });
        }
      }
      const changeset = Morph.changeset(instance, patch);
      const diff = changeset.diff();
      if (!changeset.tryApply().ok) return false;
      expect(diff.length === 0).toBe(assignments === 0);
      tally[Math.min(assignments, 1)]++;
      return true;
    });
    expect(Math.min(...tally)).toBeGreaterThan(100);
  });

  it('cast(dump(x)) equals x, through JSON text', () => {
    forPatches(6, 8, true, (instance, patch) => {
      Morph.tryUpdate(instance, patch);
      expect(anatomy(Morph.fromJson(instance.constructor, JSON.stringify(Morph.dump(instance))))).toEqual(
        anatomy(instance),
      );
      return true;
    });
  });

  it('deepFilter is idempotent, and does not change what cast gives', () => {
    let valid = 0;
    forModels(7, 100, 8, ({ target, data }, dice) => {
      const raw = { ...data({ dice, faults: dice.pick([0, 10]) }), undeclared: { secret: 1 } };
      const filtered = Morph.deepFilter(target, raw);
      expect(filtered).not.toHaveProperty('undeclared');
      expect(anatomy(Morph.deepFilter(target, filtered))).toEqual(anatomy(filtered));
      const result = Morph.tryCast(target, raw, { unknownKeys: 'strip' });
      if (result.ok && ++valid) expect(anatomy(Morph.tryCast(target, filtered))).toEqual(anatomy(result));
    });
    expect(valid).toBeGreaterThan(400);
  });
});
