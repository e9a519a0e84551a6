import { Morph } from 'class-morph';
import fc from 'fast-check';
import { subjects } from './generated-classes';
import { TARGETS, validatorFor } from './validators';

describe.each(TARGETS)('ajv, given the %s schema of a generated class', (target) => {
  test.each([
    ['the class', false],
    ['its PartialType', true],
  ])('agrees with cast and accepts every dump of %s', (_, partial) => {
    const verdicts = { good: 0, bad: 0 };
    const property = fc.property(subjects(partial), ({ target: subject, inputs }) => {
      const reads = validatorFor(Morph.jsonSchema(subject, { target }), target);
      const writes = validatorFor(Morph.jsonSchema(subject, { target, io: 'output' }), target);
      for (const input of inputs) {
        const result = Morph.tryCast(subject, input);
        verdicts[result.ok ? 'good' : 'bad']++;
        if (reads(input) !== result.ok)
          throw new Error(
            `ajv and cast disagree on ${JSON.stringify({ input, issues: result.issues, schema: Morph.jsonSchema(subject) })}`,
          );
        const written = result.ok && JSON.stringify(Morph.dump(result.value));
        if (written && !writes(JSON.parse(written)))
          throw new Error(
            `ajv refuses the dump ${written} by ${JSON.stringify(Morph.jsonSchema(subject, { io: 'output' }))}`,
          );
      }
    });
    fc.assert(property, {
      seed: 20 + TARGETS.indexOf(target),
      numRuns: 60,
      endOnFailure: true,
    });
    expect(verdicts.good).toBeGreaterThan(150);
    expect(verdicts.bad).toBeGreaterThan(100);
  });
});
