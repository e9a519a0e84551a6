import Ajv2020 from 'ajv/dist/2020';
import {
  anyOf,
  Enforce,
  Field,
  ListOf,
  listOf,
  mapOf,
  Morph,
  MorphError,
  MorphSchemaError,
  nullable,
  oneOf,
  recordOf,
  setOf,
  tupleOf,
} from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { parseXml } from 'class-morph/xml';
import { z } from 'zod';
import { castOne, classOfOne, codesOf } from '../support/one-field';

@Enforce()
class Card {
  @Field('string', { minLength: 4 }) number!: string;
  @Field('string', { optional: true, writeOnly: true }) pin?: string;
}

@Enforce()
class Bank {
  @Field('string') iban!: string;
  @Field('integer', { optional: true }) days?: number;
}

const Payment = anyOf(
  () => Card,
  () => Bank,
  'integer',
);

describe('null elements', () => {
  it.each<[string, unknown, unknown]>([
    ['nullable', listOf(nullable('integer')), [1, null]],
    ['a nullable class', listOf(nullable(() => Bank)), [null]],
    ['json', listOf('json'), [1, null]],
    ['any', recordOf('any'), { a: null }],
    ['a Standard Schema that takes null', listOf(z.number().nullable()), [1, null]],
    ['a union', listOf(anyOf(nullable('integer'), 'boolean')), [true, null]],
  ])('are read, written and valid under %s', (_, type, value) => {
    const instance = Morph.cast(classOfOne(type), { value }) as object;
    expect(Morph.dump(instance)).toEqual({ value });
    expect(Morph.validate(instance)).toEqual([]);
  });

  it('are still refused elsewhere', () => {
    expect([castOne(listOf('integer'), [null]), castOne(listOf(z.number()), [null])]).toEqual([
      ['value.0 required'],
      ['value.0 required'],
    ]);
  });

  it('make a field nullable', () => {
    expect(castOne(nullable('integer'), '')).toBeNull();
  });
});

describe('anyOf', () => {
  it('prefers a member that needs no coercion', () => {
    expect(['5', 5].map((value) => castOne(anyOf('integer', 'string'), value))).toEqual(['5', 5]);
    expect(castOne(anyOf('boolean', 'integer'), 1)).toBe(1);
    expect(castOne(anyOf('integer', 'boolean'), 'yes')).toBe(true);
    expect(castOne(anyOf('integer', 'boolean'), '1', { coerce: false })).toEqual(['value invalid_type']);
  });

  it('makes an instance of the class that takes the object', () => {
    expect(castOne(Payment, { iban: 'DE', days: '3' })).toStrictEqual(
      Object.assign(new Bank(), { iban: 'DE', days: 3 }),
    );
  });

  it('gives the issues of the only member of that shape, else one', () => {
    expect(
      castOne(
        anyOf(() => Card, 'integer'),
        { number: '1' },
      ),
    ).toEqual(['value.number too_small']);
    expect(castOne(anyOf(listOf('integer'), 'string'), [1, 'x'])).toEqual(['value.1 invalid_type']);
    expect(castOne(Payment, { number: '1' })).toEqual(['value invalid_type']);
  });

  it('dumps, filters and masks by the class, so that nothing hidden shows', () => {
    const Holder = classOfOne(Payment);
    const data = { value: { number: '1234', pin: '0000', admin: true } };
    const holder = Morph.cast(Holder, data) as any;
    expect(Morph.dump(holder)).toEqual({ value: { number: '1234' } });
    expect(Morph.dump({ value: { iban: 'DE', pin: '0000' } }, { schema: Holder })).toEqual({
      value: { iban: 'DE' },
    });
    expect(Morph.deepFilter(Holder, data)).toEqual({ value: { number: '1234', pin: '0000' } });
    expect(JSON.stringify(Morph.changeset(new Holder(), data).diff())).not.toContain('0000');
    expect(() => Morph.dump(Object.assign(holder, { value: [data] }))).toThrow(MorphError);
  });

  it('is replaced whole by an update, unless it is equal', () => {
    const holder = Morph.cast(classOfOne(Payment), { value: { iban: 'DE' } }) as any;
    const { value } = holder;
    expect(Morph.update(holder, { value: { iban: 'DE' } }).value).toBe(value);
    expect(Morph.update(holder, { value: { number: '1234' } }).value).toBeInstanceOf(Card);
    holder.value.number = '1';
    expect(codesOf({ issues: Morph.validate(holder) })).toEqual(['value.number too_small']);
  });

  it('waits for an async rule of a member', async () => {
    class Free {
      @Enforce() @Field('string', { validate: async (name) => name !== 'taken' }) name!: string;
    }
    const Holder = classOfOne(
      anyOf(
        () => Free,
        () => Bank,
      ),
    );
    expect(await Morph.castAsync(Holder, { value: { name: 'taken', iban: 'DE' } })).toHaveProperty(
      'value',
      expect.any(Bank),
    );
  });

  it('reads a recursive union in linear time', () => {
    let reads = 0;
    const parse = (raw) => (reads++, raw);
    const Expression = anyOf(
      () => Sum,
      () => Product,
    );
    class Sum {
      @Field(Expression, { parse }) inner?: object;
      @Enforce() @Field(oneOf(['+'])) sign!: string;
    }
    class Product {
      @Field(Expression, { parse }) inner?: object;
      @Enforce() @Field(oneOf(['*'])) sign!: string;
    }
    const nest = (last) => Array.from({ length: 60 }).reduce((inner) => ({ inner, sign: '*' }), last);
    expect(castOne(Expression, nest({ sign: '*' }))).toBeInstanceOf(Product);
    expect(castOne(Expression, nest({ sign: '?' }))).toEqual(['value invalid_type']);
    expect(reads).toBeLessThan(60 * 16);
    const cycle: any = { sign: '*' };
    expect(castOne(Expression, (cycle.inner = cycle))).toEqual([expect.stringContaining('too_deep')]);
  });

  it('lets no date cut the time off a text that another member keeps whole', () => {
    const [day, instant] = ['2024-03-01', '2024-03-01T10:30:00+02:00'];
    for (const [other, held] of [
      ['datetime', new Date(instant)],
      ['offsetDatetime', instant],
      ['string', instant],
    ] as const)
      expect([day, instant].map((raw) => castOne(anyOf('date', other), raw))).toEqual([day, held]);
    expect(castOne(anyOf('date', 'integer'), instant)).toBe(day);
  });

  it('refuses members that could not read back', () => {
    class Loose {
      @Field('string') note?: string;
    }
    for (const type of [
      anyOf('string', 'datetime'),
      anyOf('string', 'bytes'),
      anyOf(
        () => Loose,
        () => Bank,
      ),
      anyOf(listOf('integer'), setOf('integer')),
      anyOf('json', () => Bank),
    ])
      expect(() => castOne(type, 1)).toThrow(MorphSchemaError);
    expect(
      castOne(
        anyOf(
          () => Bank,
          () => Loose,
        ),
        {},
      ),
    ).toBeInstanceOf(Loose);
  });

  it('is JSON in a CSV cell, and text in XML', () => {
    const Holder = classOfOne(anyOf('integer', 'string', () => Bank));
    const rows = Morph.cast([Holder], [{ value: 5 }, { value: '5' }, { value: { iban: 'DE' } }]);
    expect(parseCsv(Holder, stringifyCsv(Holder, rows as object[]))).toStrictEqual(rows);
    expect(parseXml(classOfOne(anyOf('integer', 'boolean')), '<a><value>true</value></a>')).toEqual({
      value: true,
    });
    expect(() => parseXml(Holder, '<a/>')).toThrow('XML holds a union of plain values only');
  });
});

