import {
  anyOf,
  defineSchema,
  Enforce,
  Field,
  listOf,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  setOf,
  tupleOf,
} from 'class-morph';
import * as validator from 'class-validator';
import fc, { type Arbitrary } from 'fast-check';

/** A type with its options, and JSON to try on it: mostly good, now and then bad, never in need of coercion. */
export interface Kind {
  readonly type: any;
  readonly options: Record<string, unknown>;
  readonly values: Arbitrary<unknown>;
  /** A good value, as the property holds it. */
  readonly preset?: unknown;
}

export function mostly<Value>(usual: Arbitrary<Value>, rare: Arbitrary<Value>, odds = 20): Arbitrary<Value> {
  return fc.oneof({ arbitrary: usual, weight: odds }, { arbitrary: rare, weight: 1 });
}

function kind(type: any, options: Kind['options'], good: unknown[], bad: unknown[]): Kind {
  return {
    type,
    options,
    values: mostly(fc.constantFrom(...good), fc.constantFrom(...bad)),
    preset: good[0],
  };
}

const UUID = '3f2b8c1e-7a4d-4e6f-9b1a-0123456789ab';

const SCALARS: Kind[] = [
  kind('string', {}, ['a', '', 'é'], [1, true, [[]]]),
  kind('string', { minLength: 2, maxLength: 3 }, ['ab', '😀😀😀'], ['', '😀', 'abcd']),
  kind('string', { pattern: new RegExp('^\\d\\-[a\\@]$'), noneOf: ['0-a'] }, ['1-a', '2-@'], ['1a', '0-a']),
  kind('integer', { min: 1, max: 5 }, [1, 3, 5], [0, 6, 1.5, 'x']),
  kind('number', { greaterThan: 0, lessThan: 1 }, [0.5, 0.001], [0, 1, -1, true]),
  kind('number', { min: 2, greaterThan: 1, max: 9, lessThan: 4 }, [2, 3.9], [1.5, 4]),
  kind('boolean', {}, [true, false], ['banana', 2]),
  kind('bigint', {}, ['-5', '9007199254740993'], ['1.5', 'x', true]),
  kind('decimal', { pattern: /^\d/ }, ['7.00', '0.5'], ['-1', '1,5', true]),
  kind('date', {}, ['2024-02-29', '1999-12-31'], ['2023-02-30', 'room 1', 5]),
  kind(
    'datetime',
    {},
    ['2024-02-29T10:00:00.000Z', '2001-01-01T00:00:00+02:00'],
    ['2023-02-30T10:00:00Z', 5],
  ),
  { ...kind('datetime', { format: 'unix' }, [0, 1700000000], ['soon', true]), preset: new Date(0) },
  kind(
    'offsetDatetime',
    {},
    ['2024-02-29T10:00:00.1234567+01:00', '2016-12-31T23:59:60Z'],
    ['2024-02-29T10:00:00', '2016-12-31T10:00:60Z', 5],
  ),
  kind('time', {}, ['09:05:00', '23:50:07.250', '10:00:00Z'], ['24:01', 'noon']),
  { ...kind('bytes', {}, ['aGk=', '', '-_8', '+/+/'], ['a', 'aGk==', 'a b', 5]), preset: Uint8Array.of(1) },
  kind('uuid', {}, [UUID], ['3f2b8c1e', 5]),
  kind(oneOf(['open', 'paid']), {}, ['open', 'paid'], ['OPEN', 1]),
  kind(oneOf([1, 'two', true]), {}, [1, 'two', true], [2, false]),
  kind('json', {}, [{ a: [1, null] }, 'text', 0], [{}]),
];

const { ArrayMaxSize, ArrayNotEmpty, IsEmail, IsIn, IsNotIn, IsPositive, Length, Max, MinLength } = validator;

