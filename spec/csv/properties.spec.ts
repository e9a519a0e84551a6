import {
  defineSchema,
  Field,
  HasOne,
  type Issue,
  ListOf,
  Morph,
  MorphError,
  oneOf,
  recordOf,
} from 'class-morph';
import { type CsvOptions, parseCsv, streamCsv, stringifyCsv } from 'class-morph/csv';
import fc from 'fast-check';

type Options = CsvOptions<any, never>;

const AWKWARD = [...`,;|\t"' \n\r=+-@[]a1.é上🎨\ufeff\0`, '\r\n', 'sep=', '1,234', 'c0'];
const anyText = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 6 });
const trimmedText = anyText.map((text) => text.trim()).filter(Boolean);
const number = fc
  .oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -9999, max: 999_999 }).map((value) => value / 1000),
  )
  .map((value) => value + 0);
const decimal = fc.stringMatching(/^-?\d{1,4}(\.\d{2,4})?$/);
const instant = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });

function kinds(text: fc.Arbitrary<string>): [field: () => any, values: fc.Arbitrary<unknown>][] {
  const Child = defineSchema({ name: Field('string'), size: Field('number') });
  return [
    [() => Field('string'), text],
    [() => Field('integer'), fc.maxSafeInteger()],
    [() => Field('number'), number],
    [() => Field('decimal'), decimal],
    [() => Field('bigint'), fc.bigInt()],
    [() => Field('boolean', { trueValues: ['+'], falseValues: ['-'] }), fc.boolean()],
    [() => Field('datetime'), instant],
    [() => Field('date', { format: 'MM/DD/YYYY' }), instant],
    [() => Field(oneOf(['a', 'A', '-', -1.234])), fc.constantFrom('a', 'A', '-', -1.234)],
    [() => Field('json'), fc.oneof(anyText, number, fc.array(anyText))],
    [() => Field(recordOf('decimal')), fc.dictionary(anyText, decimal)],
    [() => ListOf('string'), fc.array(anyText, { maxLength: 3 })],
    [() => ListOf('string', { separator: '|' }), fc.array(anyText, { maxLength: 3 })],
    [() => ListOf('number', { separator: ',' }), fc.array(number, { maxLength: 3 })],
    [() => ListOf('decimal', { separator: ' ', optional: true }), fc.array(decimal, { maxLength: 3 })],
    [() => HasOne(() => Child), fc.record({ name: text, size: number })],
  ];
}

/** A generated class, and instances of it. */
function tables(text: fc.Arbitrary<string>) {
  return fc.array(fc.constantFrom(...kinds(text)), { minLength: 1, maxLength: 5 }).chain((columns) => {
    const Row: any = defineSchema(
      Object.fromEntries(columns.map(([field], index) => [`c${index}`, field()])),
    );
    const row = fc.record(Object.fromEntries(columns.map(([, values], index) => [`c${index}`, values])), {
      requiredKeys: [],
    });
    return fc
      .array(row, { maxLength: 4 })
      .map((rows) => ({ Row, rows: rows.map((values) => Morph.cast(Row, values)) }));
  });
}

const DETECTED = {
  format: fc.constantFrom('csv', 'tsv', 'psv', 'ssv'),
  decimal: fc.constantFrom('.', ','),
  lineEnding: fc.constantFrom('\n', '\r\n', '\r'),
  bom: fc.boolean(),
};

describe('what is written', () => {
  it('reads back equal with no options', () => {
    const property = fc.property(
      tables(trimmedText),
      fc.record(DETECTED, { requiredKeys: [] }),
      ({ Row, rows }, options) => {
        expect(parseCsv(Row, Buffer.from(stringifyCsv(Row, rows as any, options as Options)))).toEqual(rows);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 500 });
  });

  it('reads back equal under the same options', () => {
    const stated = {
      ...DETECTED,
      delimiter: fc.constantFrom('||', ' ', '.', ']^'),
      quote: fc.constantFrom("'", '$'),
      headers: fc.boolean(),
      skipLines: fc.nat(2),
      escapeFormulas: fc.boolean(),
    };
    const text = anyText.filter((value) => value.trim() !== '');
    const property = fc.property(
      tables(text),
      fc.record(stated, { requiredKeys: [] }),
      ({ Row, rows }, given) => {
        const options = { ...given, trim: false } as Options;
        expect(parseCsv(Row, stringifyCsv(Row, rows as any, options), options)).toEqual(rows);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 500 });
  });
});

describe('any input', () => {
  const Row = defineSchema({
    a: Field('string'),
    b: Field('number'),
    c: Field('datetime'),
    d: ListOf('integer', { separator: '|' }),
  });
  const unit = fc.constantFrom(
    ...AWKWARD,
    ',',
    '\n',
    '\n',
    '"',
    '""',
    '3,3',
    '1/2/2012',
    '31 Jan 2012 9:05 pm',
  );
  const text = fc
    .tuple(
      fc.constantFrom('a,b,c,d\n', 'a;b;c\r', 'Title\r\na\n', 'sep=;\n', ''),
      fc.string({ unit, maxLength: 40 }),
    )
    .map((parts) => parts.join(''));
  const bytes = fc.oneof(
    fc
      .tuple(text, fc.constantFrom<BufferEncoding>('utf8', 'utf16le', 'latin1'))
      .map(([value, encoding]) => Buffer.from(value, encoding)),
    fc
      .tuple(text, fc.uint8Array({ maxLength: 4 }), text)
      .map((parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))),
  );
  const options = fc.record(
    { headers: fc.boolean(), trim: fc.boolean(), maxRowBytes: fc.integer({ min: 8, max: 30 }) },
    { requiredKeys: [] },
  );

  function* chunked(whole: string | Buffer, sizes: number[]) {
    for (let [start, turn] = [0, 0]; start < whole.length; turn++)
      yield whole.slice(start, (start += sizes[turn % sizes.length]));
  }

  /** The bad rows, and then the good ones or what ended the call. Any error but a MorphError fails the test. */
  async function outcome(read: (options: Options) => unknown, given: Options) {
    const bad: [Issue[], string[]][] = [];
    try {
      return {
        bad,
        good: await read({ ...given, onInvalidRow: (issues, cells) => bad.push([issues, cells]) }),
      };
    } catch (error) {
      if (error instanceof MorphError) return { bad, issues: error.issues };
      throw error;
    }
  }

  it('ends in rows or issues, and in the same ones wherever the chunks break', async () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(
      fc.oneof(text, bytes),
      sizes,
      options,
      async (input, lengths, given) => {
        const streamed = await outcome(async (all) => {
          const rows: unknown[] = [];
          for await (const row of streamCsv(Row, chunked(input, lengths), all)) rows.push(row);
          return rows;
        }, given);
        expect(streamed).toEqual(await outcome((all) => parseCsv(Row, input, all), given));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 1500 });
  });
});
