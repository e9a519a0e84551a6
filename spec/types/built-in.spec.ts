import { Field, listOf, mapOf, Morph, oneOf, recordOf, setOf } from 'class-morph';
import fc from 'fast-check';
import { castOne, dumpOne, holder } from '../support/fields';
import { Address } from '../support/shop';

const UUID = '123e4567-e89b-12d3-a456-426614174000';

enum Colour {
  Red = 'red',
  Blue = 'blue',
}

enum Level {
  Low,
  High,
}

// prettier-ignore
const TYPES: [name: string, type: unknown, accepts: [unknown, unknown][], refuses: unknown[]][] = [
  ['string', 'string', [['a', 'a'], [' a ', ' a '], ['', '']], [1, true, { a: 1 }, ['a']]],
  ['String', String, [['a', 'a']], [1]],
  ['integer', 'integer', [[5, 5], ['-5', -5], ['007', 7], [' +3 ', 3], ['-0', 0]], [1.5, '1.0', '12abc', '0x10', '1e3', true, 2 ** 53, '9007199254740993', NaN, [1], '1 2', '٣']],
  ['number', 'number', [[1.5, 1.5], ['1.5', 1.5], ['.5', 0.5], ['1e3', 1000], [' -2 ', -2]], [NaN, Infinity, 'Infinity', '1e999', '0x10', '1,5', '.', true]],
  ['Number', Number, [['1.5', 1.5]], ['x']],
  ['bigint', 'bigint', [[5n, 5n], ['9007199254740993', 9007199254740993n], [-5, -5n], ['+5', 5n]], [2 ** 53, 1.5, '1.5', '0x10', true]],
  ['BigInt', BigInt, [['5', 5n]], ['x']],
  ['decimal', 'decimal', [['7.00', '7.00'], [7.5, '7.5'], ['.5', '0.5'], [' +1. ', '1'], [1e21, '1000000000000000000000'], [-1.5e-7, '-0.00000015']], ['1e3', '1,5', '.', '-', NaN, true]],
  ['boolean', 'boolean', [[true, true], [1, true], [0, false], ...['true', 'T', 'Yes', 'y', 'ON', ' 1 '].map((word): [unknown, unknown] => [word, true]), ...['FALSE', 'f', 'no', 'N', 'off', '0'].map((word): [unknown, unknown] => [word, false])], ['banana', 2, [], {}]],
  ['Boolean', Boolean, [['no', false]], ['x']],
  ['date', 'date', [['2024-02-29', '2024-02-29'], ['2023-01-31T23:30:00-05:00', '2023-01-31'], [new Date('2023-01-31T23:30:00-05:00'), '2023-02-01'], [' 0001-01-01 ', '0001-01-01']], ['2023-02-30', '2023-02-29', '1900-02-29', 'room 1', '2023-1-5', '2023-01-05T25:00', 5, new Date(NaN)]],
  ['time', 'time', [['9:05', '09:05:00'], ['23:50:07', '23:50:07'], ['00:00:01.5', '00:00:01.500']], ['24:01', '24:00', '12:60', '12:00:60', '12', 1200]],
  ['uuid', 'uuid', [[UUID, UUID], [` ${UUID.toUpperCase()} `, UUID]], [UUID.slice(1), UUID.replace(/-/g, ''), `${UUID}0`, 5]],
  ['json', 'json', [[{ a: [1, null, { b: '' }] }, { a: [1, null, { b: '' }] }], ['', ''], [false, false], [{ a: undefined }, {}]], [() => 1, { a: () => 1 }, [undefined], NaN, new Date(0), 5n, new Map()]],
  ['Date', Date, [['2023-01-31', new Date('2023-01-31T00:00:00Z')]], [5]],
  ['datetime', 'datetime', [
    ['2023-01-31T10:20:30Z', new Date('2023-01-31T10:20:30Z')],
    ['2023-01-31 10:20', new Date('2023-01-31T10:20:00Z')],
    ['2023-01-31t10:20:30.5z', new Date('2023-01-31T10:20:30.500Z')],
    ['2023-01-31T10:20:30,123456789+02:00', new Date('2023-01-31T08:20:30.123Z')],
    ['2023-01-31T10:20-0530', new Date('2023-01-31T15:50:00Z')],
    [' 2023-01-31 10:20:30+01 ', new Date('2023-01-31T09:20:30Z')],
    [new Date(5), new Date(5)],
  ], ['2023-02-30T10:00:00Z', '2023-01-31T24:00:01Z', '2023-01-31T10', '2023-01-31T10:20:', '2023-01-31T10:20:30.', '2023-01-31T10:20:30.Z', '2023-01-31T10:20:30+25:00', '2023-01-31T10:20:30Zx', '2023-01-31x', '2x23-01-31', '20x3-01-31', 'room 1', 1700000000, new Date(NaN)]],
];

describe.each(TYPES)('%s', (_, type, accepts, refuses) => {
  it.each(accepts)('accepts %p', (raw, expected) => {
    expect(castOne(type, raw)).toEqual(expected);
  });

  it.each(refuses.map((raw) => [raw]))('refuses %p', (raw) => {
    expect(castOne(type, raw)).toBe('!invalid_type');
  });
});