const CONSTRAINED: Kind[] = [
  kind('string', { constraints: [IsEmail()] }, ['bot@example.com'], ['bot', '']),
  kind(
    'string',
    { minLength: 1, constraints: [Length(2, 3), IsNotIn(['no'])] },
    ['ab', 'abc'],
    ['a', 'no', 'abcd'],
  ),
  kind('number', { constraints: [IsPositive(), Max(3)] }, [0.5, 3], [0, 4]),
  kind('integer', { constraints: [IsIn([1, 2])] }, [1, 2], [3]),
  kind(
    listOf('string'),
    { constraints: [ArrayNotEmpty(), ArrayMaxSize(2), MinLength(2, { each: true })] },
    [['ab'], ['ab', 'cd']],
    [[], ['a'], ['ab', 'ab', 'ab']],
  ),
];

const scalars = fc.constantFrom(...SCALARS);

export function itemsOf(values: Arbitrary<unknown>): Arbitrary<unknown[]> {
  return fc.array(mostly(values, fc.constant(null), 60), { maxLength: 3 });
}

const sizes = fc.constantFrom({}, {}, { minItems: 1 }, { maxItems: 2 });

const containers = fc
  .tuple(scalars, sizes, fc.constantFrom(listOf, recordOf, mapOf))
  .map(([{ type, options, values }, size, container]): Kind => {
    const items = itemsOf(values);
    const keyed = items.map((list) => Object.fromEntries(list.map((item, index) => [`key${index}`, item])));
    return {
      type: container(type),
      options: { ...options, ...size },
      values: container === listOf ? items : mostly<unknown>(keyed, fc.constant([])),
    };
  });

const OTHER_CONTAINERS: Kind[] = [
  kind(listOf('integer'), { uniqueItems: true }, [[1, 2], []], [[1, 1]]),
  { ...kind(setOf('string'), { uniqueItems: true }, [['a', 'b']], [['a', 'a'], [1]]), preset: undefined },
  kind(listOf(listOf('integer')), { min: 1 }, [[[1], []]], [[[0]], [[null]]]),
];

const withNulls = scalars.map(({ type, options, values }): Kind => ({
  type: listOf(nullable(type)),
  options,
  values: fc.array(mostly(values, fc.constant(null), 2), { maxLength: 3 }),
}));

const Point = defineSchema({ x: [Field('integer', { min: 0 }), Enforce()] });

// OpenAPI 3.0 cannot say what belongs at which position, nor what a key is. composites.spec.ts has those faults.
const COMPOSITES: Kind[] = [
  kind(anyOf('integer', 'uuid'), {}, [1, UUID], [1.5, 'x', true]),
  kind(
    anyOf('boolean', () => Point, tupleOf('date')),
    {},
    [true, { x: 1 }, ['2024-02-29']],
    [{ x: -1 }, {}, 'x', []],
  ),
  kind(listOf(anyOf(nullable('integer'), 'uuid')), {}, [[1, null, UUID], []], [['x']]),
  kind(listOf(nullable(anyOf('integer', 'uuid'))), {}, [[1, null, UUID], []], [['x']]),
  kind(tupleOf('integer', 'integer'), {}, [[1, 2]], [[1], [1, 2, 3], [1, null], [1, 'x']]),
  kind(
    tupleOf('uuid', nullable('boolean')),
    {},
    [
      [UUID, true],
      [UUID, null],
    ],
    [[UUID], [5, true], 'x'],
  ),
  ...[
    kind(mapOf('boolean', { keys: 'integer' }), {}, [{ 1: true, '-2': false }, {}], [{ 1: 'x' }]),
    kind(recordOf('integer', { keys: oneOf(['a', 'b']) }), {}, [{ a: 1 }, { a: 1, b: 2 }], [{ a: 'x' }]),
  ].map((keyed) => ({ ...keyed, preset: undefined })),
];

export const kinds: Arbitrary<Kind> = fc.oneof(
  { arbitrary: scalars, weight: 6 },
  { arbitrary: containers, weight: 2 },
  fc.constantFrom(...OTHER_CONTAINERS),
  fc.constantFrom(...CONSTRAINED),
  withNulls,
  { arbitrary: fc.constantFrom(...COMPOSITES), weight: 2 },
);
