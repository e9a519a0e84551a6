import { Field, mapOf, Morph, nullable, oneOf, recordOf, tupleOf } from 'class-morph';
import { holder } from '../../support/fields';
import { validatorFor } from './validators';

describe.each(['draft-2020-12', 'draft-07'] as const)(
  'ajv, given a %s schema, agrees with cast on',
  (target) => {
    test.each<[string, any, unknown, unknown]>([
      ["a tuple's positions", tupleOf('integer', nullable('uuid')), [1, null], [null, 1]],
      ['integer keys', mapOf('boolean', { keys: 'integer' }), { '-1': true }, { x: true }],
      ['listed keys', recordOf('integer', { keys: oneOf(['a', 'b']) }), { a: 1 }, { c: 1 }],
    ])('%s', (_, type, good, bad) => {
      const Holder = holder(Field(type));
      const reads = validatorFor(Morph.jsonSchema(Holder, { target }), target);
      const verdicts = (value: unknown) => [reads({ value }), Morph.tryCast(Holder, { value }).ok];
      expect(verdicts(good)).toEqual([true, true]);
      expect(verdicts(bad)).toEqual([false, false]);
    });
  },
);
