import { defineSchema, Enforce, Field, HasMany, Morph } from 'class-morph';
import {
  parseJsonLines,
  streamJsonLines,
  stringifyJsonLines,
  stringifyJsonLinesStream,
} from 'class-morph/jsonl';
import fc from 'fast-check';
import { collect, faultsOf, placed, rejection } from '../csv/support';
import { chunked, chunkSizes, outcomeOf } from '../support/chunks';
import { brief, issuesOf, mistakeOf } from '../support/issues';

class Part {
  @Field('number') size?: number;
}

class Event {
  @Enforce() @Field('bigint') id!: bigint;
  @Field('string', { from: 'free_text' }) text?: string;
  @Field('datetime') at?: Date;
  @Field('string', { writeOnly: true }) token?: string;
  @HasMany(() => Part, { optional: true }) parts?: Part[];
}

const EVENTS = Morph.cast(
  [Event],
  [{ id: 2n ** 64n, free_text: 'a\n"é"', at: new Date(0), parts: [{ size: 1.5 }] }, { id: 1 }],
);

// Every later release must read this, even if it writes something else.
const FILE = `{"id":"18446744073709551616","free_text":"a\\n\\"é\\"","at":"1970-01-01T00:00:00.000Z","parts":[{"size":1.5}]}
{"id":"1"}
`;

it('is written as it always was, without secrets, and read back', async () => {
  const rows = EVENTS.map((event) => ({ ...event, token: 'secret' }));
  expect(stringifyJsonLines(Event, rows)).toBe(FILE);
  expect((await collect(stringifyJsonLinesStream(Event, rows))).join('')).toBe(FILE);
  expect(parseJsonLines(Event, FILE)).toStrictEqual(EVENTS);
});

it.each(['utf8', 'utf16le', 'latin1'] as const)('is read from %s, with CRLF and blank lines', (encoding) => {
  expect(parseJsonLines(Event, Buffer.from(FILE.replaceAll('\n', '\r\n \r\n'), encoding))).toEqual(EVENTS);
});

it('keeps the digits of a long id', () => {
  expect(parseJsonLines(Event, '{"id":1234567890123456789}')[0].id).toBe(1234567890123456789n);
});

it('places each issue by line and row, and hands bad lines over', async () => {
  const file = '{"id":1}\n\n{"id":2,}\n{}\n[1]\n{"id":3}';
  expect(faultsOf(() => parseJsonLines(Event, file))).toEqual([
    '3 1: malformed',
    '4 2.id: required',
    '5 3: invalid_type',
  ]);
  const { good, bad } = await outcomeOf((options) => parseJsonLines(Event, file, options));
  expect([good.length, bad.map(([, line]) => line)]).toEqual([2, ['{"id":2,}', '{}', '[1]']]);
  expect(bad[0][0]).toMatchObject([{ column: 9, message: expect.stringContaining('trailing comma') }]);
});

it('says that one document is no JSON Lines', () => {
  expect(issuesOf(() => parseJsonLines(Event, '[\n{"id":1}\n]'))).toMatchObject([
    { message: expect.stringContaining('fromJson') },
  ]);
});

it('stops at a line that never ends', async () => {
  function* endless() {
    for (yield '{"id":1}\n{"a":"'; ;) yield 'x'.repeat(50_000);
  }
  expect(placed(await rejection(collect(streamJsonLines(Event, endless()))))).toEqual(['2 : too_large']);
});

it('waits for async rules, reports progress and heeds a signal', async () => {
  const Row = defineSchema({ name: Field('string', { validate: async (name) => name !== 'taken' }) });
  expect(placed(await rejection(collect(streamJsonLines(Row, '{"name":"a"}\n{"name":"taken"}'))))).toEqual([
    '2 1.name: invalid',
  ]);
  const onProgress = jest.fn();
  parseJsonLines(Event, FILE, { onProgress });
  expect(onProgress).toHaveBeenLastCalledWith({ rows: 2, bytes: Buffer.byteLength(FILE) });
  expect(() => stringifyJsonLines(Event, EVENTS, { signal: AbortSignal.abort(new Error('enough')) })).toThrow(
    'enough',
  );
});

it('refuses what would not read back, and a wrong call', () => {
  expect(brief(issuesOf(() => stringifyJsonLines(Event, [{}, { parts: [{ size: NaN }] }])))).toEqual([
    '1.parts.0.size: invalid_type',
  ]);
  expect(brief(issuesOf(() => stringifyJsonLines(Event, [{ at: new Date(NaN) }])))).toEqual([
    '0.at: invalid_type',
  ]);
  expect(mistakeOf(() => stringifyJsonLines(Event, [5 as never]))).toMatch(/a row must be an object/);
  expect(mistakeOf(() => parseJsonLines(Event, '', { delimiter: ',' } as never))).toMatch(
    /unknown option "delimiter"/,
  );
});

it('reads back equal, and ends damaged input alike, wherever the chunks break', async () => {
  const events = fc.array(fc.record({ id: fc.bigInt(), text: fc.string({ unit: 'binary' }) }), {
    maxLength: 4,
  });
  const damage = fc.option(fc.tuple(fc.nat(), fc.nat(255)), { freq: 2 });
  const property = fc.asyncProperty(events, damage, chunkSizes, async (rows, change, sizes) => {
    const bytes = Buffer.from(stringifyJsonLines(Event, rows));
    if (change && bytes.length > 0) bytes[change[0] % bytes.length] = change[1];
    const streamed = await outcomeOf((options) => streamJsonLines(Event, chunked(bytes, sizes), options));
    const whole = await outcomeOf((options) => parseJsonLines(Event, bytes, options));
    expect({ ...streamed, good: streamed.issues.length > 0 ? [] : streamed.good }).toEqual(whole);
    if (!change) expect(whole.good).toEqual(rows);
  });
  await fc.assert(property, { seed: 15, numRuns: 600 });
});
