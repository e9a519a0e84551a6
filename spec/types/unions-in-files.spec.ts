import Ajv2020 from 'ajv/dist/2020';
import {
  anyOf,
  defineSchema,
  Field,
  ListOf,
  listOf,
  mapOf,
  Morph,
  nullable,
  oneOf,
  Schema,
} from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { parseXml, stringifyXml } from 'class-morph/xml';
import { brief, issuesOf } from '../support/issues';

const holding = (type: any, options?: object) => defineSchema({ value: Field(type, options) });
const AMOUNT = anyOf('decimal', oneOf(['N/A']));

describe('a CSV cell', () => {
  it.each<[unknown, string, unknown, object?]>([
    [AMOUNT, '99999999999999.99', '99999999999999.99'],
    [AMOUNT, 'N/A', 'N/A'],
    [AMOUNT, '1.234', '1234', { decimal: ',', delimiter: ';' }],
    [AMOUNT, '1,50', '1.50', { decimal: ',', delimiter: ';' }],
    [anyOf('number', 'bigint'), '12', 12],
    [anyOf('bigint', 'number'), '1234567890123456789', 1234567890123456789n],
    [anyOf('integer', 'string'), '12', 12],
    [anyOf('integer', 'string'), '007', '007'],
    [anyOf('integer', 'string'), '1E5', '1E5'],
    [anyOf('integer', 'string'), 'true', 'true'],
    [listOf('decimal'), '[99999999999999.99]', ['99999999999999.99']],
  ])('case %# is read as a column of its member would be', (type, cell, value, options = {}) =>
    expect(parseCsv(holding(type), `value\n${cell}\n`, options)).toEqual([{ value }]),
  );

  it.each([{}, { decimal: ',', delimiter: ';' } as const])('of a union reads back under %j', (options) => {
    const Row = holding(anyOf('boolean', 'number', 'string'));
    const rows = [true, 1, 1.234, -2.5, 1e21, 1e-7, '1', 'true', 'a,b'].map((value) => ({ value }));
    expect(parseCsv(Row, stringifyCsv(Row, rows, options), options)).toEqual(rows);
  });
});

describe('a date beside a date and time', () => {
  const Entry = holding(anyOf('date', 'offsetDatetime'));

  it.each(['2024-01-01', '2024-01-01T23:30:00-05:00'])('writes all of %s', (value) => {
    expect(Morph.dump({ value }, { schema: Entry })).toEqual({ value });
    expect(parseXml(Entry, stringifyXml(Entry, { value }))).toEqual({ value });
  });

  it('takes the zone that XML may give a day', () =>
    expect(parseXml(Entry, '<a><value>2024-01-01+02:00</value></a>')).toEqual({ value: '2024-01-01' }));
});

it.each<[string, any, unknown, string]>([
  ['a number beside a string', Field(anyOf('integer', 'string')), 5, 'value: invalid_type'],
  ['an empty list in a list', Field(listOf(listOf('integer'))), [[], [1]], 'value.0: invalid'],
  ['an empty list in a map', Field(mapOf(listOf('string'))), new Map([['a', []]]), 'value.a: invalid'],
  [
    'null between separators',
    ListOf(nullable('string'), { separator: '|' }),
    ['x', null],
    'value.1: invalid',
  ],
  [
    'null among attributes',
    ListOf(nullable('string'), { xpath: 'p/@name' }),
    ['x', null],
    'value.1: invalid',
  ],
])('XML does not write %s, which would not read back', (_, field, value, issue) =>
  expect(brief(issuesOf(() => stringifyXml(defineSchema({ value: field }), { value })))).toEqual([issue]),
);

it('describe names what may be null in a type, and its keys', () => {
  const types = [listOf(nullable('integer')), mapOf('string', { keys: 'integer' })];
  expect(types.map((type) => Morph.describe(holding(type)).fields[0].type)).toEqual([
    'listOf(nullable(integer))',
    'mapOf(string, { keys: integer })',
  ]);
});

it('the JSON Schema of variants takes a tag that `parse` reads', () => {
  @Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
  class Pet {
    @Field('string', { parse: (kind: any) => kind.toLowerCase() }) kind!: string;
  }
  class Cat extends Pet {}
  class Dog extends Pet {}
  const fits = new Ajv2020({ strict: false }).compile(Morph.jsonSchema(Pet));
  expect([fits({ kind: 'CAT' }), fits({})]).toEqual([true, false]);
});
