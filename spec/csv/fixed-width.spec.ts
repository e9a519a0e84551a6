import { defineSchema, Field, HasOne, Schema } from 'class-morph';
import { parseCsv, streamCsv, stringifyCsv } from 'class-morph/csv';
import fc from 'fast-check';
import { chunked, chunkSizes } from '../support/chunks';
import { brief, issuesOf, mistakeOf } from '../support/issues';
import { collect, faultsOf } from './support';

class Place {
  @Field('string', { width: 2 }) country?: string;
}

@Schema({ csv: { format: 'fixed' } })
class Payment {
  @Field('integer', { width: 5, pad: '0' }) id?: number;
  @Field('string', { width: 6 }) name?: string;
  @HasOne(() => Place) place?: Place;
  @Field('date', { width: 8, format: 'YYYYMMDD' }) day?: string;
  @Field('string', { width: 4, align: 'right', pad: '*' }) code?: string;
  @Field('decimal', { width: 7 }) amount?: string;
}

const PAYMENTS = [
  { id: 7, name: 'Zoë 🎨', place: { country: 'NO' }, day: '2024-03-01', code: 'A', amount: '12.50' },
  { id: -12, name: '=a,"b"', amount: '-1.234' },
  { id: 0 },
];

// Every later release must read this, even if it writes something else.
const FILE = `00007Zoë 🎨 NO20240301***A  12.50
-0012=a,"b"               -1.234
00000${' '.repeat(27)}
`;

it('is written as it always was, and read back', () => {
  expect(stringifyCsv(Payment, PAYMENTS)).toBe(FILE);
  expect(parseCsv(Payment, FILE)).toEqual(PAYMENTS);
  expect(parseCsv(Payment, FILE.replace(/ +$/gm, '').replaceAll('\n', '\r\n\r\n'))).toEqual(PAYMENTS);
});

it('may have a header, which is known by its names or by the option', () => {
  const file = stringifyCsv(Payment, PAYMENTS, { headers: true });
  expect(file).toBe(`   idname  plday     code amount\n${FILE}`);
  expect(parseCsv(Payment, file)).toEqual(PAYMENTS);
  expect(
    parseCsv(Payment, `Payments\nNo. Who\n${FILE}TOTAL`, { skipLines: 1, headers: true, skipFooter: 1 }),
  ).toEqual(PAYMENTS);
});

it('keeps the place of a field that is left out', () => {
  const options = { except: ['name', 'place'] } as const;
  expect(parseCsv(Payment, FILE, options)[0]).toEqual({
    id: 7,
    day: '2024-03-01',
    code: 'A',
    amount: '12.50',
  });
  expect(parseCsv(Payment, stringifyCsv(Payment, PAYMENTS, options))[0]).toMatchObject({ amount: '12.50' });
});

it('refuses a line that is cut within a number, or goes on', () => {
  const [line] = FILE.split('\n');
  expect(faultsOf(() => parseCsv(Payment, `${line.slice(0, -1)}\n${line}X`))).toEqual([
    '1 0: malformed',
    '2 1: malformed',
  ]);
  expect(parseCsv(Payment, `${line}X`, { extraCells: 'ignore' })).toEqual([PAYMENTS[0]]);
});

it.each([
  [{ name: 'too long' }, '0.name: too_big'],
  [{ id: 123456 }, '0.id: too_big'],
  [{ name: 'a\nb' }, '0.name: invalid'],
  [{ code: '*A' }, '0.code: invalid'],
  [{}, '0: invalid'],
])('never cuts or changes %j', (row, issue) =>
  expect(brief(issuesOf(() => stringifyCsv(Payment, [row])))).toEqual([issue]),
);

it('refuses a line that would be read as a comment, and no other', () => {
  const Row = defineSchema({ a: Field('string', { width: 2 }), b: Field('string', { width: 2 }) });
  const options = { format: 'fixed', comment: '#' } as const;
  expect(brief(issuesOf(() => stringifyCsv(Row, [{ a: '#1' }], options)))).toEqual(['0.a: invalid']);
  expect(parseCsv(Row, `# note\n${stringifyCsv(Row, [{ b: '#1' }], options)}`, options)).toEqual([
    { b: '#1' },
  ]);
});

it('needs to know on which side of a text a digit pads it', () => {
  const read = (options: object) =>
    parseCsv(defineSchema({ a: Field('string', { width: 5, pad: '0', ...options }) }), '01200', {
      format: 'fixed',
    });
  expect(mistakeOf(() => read({}))).toContain('"align"');
  expect(read({ align: 'right' })).toEqual([{ a: '1200' }]);
});

it('writes a number whose serialize gives leading zeros', () => {
  const cents = {
    parse: (text: any) => Number(text) / 100,
    serialize: (amount: number) => amount.toFixed(2).replace('.', ''),
  };
  const Row = defineSchema({ amount: Field('number', { width: 5, pad: '0', ...cents }) });
  const file = stringifyCsv(Row, [{ amount: 0.05 }], { format: 'fixed' });
  expect([file, parseCsv(Row, file, { format: 'fixed' })]).toEqual(['00005\n', [{ amount: 0.05 }]]);
});

it('does not let skipRow drop the records of a file without line ends', () => {
  const Row = defineSchema({ kind: Field('string', { width: 1 }), cents: Field('integer', { width: 2 }) });
  const options = { format: 'fixed', skipRow: ([kind]: readonly string[]) => kind !== '6' } as const;
  expect(faultsOf(() => parseCsv(Row, '100612634\n', options))).toEqual(['1 : malformed']);
  expect(parseCsv(Row, '100100\n612\n', options)).toEqual([{ kind: '6', cents: 12 }]);
});

it('needs a width for each field', () => {
  const Row = defineSchema({ a: Field('string') }, { name: 'Row' });
  expect(mistakeOf(() => parseCsv(Row, '', { format: 'fixed' }))).toMatch(/Row\.a has no "width"/);
  expect(mistakeOf(() => parseCsv(defineSchema({ a: Field('string', { width: 0 }) }), ''))).toMatch(
    /"width" must be/,
  );
});

it('reads back equal, wherever the chunks break', async () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'a ,"é🎨\t0'), maxLength: 6 })
    .map((text) => text.trim() || undefined);
  const row = fc.record({
    id: fc.integer({ min: -9999, max: 99999 }),
    name,
    amount: fc.constantFrom('0.10', '1.234', '-5'),
  });
  const property = fc.asyncProperty(fc.array(row, { maxLength: 4 }), chunkSizes, async (rows, sizes) => {
    expect(
      await collect(streamCsv(Payment, chunked(Buffer.from(stringifyCsv(Payment, rows)), sizes))),
    ).toEqual(rows);
  });
  await fc.assert(property, { seed: 13, numRuns: 300 });
});
