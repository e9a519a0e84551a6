import {
  anyOf,
  defineSchema,
  Field,
  HasMany,
  HasOne,
  ListOf,
  Morph,
  recordOf,
  Rest,
  Schema,
  tupleOf,
} from 'class-morph';
import fc from 'fast-check';
import { brief, issuesOf } from '../support/issues';

const read = (field: any, number: string) =>
  (Morph.fromJson(defineSchema({ a: field }), `{"a": ${number}}`) as any).a;
const BIG = '1234567890123456789';

describe('the digits of a JSON number', () => {
  it.each([
    ['decimal', '99999999999999.99', '99999999999999.99'],
    ['decimal', '12.50', '12.50'],
    ['decimal', '1e-7', '0.0000001'],
    ['decimal', '-1.50E+3', '-1500'],
    ['decimal', '0.5e1', '5'],
    ['decimal', '-0', '0'],
    ['bigint', BIG, BigInt(BIG)],
    ['bigint', '9007199254740992', 2n ** 53n],
    ['bigint', '5.0', 5n],
    ['bigint', '1e30', 10n ** 30n],
    ['number', '12.50', 12.5],
  ])('give a %s field %s', (type: any, number, value) => expect(read(Field(type), number)).toBe(value));

  it.each([
    ['bigint', '5.00000000000000000001', 'invalid_type'],
    ['bigint', '1e4096', 'too_large'],
    ['decimal', '1e-999999999', 'too_large'],
    ['decimal', '9'.repeat(100_000), 'too_large'],
  ])('are refused for a %s field (%#)', (type: any, number, code) => {
    expect(brief(issuesOf(() => read(Field(type), number)))).toEqual([`a: ${code}`]);
  });

  it('reach containers, unions and tuples', () => {
    const big = BigInt(BIG);
    expect(read(ListOf('bigint'), `[1, ${BIG}]`)).toEqual([1n, big]);
    expect(read(ListOf('bigint'), BIG)).toEqual([big]);
    expect(read(Field(recordOf('decimal')), '{"x": 1.10}')).toEqual({ x: '1.10' });
    expect(read(ListOf(anyOf('integer', 'bigint')), `[1.0, ${BIG}]`)).toEqual([1, big]);
    expect(read(Field(tupleOf('number', 'decimal')), '[1.10, 1.10]')).toEqual([1.1, '1.10']);
  });

  it('reach children, variants and other names, and nothing else', () => {
    @Schema({ discriminator: { field: 'kind', variants: { exact: () => Exact, rough: () => Rough } } })
    class Entry {}
    class Exact extends Entry {
      @Field('decimal', { from: ['sum', 'net'], aliases: ['net'] }) net?: string;
    }
    class Rough extends Entry {
      @Field('json') net?: unknown;
    }
    const Flat = defineSchema({ id: Field('bigint') });
    const Book = defineSchema({
      entries: HasMany(() => Entry),
      owner: HasOne(() => Flat, { prefix: 'owner' }),
      note: Field('string'),
    });
    const entries =
      '[{"kind":"exact","sum":{"net":1.10}},{"kind":"exact","net":2.20},{"kind":"rough","net":3.30}]';
    const [book] = Morph.fromJson(
      [Book],
      `[{"note":"\\" 1.10 \\\\","owner_id":${BIG},"entries":${entries}}]`,
    );
    expect(book).toMatchObject({
      note: '" 1.10 \\',
      owner: { id: BigInt(BIG) },
      entries: [{ net: '1.10' }, { net: '2.20' }, { net: 3.3 }],
    });
  });

  it('do not go to parse', () =>
    expect(read(Field('decimal', { parse: (raw: any) => raw * 2 }), '1.10')).toBe('2.2'));

  it('name the same amount as the number does', () => {
    const number = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][+-]?\d{1,2})?$/);
    const property = fc.property(number, (text) =>
      expect(Number(read(Field('decimal'), text)) + 0).toBe(Number(text) + 0),
    );
    fc.assert(property, { seed: 14, numRuns: 300 });
  });
});

describe('bad JSON', () => {
  const causeOf = (text: string) =>
    issuesOf(() => Morph.fromJson(defineSchema({ a: Field('json') }), text))[0].message;

  it.each([
    ['{\n  // note\n  "a": 1\n}', /a comment/],
    ['{"a": 1} /* note */', /a comment/],
    ['{"a": [1, ]}', /trailing comma/],
    ['{"a": 1,\n}', /trailing comma/],
    ['{"a": NaN}', /NaN/],
    ['{"a": -Infinity}', /Infinity/],
    ['{"a":1}\n{"a":2}\n', /several values.*jsonl/],
    ["{'a': 1}", /single quotes/],
    ['{a: 1}', /key without quotes/],
    ['{"a": True}', /true, false and null/],
    ['{"a": "x\ny"}', /line break/],
    ['{"a": "C:\\dir"}', /backslash/],
    ['{"a": 1 "b": 2}', /comma or a colon/],
    ['{"a": [1', /ends too early/],
  ])('names its cause: %j', (text, cause) => expect(causeOf(text)).toMatch(cause));

  it('does so in a long text', () =>
    expect(causeOf(`{"a": [${'"NaN, ]",'.repeat(150_000)} NaN]}`)).toMatch(/NaN or/));
});

describe('a @Rest, which is written back', () => {
  const Event = defineSchema({ id: Field('bigint'), others: Rest() });
  const Open = defineSchema({ others: Rest('any') });
  const Batch = defineSchema({ events: HasMany(() => Open) });

  it.each([BIG, `-${BIG}`, '9007199254740993', `{"user": [1, {"id": ${BIG}}]}`])(
    'refuses to round %s',
    (value) => {
      expect(issuesOf(() => Morph.fromJson(Event, `{"id": ${BIG}, "x": ${value}}`))).toMatchObject([
        { path: ['x'], code: 'invalid_type', message: expect.stringContaining("'bigint'") },
      ]);
      expect(issuesOf(() => Morph.fromJson(Batch, `{"events": [{"x": ${value}}]}`))).toMatchObject([
        { path: ['events', 0, 'x'] },
      ]);
    },
  );

  it.each([
    `"${BIG}"`,
    '9007199254740992',
    '1234567890123456800',
    '1000000000000000000000',
    '1.50',
    '0.12345678901234567890',
  ])('takes %s as JSON.parse does', (value) => {
    expect(Morph.fromJson(Event, `{"id": ${BIG}, "x": ${value}}`)).toEqual({
      id: BigInt(BIG),
      others: { x: JSON.parse(value) },
    });
  });

  it('leaves a child that is no object to be refused', () => {
    const text = `{"events": [null, 1.50, {"x": "${BIG}"}]}`;
    expect(brief(issuesOf(() => Morph.fromJson(Batch, text)))).toEqual([
      'events.0: required',
      'events.1: invalid_type',
    ]);
  });

  it('leaves a null in a list of records to be refused', () => {
    expect(brief(issuesOf(() => Morph.fromJson([Open], `[null, {"x": 1234567890123456800}]`)))).toEqual([
      '0: required',
    ]);
  });

  it('reads back every number that was written', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => {
        const text = JSON.stringify({ x });
        expect(Morph.fromJson(Open, text)).toEqual({ others: JSON.parse(text) });
      }),
      { seed: 64, numRuns: 500 },
    );
  });
});
