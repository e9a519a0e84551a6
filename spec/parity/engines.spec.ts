import { Field, Morph, PartialType } from 'class-morph';
import { holder } from '../support/fields';
import { anatomy, forModels } from '../support/generate';

const closures = Morph.with({ jit: false });

/** The names of the generated functions on the stack, which is how a test can tell which engine runs. */
function generatedCallers() {
  return [...new Error().stack!.matchAll(/\b((?:cast|dump)Holder)\b/g)].map(([, name]) => name);
}

describe('the two engines', () => {
  let compiled: jest.SpyInstance;

  beforeEach(() => {
    compiled = jest.spyOn(globalThis, 'Function');
  });

  afterEach(() => compiled.mockRestore());

  it('are told apart by jit, and with false Function is never called', () => {
    const stacks: string[][] = [];
    const note = (value: string) => (stacks.push(generatedCallers()), value);
    const Holder = holder(Field('string', { transform: note, serialize: note }));
    closures.dump(closures.cast(Holder, { value: 'a' }));
    expect(compiled).not.toHaveBeenCalled();
    Morph.dump(Morph.cast(Holder, { value: 'a' }));
    expect(stacks).toEqual([[], [], ['castHolder'], ['dumpHolder']]);
  });

  it('give the same values, prototypes, key order and issues', () => {
    const tally = { valid: 0, invalid: 0 };
    const seen = new Set<unknown>();
    forModels(1, 250, 12, (model, dice) => {
      const data = model.data({ dice, faults: dice.pick([0, 0, 5, 30]) });
      const target = dice.chance(15) ? PartialType(model.target) : model.target;
      const options = dice.pick([{}, {}, {}, { coerce: false }, { maxIssues: 2 }, { maxDepth: 2 }]);

      compiled.mockClear();
      const slow = closures.tryCast(target, data, options);
      const slowOutput = slow.ok && [
        closures.dump(slow.value),
        closures.toPlain(slow.value),
        closures.tryCast(target, slow.value),
      ];
      expect(compiled).not.toHaveBeenCalled();

      const fast = Morph.tryCast(target, data, options);
      if (!seen.has(target)) expect(compiled).toHaveBeenCalled();
      seen.add(target);
      const fastOutput = fast.ok && [
        Morph.dump(fast.value),
        Morph.toPlain(fast.value),
        Morph.tryCast(target, fast.value),
      ];

      expect(anatomy([fast, fastOutput])).toEqual(anatomy([slow, slowOutput]));
      tally[fast.ok ? 'valid' : 'invalid']++;
    });
    expect(Math.min(tally.valid, tally.invalid)).toBeGreaterThan(800);
  });

  it('agree with a changeset of the class, and with the async form', async () => {
    const later: (() => Promise<void>)[] = [];
    forModels(2, 120, 8, (model, dice) => {
      const data = model.data({ dice, faults: dice.pick([0, 5, 30]) });
      const expected = anatomy(Morph.tryCast(model.target, data));
      expect(anatomy(Morph.changeset(model.target, data).tryApply())).toEqual(expected);
      later.push(async () => expect(anatomy(await Morph.tryCastAsync(model.target, data))).toEqual(expected));
    });
    for (const check of later) await check();
  });
});
