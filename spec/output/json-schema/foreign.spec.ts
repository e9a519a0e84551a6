import { defineSchema, Field, Morph } from 'class-morph';
import { FOREIGN } from './foreign-schemas';
import { validatorFor } from './validators';

describe.each(['draft-2020-12', 'openapi-3.0'] as const)("a type's own JSON Schema, in %s", (target) => {
  // Zod's name for the format is its own, and ajv refuses a format that it does not know.
  const cases = Object.entries(FOREIGN).filter(([name]) => name !== 'base64' || target === 'openapi-3.0');

  test.each(cases)('keeps its meaning: %s', (_, [type, good, bad]) => {
    const Twice = defineSchema({ value: Field(type), again: Field(type) });
    const accepts = validatorFor(Morph.jsonSchema(Twice, { target }), target);
    expect(good.filter((value) => !accepts({ value }))).toEqual([]);
    expect(bad.filter((value) => accepts({ value }))).toEqual([]);
  });
});