describe('tupleOf', () => {
  const Stamp = tupleOf('datetime', nullable('integer'), () => Card);

  it('reads each place by its type, and writes it back', () => {
    const value = ['2024-03-01T00:00:00.000Z', null, { number: '1234' }];
    const holder = Morph.cast(classOfOne(Stamp), { value }) as any;
    expect(holder.value).toEqual([new Date(value[0] as string), null, expect.any(Card)]);
    holder.value[2].pin = '0000';
    expect(Morph.dump(holder)).toEqual({ value });
  });

  it('has its length and its issues by index', () => {
    const Pair = tupleOf('integer', 'integer');
    expect([[1], [1, 2, 3], [1, 'x'], 'x'].flatMap((value) => castOne(Pair, value))).toEqual([
      'value too_small',
      'value too_big',
      'value.1 invalid_type',
      'value invalid_type',
    ]);
  });
});

describe('keys of a type', () => {
  it('are cast in a map, and written as text', () => {
    const holder = Morph.cast(classOfOne(mapOf('string', { keys: 'integer' })), { value: { 7: 'a' } }) as any;
    expect(holder.value).toEqual(new Map([[7, 'a']]));
    expect([
      Morph.dump(holder),
      Morph.validate(holder),
      Morph.changeset(holder, { value: { 7: 'a' } }).diff(),
    ]).toEqual([{ value: { 7: 'a' } }, [], []]);
  });

  it('are checked, and two spellings of one are an issue', () => {
    expect(castOne(recordOf('integer', { keys: oneOf(['en', 'de']) }), { en: 1, fr: 2 })).toEqual([
      'value.fr not_one_of',
    ]);
    expect(castOne(mapOf('string', { keys: 'integer' }), { 1: 'a', '+1': 'b' })).toEqual([
      'value.+1 duplicate_key',
    ]);
  });
});

it('JSON Schema agrees with the cast', () => {
  class All {
    @Field(Payment) payment?: Card | Bank | number;
    @Field(tupleOf('integer', nullable('string'))) pair?: [number, string | null];
    @ListOf(nullable('integer')) readings!: (number | null)[];
    @ListOf(nullable(anyOf('integer', 'boolean'))) ids!: (number | boolean | null)[];
    @Field(mapOf('integer', { keys: 'integer' })) byId?: Map<number, number>;
  }
  const accepts = new Ajv2020({ strict: false }).compile(Morph.jsonSchema(All));
  const samples = [
    { payment: 5 },
    { payment: { iban: 'DE' } },
    { payment: {} },
    { pair: [1, null] },
    { pair: [null, 'a'] },
    { pair: [1, 'a', 2] },
    { readings: [null] },
    { ids: [1, null] },
    { byId: { 1: 1 } },
    { byId: { x: 1 } },
  ];
  expect(samples.map((data) => accepts(data))).toEqual(samples.map((data) => Morph.tryCast(All, data).ok));
  expect(samples.filter((data) => accepts(data))).toHaveLength(6);
});

it("runs a member's functions once where no coercion could mend its fault", () => {
  let calls = 0;
  class Even {
    @Field('integer', { validate: (count) => ++calls > 0 && count % 2 === 0 }) count?: number;
  }
  class Holder {
    @Field(anyOf('string', () => Even)) value?: string | Even;
  }
  expect(Morph.tryCast(Holder, { value: { count: 1 } }).issues).toMatchObject([{ code: 'invalid' }]);
  expect(calls).toBe(1);
});
