import { defineType, type JsonSchema } from 'class-morph';
import { z } from 'zod';

const own = (jsonSchema: JsonSchema) => defineType({ name: 'own', cast: (raw) => raw, jsonSchema });
const PAIR = { type: 'array', prefixItems: [{ type: 'string' }, { type: 'number' }] };
const WORD = { $defs: { word: { type: 'string' } } };

/** Types that bring a JSON Schema, each with values that it allows and values that every dialect must refuse. */
export const FOREIGN: Record<string, [type: any, good: unknown[], bad: unknown[]]> = {
  union: [z.union([z.string(), z.number()]), ['a', 1], [true, []]],
  unionWithNull: [z.union([z.string(), z.number(), z.null()]), ['a', 1, null], [true, {}]],
  base64: [z.base64(), ['YQ=='], ['é', 1]],
  literal: [z.literal('a'), ['a'], ['b']],
  literals: [z.literal(['a', 1, null]), ['a', 1, null], ['b']],
  onlyNull: [z.object({ a: z.null() }), [{ a: null }], [{ a: {} }]],
  tuple: [z.tuple([z.string(), z.number()]), [['a', 1]], [[true, 1], 'a']],
  tupleWithRest: [z.tuple([z.string()], z.number()), [['a', 1, 2]], [['a', true]]],
  bounds: [z.number().gt(0).lt(1), [0.5], [0, 1]],
  record: [z.record(z.string().min(2), z.number()), [{ ab: 1 }], [{ ab: 'x' }]],
  annotated: [z.string().meta({ examples: ['a', 'b'], deprecated: true }), ['a'], [1]],
  never: [z.object({ a: z.never().optional() }), [{}], [{ a: 1 }]],
  tagged: [
    z.discriminatedUnion('k', [z.object({ k: z.literal(1) }), z.object({ k: z.literal(2) })]),
    [{ k: 2 }],
    [{ k: 3 }],
  ],
  nullFirst: [own({ type: ['null', 'array'] }), [null, [1]], ['a']],
  nullAndAll: [own({ type: ['string', 'null'], allOf: [{ minLength: 2 }] }), [null, 'ab'], ['a']],
  booleans: [
    own({ type: 'object', properties: { a: true, b: false }, required: [] }),
    [{ a: 1 }],
    [{ b: 1 }],
  ],
  closedTuple: [own({ ...PAIR, items: false }), [['a', 1]], [['a', 1, 1]]],
  keyPatterns: [
    own({ type: 'object', patternProperties: { '^a': { type: 'number' } }, additionalProperties: false }),
    [{ ab: 1 }],
    [{ ab: 'x' }],
  ],
  conditional: [
    own({ type: 'number', if: { minimum: 5 }, then: { multipleOf: 5 }, $comment: 'c' }),
    [10],
    ['a'],
  ],
  negated: [own({ type: 'array', not: { contains: { const: 0 } } }), [[1]], ['a']],
  eitherTuple: [
    own({ oneOf: [PAIR, { ...PAIR, prefixItems: PAIR.prefixItems.toReversed() }] }),
    [['a', 1]],
    ['a'],
  ],
  referring: [
    own({ $id: 'urn:example:words', ...WORD, type: 'array', items: { $ref: '#/$defs/word' } }),
    [['a']],
    [[1]],
  ],
  refined: [own({ ...WORD, $ref: '#/$defs/word', minLength: 2 }), ['ab'], ['a', 1]],
  recursive: [own({ type: 'array', items: { $ref: '#' } }), [[[], [[]]]], []],
};
