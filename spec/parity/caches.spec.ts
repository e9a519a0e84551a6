import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { defineSchema, Field, Morph } from 'class-morph';
import { Address } from '../support/shop';

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

/** How many of the objects are still alive once nothing but the library can be holding them. */
async function survivors(references: WeakRef<object>[]) {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setImmediate(resolve));
    collect();
  }
  return references.filter((reference) => reference.deref()).length;
}

describe('the caches', () => {
  it('keep no class alive, not even one that a lasting class was cast from', async () => {
    const references = Array.from({ length: 100 }, () => {
      const Passing = defineSchema(class {} as any, { city: Field('string'), zip: Field('string') } as any);
      const instance = Morph.update(Morph.cast(Passing, { city: 'x' }) as object, { zip: 'y' });
      Morph.dump(instance);
      Morph.cast(Address, instance);
      return new WeakRef(Passing);
    });
    // V8's own inline caches remember the last few.
    expect(await survivors(references)).toBeLessThan(10);
  });

  it('keep no context, and a bounded number of option sets', async () => {
    const used = Array.from({ length: 200 }, () => {
      const [context, naming] = [{}, (name: string) => name];
      Morph.cast(Address, { city: 'x', zip: 'y' }, { context, naming });
      return { context: new WeakRef(context), naming: new WeakRef(naming) };
    });
    expect(await survivors(used.map(({ context }) => context))).toBe(0);
    expect(await survivors(used.map(({ naming }) => naming))).toBeLessThan(75);
  });
});