describe('numbers in text', () => {
  it('are read to the very same double as the platform reads them', () => {
    const Holder = holder(Field('number'));
    fc.assert(
      fc.property(
        fc.stringMatching(/^\d{1,10}(\.\d{0,9})?$/),
        (value) => Morph.cast(Holder, { value }).value === Number(value),
      ),
      { seed: 1, numRuns: 5000 },
    );
  });
});

describe('coerce: false', () => {
  it.each([
    ['integer', '5', 5],
    ['number', '1.5', 1.5],
    ['boolean', 'true', true],
    ['boolean', 1, true],
    [listOf('string'), 'a', ['a']],
    [listOf('string'), { 0: 'a' }, ['a']],
  ])('takes only the JSON form of %p', (type, loose, exact) => {
    expect(castOne(type, loose)).toEqual(exact);
    expect(castOne(type, loose, {}, { coerce: false })).toBe('!invalid_type');
    expect(castOne(type, exact, {}, { coerce: false })).toEqual(exact);
  });

  it('still reads the types that JSON writes as text', () => {
    expect(castOne('bigint', '5', {}, { coerce: false })).toBe(5n);
    expect(castOne('datetime', '1970-01-01', {}, { coerce: false })).toEqual(new Date(0));
  });
});

describe('oneOf', () => {
  it('takes lists and both kinds of enum', () => {
    expect(castOne(oneOf(['a', 'b']), ' b ')).toBe('b');
    expect(castOne(oneOf(Colour), 'blue')).toBe(Colour.Blue);
    expect(castOne(oneOf(Colour), 'Blue')).toBe('!not_one_of');
    expect(castOne(oneOf(Level), '01')).toBe(Level.High);
    expect(castOne(oneOf(Level), 0)).toBe(Level.Low);
    expect(castOne(oneOf(Level), 'High')).toBe('!not_one_of');
    expect(castOne(oneOf(Level), '1', {}, { coerce: false })).toBe('!not_one_of');
    expect(castOne(oneOf(['1']), 1)).toBe('!not_one_of');
  });

  it('takes many members', () => {
    const letters = oneOf([...'abcdefghijklmnop']);
    expect([castOne(letters, 'p'), castOne(letters, 'z')]).toEqual(['p', '!not_one_of']);
  });
});

describe('boolean words', () => {
  it('adds words, which win over the built-in ones', () => {
    const words = { trueValues: ['Ja', 'no'], falseValues: ['nein'] };
    expect(['JA', 'no', 'nein', 'yes', 'off'].map((word) => castOne('boolean', word, words))).toEqual([
      true,
      true,
      false,
      true,
      false,
    ]);
  });
});

describe('json and any', () => {
  it('copies json and drops __proto__, but keeps any as it is', () => {
    const raw = JSON.parse('{"inner":{"__proto__":{"admin":true},"constructor":"x"}}');
    const copy = castOne('json', raw);
    expect(copy.inner).not.toBe(raw.inner);
    expect(Object.keys(copy.inner)).toEqual(['constructor']);
    expect(copy.inner.admin).toBeUndefined();
    expect(castOne('any', raw)).toBe(raw);
  });

  it('ends a cycle', () => {
    const raw: any = {};
    raw.self = raw;
    expect(castOne('json', raw)).toBe('!too_deep');
  });
});

describe('containers', () => {
  it('casts the elements of each kind, and nests', () => {
    expect(castOne(listOf(listOf('integer')), [['1'], [2, '3']])).toEqual([[1], [2, 3]]);
    expect(castOne(setOf('integer'), ['1', 1, 2])).toEqual(new Set([1, 2]));
    expect(castOne(setOf('datetime'), ['2020-01-01', '2020-01-01T00:00Z']).size).toBe(1);
    expect(castOne(recordOf('boolean'), { a: 'yes' })).toEqual({ a: true });
    expect(castOne(mapOf(listOf('integer')), { a: ['1'] })).toEqual(new Map([['a', [1]]]));
    expect(
      castOne(
        recordOf(() => Address),
        { home: { city: 'Oslo', zip: '1' } },
      ).home,
    ).toBeInstanceOf(Address);
  });

  it('refuses the wrong shape', () => {
    expect(castOne(recordOf('string'), ['a'])).toBe('!invalid_type');
    expect(castOne(mapOf('string'), 'a')).toBe('!invalid_type');
    expect(castOne(listOf('string'), { a: 'a' })).toBe('!invalid_type');
    expect(castOne(setOf('integer'), [1, '1'], { uniqueItems: true })).toBe('!not_unique');
  });

  it('keeps a record from changing its prototype', () => {
    const record = castOne(recordOf('json'), JSON.parse('{"__proto__":{"admin":true},"toString":1}'));
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(Object.keys(record)).toEqual(['toString']);
  });

  it('is written as JSON', () => {
    expect(dumpOne(setOf('bigint'), new Set([1n]))).toEqual(['1']);
    expect(dumpOne(mapOf('datetime'), new Map([['a', new Date(0)]]))).toEqual({
      a: '1970-01-01T00:00:00.000Z',
    });
  });
});

describe('long digit strings', () => {
  it.each(['bigint', 'decimal'])('%s takes 4,096 digits and no more', (type) => {
    expect(String(castOne(type, `-${'9'.repeat(4096)}`))).toHaveLength(4097);
    expect(castOne(type, '9'.repeat(4097))).toBe('!too_large');
  });
});
