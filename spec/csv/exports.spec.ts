// What banks, brokers, databases and spreadsheets add to a plain table.
import { defineSchema, Enforce, Field, HasOne, type Issue, ListOf, Morph, PartialType } from 'class-morph';
import { csvHeaders, fromRow, parseCsv, streamCsv, stringifyCsv, toRow } from 'class-morph/csv';
import fc from 'fast-check';
import { chunked, chunkSizes, outcomeOf } from '../support/chunks';
import { brief, issuesOf, mistakeOf } from '../support/issues';
import { collect } from './support';

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const Texts = defineSchema({
  a: Field('string', { nullable: true }),
  b: Field('string', { nullable: true }),
});

/** The value of each cell in a column, or its issue's code and the option that its message names. */
function column(type: any, cells: string[], options: object = {}): unknown[] {
  const results: unknown[] = [];
  const Row = defineSchema({ value: Field(type, { validate: (value) => void results.push(value) }) });
  const onInvalidRow = ([{ code, message }]: Issue[]) =>
    results.push(`${code} ${/"(\w+)"/.exec(message)?.[1]}`);
  parseCsv(Row, ['value', ...cells.map((cell) => `"${cell}"`)].join('\n'), { ...options, onInvalidRow });
  return results;
}

describe('money', () => {
  it.each([
    ['$1,234.50', '1234.50'],
    ['$27.00', '27.00'],
    ['$1,234', '1234'],
    ['1.234 €', '1234'],
    ['1.234,56\u00a0€', '1234.56'],
    ['EUR 12', '12'],
    ['+1.50E-02', '0.0150'],
    ['12.5 CHF', '12.5'],
    ['R$ 1.234,50', '1234.50'],
    ['\u22123', '-3'],
    ['-$3.10', '-3.10'],
    ['$-3.10', '-3.10'],
    ['+£3', '3'],
    ['(12.50)', '-12.50'],
    ['($5)', '-5'],
    ['$ (1,200.00)', '-1200.00'],
    ['12.50-', '-12.50'],
    ['12,50- EUR', '-12.50'],
    ['(1,234)', 'ambiguous decimal'],
    ['€1.234', 'ambiguous decimal'],
    ['1,234 €', 'ambiguous decimal'],
    ['€1,234', 'ambiguous decimal'],
    ['1.234 EUR', '1234'],
    ['$3.459', '3.459'],
    ['KWD 1.250', '1.250'],
    ['¥1,500', '1500'],
    ...['EUR 1.234', 'CLP 15.000', '15.500 JPY', '¥15.000', '3.459 $'].map((cell) => [
      cell,
      'ambiguous decimal',
    ]),
    ['45%', 'ambiguous percent'],
    ['N/A', 'invalid_type emptyValues'],
    ['-', 'invalid_type emptyValues'],
    ...['XYZ 12', '12 kg', '$5 €', '-(5.0)', '(5.0', '-5.0-', '5.00 CR'].map((cell) => [
      cell,
      'invalid_type parse',
    ]),
  ])('reads %s as %s', (cell, value) => expect(column('decimal', [cell])).toEqual([value]));

  it('goes by a stated mark, in every numeric type', () => {
    const options = { format: 'ssv', decimal: ',' };
    expect(['number', 'integer', 'bigint'].map((type) => column(type, ['1.234 €', '12 €'], options))).toEqual(
      [
        [1234, 12],
        [1234, 12],
        [1234n, 12n],
      ],
    );
  });

  it('takes no round thousands for a small integer', () => {
    expect(column('integer', ['CLP 15.000'])).toEqual(['ambiguous decimal']);
    expect(column('integer', ['CLP 15.250'], { format: 'ssv' })).toEqual([15250]);
  });

  it('does not add up two currencies', () => {
    expect(column('number', ['5 €', '7', 'EUR 1', '$5'])).toEqual([5, 7, 1, 'ambiguous parse']);
  });

  it('reads a percentage as it is told, to the digit', () => {
    const cells = ['45%', '-0.7 %', '(1.10%)', '1234%', '3'];
    expect(column('number', cells, { percent: 'fraction' })).toEqual([0.45, -0.007, -0.011, 12.34, 3]);
    expect(column('number', cells, { percent: 'points' })).toEqual([45, -0.7, -1.1, 1234, 3]);
  });
});

describe('dates', () => {
  it('are settled by earlier rows, or else by later ones', () => {
    expect(column('date', ['31/01/2024', '01/02/2024'])).toEqual(['2024-01-31', '2024-02-01']);
    expect(column('date', ['01/02/2024', '1/31/2024'])).toEqual(['2024-01-02', '2024-01-31']);
  });

  it('are not settled by rows that conflict, nor by another column', () => {
    const open = 'ambiguous dateOrder';
    expect(column('date', ['01/02/2024', '31/01/2024', '1/31/2024'])).toEqual([
      open,
      '2024-01-31',
      '2024-01-31',
    ]);
    expect(column('date', ['31/01/2024', '01/02/2024', '1/31/2024']).slice(1)).toEqual(['2024-02-01', open]);
    const Two = defineSchema({ a: Field('date'), b: Field('date') });
    expect(brief(issuesOf(() => parseCsv(Two, 'a,b\n31/01/2024,01/02/2024')))).toEqual(['0.b: ambiguous']);
  });

  it('wait for a megabyte, and no longer', async () => {
    const Row = defineSchema({ day: Field('date'), note: Field('string') });
    const file = (rows: number) =>
      `day,note\n01/02/2024,\n${`,${'x'.repeat(998)}\n`.repeat(rows)}31/01/2024,\n`;
    expect((await collect(streamCsv(Row, chunked(file(1000), [7000]))))[0].day).toBe('2024-02-01');
    expect(brief(issuesOf(() => parseCsv(Row, file(1100))))).toEqual(['0.day: ambiguous']);
  });

  it('may have a year of two digits beside the name of a month, or in a stated order', () => {
    expect(column('date', ['27-Dec-24', 'Dec 27, 99', '27/12/24'])).toEqual([
      '2024-12-27',
      '1999-12-27',
      'invalid_type dateOrder',
    ]);
    expect(column('date', ['27/12/24'], { dateOrder: 'dmy' })).toEqual(['2024-12-27']);
  });

  it('name the option that would read them', () => {
    expect(column('date', ['45292', '07/15/2024 as of 07/12/2024', 'Total'])).toEqual([
      'invalid_type parse',
      'invalid_type format',
      'invalid_type skipFooter',
    ]);
    expect(column('boolean', ['ja'])).toEqual(['invalid_type trueValues']);
  });
});

describe("Excel's text", () => {
  const FILE = `a,b\n"=""007""",'="1"\n="0""8",="a"&"b"\n`;

  it('is read as the text', () => {
    expect(parseCsv(Texts, FILE)).toEqual([
      { a: '007', b: '="1"' },
      { a: '0"8', b: '="a"&"b"' },
    ]);
  });

  it('stays for parse, and without escapeFormulas', () => {
    expect(parseCsv(defineSchema({ a: Field('string', { parse: String }) }), FILE)[0].a).toBe('="007"');
    expect(parseCsv(Texts, FILE, { escapeFormulas: false })[0].a).toBe('="007"');
  });
});

describe('headers', () => {
  it('that repeat are collected by a list, and no fault if nothing reads them', () => {
    const file = 'Key,Sprint,Sprint,Note,Sprint\nA-1,1,2|3,x,\nA-2,,,,';
    const Story = defineSchema({ key: Field('string'), sprint: ListOf('integer', { separator: '|' }) });
    expect(parseCsv(Story, file)).toEqual([
      { key: 'A-1', sprint: [1, 2, 3] },
      { key: 'A-2', sprint: [] },
    ]);
    expect(parseCsv(defineSchema({ key: Field('string') }), file)).toHaveLength(2);
    expect(issuesOf(() => parseCsv(defineSchema({ sprint: Field('string') }), file))[0].message).toMatch(
      /"column"/,
    );
  });

  const Entry = defineSchema({
    item: Field('string'),
    change: Field('number', { column: 2 }),
    balance: Field('number', { column: 4 }),
  });

  it('that are blank are read by position, and written there', () => {
    const entries = parseCsv(Entry, 'Title\nItem;Change;;Balance;;Id\ntea;EUR;1.5;EUR;9.5;7');
    expect(entries).toEqual([{ item: 'tea', change: 1.5, balance: 9.5 }]);
    expect(csvHeaders(Entry)).toEqual(['item', '', 'change', '', 'balance']);
    expect(fromRow(Entry, toRow(Entry, entries[0]))).toEqual(entries[0]);
    for (const headers of [true, false])
      expect(parseCsv(Entry, stringifyCsv(Entry, entries, { headers }), { headers })).toEqual(entries);
    expect(Morph.describe(Entry).fields[1].column).toBe(2);
  });

  it('may all go unread', () => {
    expect(parseCsv(Entry, 'x;y;z;;\n1;2;3;4;5', { except: ['item'] })).toEqual([{ change: 3, balance: 5 }]);
  });

  it('may end before the cells do', () => {
    const file = 'a,b,\ntea,1,\nrefund,2,CR';
    expect(issuesOf(() => parseCsv(Texts, file))).toMatchObject([{ params: { option: 'extraCells' } }]);
    expect(parseCsv(Texts, file, { extraCells: 'ignore' })).toHaveLength(2);
    expect(parseCsv(defineSchema({ a: Field('string'), c: Field('string', { column: 2 }) }), file)[1].c).toBe(
      'CR',
    );
  });
});

describe('a class that reads by position', () => {
  const Payment = defineSchema({
    payee: Field('string', { column: 0 }),
    note: Field('string', { column: 1 }),
  });
  const optionOf = (file: string, options = {}) =>
    issuesOf(() => parseCsv(Payment, file, options))[0].params?.option;

  it.each(['Rent,May,-900.00', 'Rent,15.01.2024', 'Rent,2024-01-15T10:00:00Z', 'Rent,$12'])(
    'does not take %s for its header',
    (row) => {
      expect(optionOf(`${row}\n`)).toBe('headers');
      expect(parseCsv(Payment, `${row}\n`, { headers: false, extraCells: 'ignore' })).toHaveLength(1);
      expect(parseCsv(Payment, `${row}\n`, { headers: true })).toEqual([]);
    },
  );

  it('takes names for its header, with digits too', () => {
    expect(parseCsv(Payment, 'Payee,Q1 2024\nAda,x\n')).toEqual([{ payee: 'Ada', note: 'x' }]);
  });

  it('does not cut at a decimal comma because that gives as many cells as it has columns', () => {
    const [file, options] = ['Ada;Rent;-18,00;EUR\n', { headers: false, extraCells: 'ignore' }] as const;
    expect([optionOf(file, options), optionOf(file, { headers: false })]).toEqual(['delimiter', 'delimiter']);
    expect(parseCsv(Payment, file, { ...options, delimiter: ';' })).toEqual([{ payee: 'Ada', note: 'Rent' }]);
    const rows = [{ payee: 'a;b;c', note: 'd|e' }];
    expect(parseCsv(Payment, stringifyCsv(Payment, rows, options), options)).toEqual(rows);
  });
});

it.each([
  ['Booked', {}, /repeated header.*"skipRow"/],
  ['Pending', {}, /"emptyValues"/],
  ['Date downloaded 12/03/2025 3:00 pm', {}, /"skipFooter"/],
  ['2/20/19', { dateOrder: 'dmy' }, /day exists/],
] as const)('the date %s is refused with its likely cause', (cell, options, message) => {
  const Row = defineSchema({ booked: Field('date'), payee: Field('string') });
  expect(issuesOf(() => parseCsv(Row, `Booked,Payee\n${cell},Ada\n`, options))[0].message).toMatch(message);
});

it('an integer that a number cannot hold is refused with that cause', () => {
  const Row = defineSchema({ id: Field('integer') });
  const reads = [
    () => parseCsv(Row, 'id\n505874924095815681'),
    () => Morph.fromJson(Row, '{"id":505874924095815681}'),
  ];
  for (const read of reads)
    expect(issuesOf(read)).toMatchObject([
      { code: 'invalid_type', message: expect.stringContaining('bigint') },
    ]);
});

describe('rows that are no data', () => {
  const ROWS = [{ a: 'tea', b: '1' }];

  it.each([
    [{ skipFooter: 2 }, 'a,b\ntea,1\nTotal,1\n\n"Figures" are provisional\n,\n'],
    [{ skipRow: ([first]: string[]) => first.startsWith('Sum') }, 'a,b\nSum,0\ntea,1\nSum,1'],
    [{ comment: '#' }, '# a,b "\na,b\n# it\'s "x\ntea,1\n#'],
    [{}, 'Here it is:\n```csv\na,b\ntea,1\n```\n'],
  ])('are passed over with %p', (options, file) => expect(parseCsv(Texts, file, options)).toEqual(ROWS));

  it('include the quotes under the header of an empty export, but not a blank row that was written', () => {
    expect(parseCsv(Texts, '"a","b"\n""\n')).toEqual([]);
    expect(parseCsv(Texts, stringifyCsv(Texts, [{}]))).toEqual([{ a: null, b: null }]);
  });
});

describe('quotes and escapes', () => {
  const INCHES = 'a\tb\n1\t"Big\n2\tcup\n3\tpipe 5"\n';

  it('do not merge rows in silence', () => {
    expect(issuesOf(() => parseCsv(Texts, INCHES))).toMatchObject([
      { code: 'ambiguous', params: { option: 'quote' } },
    ]);
    expect(parseCsv(Texts, INCHES, { quote: false }).map(({ b }) => b)).toEqual(['"Big', 'cup', 'pipe 5"']);
    const one = parseCsv(Texts, INCHES, { quote: '"' });
    expect(one).toHaveLength(1);
    expect(parseCsv(Texts, stringifyCsv(Texts, one, { format: 'tsv' }))).toEqual(one);
  });

  it("read a database's backslashes", () => {
    const file = 'a,b\n"say \\"hi\\"",x\\,y\\\nz\n\\N,\\\\N\nC:\\dir,a\\tb\n';
    expect(parseCsv(Texts, file, { escape: '\\', nullValue: '\\N' })).toEqual([
      { a: 'say "hi"', b: 'x,y\nz' },
      { a: null, b: '\\N' },
      { a: 'C:\\dir', b: 'a\tb' },
    ]);
  });

  it('show the delimiter of a file without a header', () => {
    const rows = [{ a: 'P', b: 'a|b' }];
    expect(parseCsv(Texts, stringifyCsv(Texts, rows, { headers: false }), { headers: false })).toEqual(rows);
  });

  it.each([
    [{ a: 'x,y' }, '0.a'],
    [{ b: 'x\ny' }, '0.b'],
    [{ a: '#1' }, '0.a'],
    [{ b: 'NULL' }, '0.b'],
    [{}, '0'],
  ])('cannot be done without for %j', (row, path) => {
    const options = { quote: false, comment: '#', nullValue: 'NULL' } as const;
    expect(brief(issuesOf(() => stringifyCsv(Texts, [row], options)))).toEqual([`${path}: invalid`]);
  });

  // Every later release must read these, even if it writes something else.
  it.each([
    [{ nullValue: 'NULL', comment: '#' }, 'a,b\nNULL,"NULL"\n"#1","x\\y,""z""\n."\n'],
    [{ escape: '\\' }, 'a,b\n,NULL\n#1,"x\\\\y,\\"z\\"\n."\n'],
    [{ escape: '\\', quote: false, nullValue: '\\N' }, 'a,b\n\\N,NULL\n#1,x\\\\y\\,"z"\\n.\n'],
  ])('are written with %j as they always were', (options: object, file) => {
    const rows = [
      { a: null, b: 'NULL' },
      { a: '#1', b: 'x\\y,"z"\n.' },
    ];
    expect(stringifyCsv(Texts, rows, options)).toBe(file);
    expect(parseCsv(Texts, file, options)).toEqual(rows);
  });

  it('refuse options that contradict each other', () => {
    expect(mistakeOf(() => parseCsv(Texts, '', { escape: ',' }))).toMatch(/"escape" and "delimiter"/);
    expect(mistakeOf(() => parseCsv(Texts, '', { nullValue: 'a,b' }))).toMatch(/"nullValue"/);
  });
});

describe('code pages', () => {
  const Czech = defineSchema({
    name: Field('string', { label: 'Název' }),
    sum: Field('number', { label: 'Částka' }),
  });
  const Named = defineSchema({ a: Field('string') });

  it("are told by the class's own headers", async () => {
    const bytes = latin1('N\xe1zev;\xc8\xe1stka\n\xe8aj \x9a\xb9;12,50\n');
    expect(parseCsv(Czech, bytes)).toEqual([{ name: 'čaj šą', sum: 12.5 }]);
    expect(await collect(streamCsv(Czech, chunked(bytes, [3])))).toEqual([{ name: 'čaj šą', sum: 12.5 }]);
    const Russian = defineSchema({ name: Field('string', { label: 'Имя' }) });
    expect(parseCsv(Russian, latin1('\xc8\xec\xff\n\xc8\xe2\xe0\xed'))).toEqual([{ name: 'Иван' }]);
  });

  it.each([
    ['a letter on which two that fit differ', Czech, 'N\xe1zev;\xc8\xe1stka\n\xb9;1'],
    [
      'a header of DOS',
      defineSchema({ a: Field('string'), size: Field('string', { label: 'Größe' }) }),
      'a;Gr\x94\xe1e\n1;2',
    ],
    ["a Mac's ë", Named, 'a,n\nZo\x91,1'],
    ["a Mac's é", Named, 'a,n\nRen\x8e,2'],
    ['Polish', Named, 'a\nBia\xb3ystok'],
    ['a Polish ending', Named, 'a\nilo\x9c\xe6'],
    ['Czech', Named, 'a\nP\xf8\xedjem'],
    ['Lithuanian', Named, 'a\nu\xfe gaunamus'],
    ['Turkish', Named, 'a\nM\xfc\xfeteri Ba\xfekan'],
    ['a Czech name', Named, 'a\nDvo\xf8\xe1k'],
  ])('are not guessed for %s', (_, Row: any, file) => {
    expect(issuesOf(() => parseCsv(Row, latin1(file)))).toMatchObject([{ params: { option: 'encoding' } }]);
  });

  it('stay Western where the headers fit that, or are not there', () => {
    const German = defineSchema({ a: Field('string'), size: Field('string', { label: 'Größe' }) });
    expect(parseCsv(German, latin1('a;Größe\né;1'))).toEqual([{ a: 'é', size: '1' }]);
    expect(parseCsv(German, latin1('a\né'))).toEqual([{ a: 'é' }]);
  });

  it.each([
    ['\x82Hallo\x91 du', '‚Hallo‘ du'],
    ['it\x91s 5 m\xb3', 'it‘s 5 m³'],
    ['\x8akoda\x86', 'Škoda†'],
    ['Al\xfeingi a\xferengja B.\xfe.', 'Alþingi aþrengja B.þ.'],
    ['5 Nm\xb3h', '5 Nm³h'],
    ['S\xf8ren cos\xec cr\xe8me', 'Søren così crème'],
  ])('leave Western text alone: %j', (written, a) =>
    expect(parseCsv(Named, latin1(`a\n${written}\n`))).toEqual([{ a }]),
  );
});

it.each([
  ['PK\x03\x04\x14\0\n', /a workbook/],
  ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0', /Excel 97/],
  ['%PDF-1.7\n', /a PDF/],
  ['\x1f\x8b\x08\0', /gzip/],
])('refuses %j as what it is', (start, message) => {
  expect(issuesOf(() => parseCsv(Texts, latin1(start)))[0].message).toMatch(message);
  expect(issuesOf(() => Morph.fromJson(Texts, latin1(start)))[0].message).toMatch(message);
});

describe('under any of the options', () => {
  const unit = fc.constantFrom(...'a1,;\t|"\\#\n\r-=N é', 'NULL', '\\N');
  const dialects = fc.record(
    {
      format: fc.constantFrom('csv', 'tsv'),
      quote: fc.constantFrom<false | string>(false, "'"),
      escape: fc.constantFrom('\\', '^'),
      comment: fc.constant('#'),
      nullValue: fc.constantFrom('NULL', '\\N', '-', ''),
      headers: fc.boolean(),
    },
    { requiredKeys: ['format'] },
  );

  it('what is written reads back equal, or is an issue for want of quotes', () => {
    const cell = fc.string({ unit, maxLength: 4 }).map((text) => text.trim() || null);
    let written = 0;
    const property = fc.property(
      fc.array(fc.record({ a: cell, b: cell }), { maxLength: 3 }),
      dialects,
      (rows, options) => {
        let file: string;
        try {
          file = stringifyCsv(Texts, rows, options);
        } catch (error: any) {
          return void expect([options.quote, error.issues?.[0].code]).toEqual([false, 'invalid']);
        }
        written++;
        expect(parseCsv(Texts, file, options)).toEqual(rows);
      },
    );
    fc.assert(property, { seed: 11, numRuns: 2000 });
    expect(written).toBeGreaterThan(1500);
  });

  it('a stream gives what the whole file does', async () => {
    const Row = defineSchema({ a: Field('date'), b: Field('number'), c: Field('string', { label: 'č' }) });
    const cell = fc.oneof(
      unit,
      fc.constantFrom('1/2/2012', '31/1/2012', '1/31/2012', '$5', '\xe8', ',', ',', '\n', '\n'),
    );
    const file = fc.string({ unit: cell, maxLength: 30 }).map((text) => latin1(`a,b,\xe8\n${text}`));
    const property = fc.asyncProperty(
      file,
      dialects,
      fc.nat(2),
      chunkSizes,
      async (bytes, dialect, skipFooter, sizes) => {
        const read = (chunks: Iterable<any>) =>
          outcomeOf((own) => streamCsv(Row, chunks, { ...dialect, skipFooter, ...own }));
        const whole = await read([bytes]);
        expect(await read(chunked(bytes, sizes))).toEqual(whole);
        const parsed = await outcomeOf((own) => parseCsv(Row, bytes, { ...dialect, skipFooter, ...own }));
        expect(parsed).toEqual({ ...whole, good: whole.issues.length > 0 ? [] : whole.good });
      },
    );
    await fc.assert(property, { seed: 12, numRuns: 600 });
  });
});

it('names the option for a total that lacks an enforced cell, and reads a payee of that name', () => {
  @Enforce()
  class Row {
    @Field('string') payee!: string;
    @Field('date') day!: string;
  }
  const issues = issuesOf(() => parseCsv(Row, 'payee,day\nShell,\nTotal,2024-01-02\nTotal:,\n'));
  expect(issues.map(({ line, code, message }) => [line, code, message])).toEqual([
    [2, 'required', 'is required'],
    [4, 'required', expect.stringContaining('"skipFooter"')],
  ]);
});

describe('a number that its comma has cut, in a row whose last cell is blank', () => {
  const Row = defineSchema({ amount: Field('decimal') });
  const file = 'day,amount,memo\n1,5.00,\n2,1,234.50,\n';

  it('is malformed, unless extra cells are ignored', () => {
    expect(issuesOf(() => parseCsv(Row, file))).toMatchObject([{ line: 3, code: 'malformed' }]);
    expect(parseCsv(Row, file, { extraCells: 'ignore' })).toHaveLength(2);
  });

  it.each([
    ['the first row', '1,1,234.50,\n2,5.00,\n', [2]],
    ['the first two rows', '1,1,234.50,\n2,2,000,\n3,5.00,x\n', [2, 3]],
    ['rows that follow each other', '1,5.00,\n2,1,234.50,\n3,2,000,\n', [3, 4]],
    ['a row after one with text beyond the header', '1,1,234.50,x\n2,2,000,\n3,5.00,\n', [2, 3]],
  ])('is malformed in %s, also in a stream of single characters', async (_, rows, lines) => {
    const text = `day,amount,memo\n${rows}`;
    const issues = lines.map((line) => ({ line, code: 'malformed' }));
    expect(issuesOf(() => parseCsv(Row, text))).toMatchObject(issues);
    const streamed: unknown[] = [];
    const good = await collect(
      streamCsv(Row, [...text], { onInvalidRow: (found) => void streamed.push(...found) }),
    );
    expect([good, streamed]).toMatchObject([[{ amount: '5.00' }], issues]);
  });

  it('holds back no more than a megabyte of rows that are all in doubt', async () => {
    let given = 0;
    function* endless() {
      for (yield 'count,amount\n'; ; given++) yield `1,100,${' '.repeat(1000)}\n`;
    }
    const rows = streamCsv(Row, endless())[Symbol.asyncIterator]();
    expect((await rows.next()).value).toEqual({ amount: '100' });
    expect(given).toBeLessThan(1100);
    await rows.return?.();
  });

  it('is not seen where all rows end in a delimiter, or the cells are no such number', () => {
    expect(parseCsv(Row, 'count,amount\n1,100,\n2,234.50,\n')).toEqual([
      { amount: '100' },
      { amount: '234.50' },
    ]);
    expect(parseCsv(Row, 'count,amount\n1,5\n2,34.50,\n')).toHaveLength(2);
    expect(parseCsv(Row, 'count,amount\n"2","150.00",\n1,5\n')).toHaveLength(2);
  });
});

it('writes zero bytes only where their blank cell reads back', () => {
  const Row = defineSchema({ id: Field('integer'), data: Field('bytes') });
  const [rows, options] = [[{ id: 1, data: new Uint8Array() }], { blankAsEmpty: false }];
  expect(issuesOf(() => stringifyCsv(Row, rows))).toMatchObject([{ params: { option: 'blankAsEmpty' } }]);
  expect(parseCsv(Row, stringifyCsv(Row, rows, options), options)).toEqual(rows);
});

describe("blank cells in a child's columns, for a patch", () => {
  class Address {
    @Enforce() @Field('string') city!: string;
    @Field('string', { nullable: true }) street?: string | null;
    @Field('string') zip?: string;
    @Field('string', { writeOnly: true }) door?: string;
  }
  class Patient {
    @Field('integer') id?: number;
    @HasOne(() => Address, { nullable: true }) address?: Address | null;
  }
  class Row extends PartialType(Patient) {}
  const address = { city: 'Lyon', street: 'Rue Neuve', zip: '69001', door: '12' };
  const updated = (text: string) =>
    Morph.update(Morph.cast(Patient, { address }), parseCsv(Row, text)[0]).address;

  it('clear only their own fields where the file lacks the others', () => {
    expect(updated('id,address_street\n1,\n')).toEqual({ ...address, street: null });
    expect(brief(issuesOf(() => updated('id,address_zip\n1,\n')))).toEqual(['0.address_zip: not_nullable']);
  });

  it('remove the child where they are all that is written, or one is enforced', () => {
    expect(updated(stringifyCsv(Patient, [{ id: 1, address: null }]))).toBeNull();
    expect(updated('id,address_city\n1,\n')).toBeNull();
  });
});

describe('a row that a spreadsheet has put whole into quotes', () => {
  const Row = defineSchema({ name: Field('string'), amount: Field('decimal') });

  it.each(['name,amount\n"x,""1,50"""\n', 'name;note;amount\n"x;y;1,50"\n'])('is malformed in %j', (text) => {
    expect(brief(issuesOf(() => parseCsv(Row, text)))).toEqual(['0: malformed']);
    expect(parseCsv(Row, text, { quote: '"' })).toEqual([{ name: expect.stringContaining('1,50') }]);
  });

  it('is not seen in a short row with a comma in its cell', () =>
    expect(parseCsv(Row, 'name,amount\n"Smith, Ada"\n')).toEqual([{ name: 'Smith, Ada' }]));
});

it.each([
  ['date', '0000-00-00', {}, /"emptyValues"/],
  ['date', '00.00.0000', {}, /"emptyValues"/],
  ['datetime', '0000-00-00 00:00:00', {}, /"emptyValues"/],
  ['date', '00000000', { format: 'DDMMYYYY' }, /"emptyValues"/],
  ['date', '24/01/15', {}, /"dateOrder".*"format"/],
  ['date', 'Old balance', {}, /"skipFooter"/],
  ['datetime', '31/01/2024 10:00:00 CET', {}, /"format"/],
])('names the option that would read the %s %s', (type: any, cell, options, remedy) => {
  const Row = defineSchema({ day: Field(type, options) });
  expect(issuesOf(() => parseCsv(Row, `day\n${cell}\n`))[0].message).toMatch(remedy);
});

it('reads a fixed-width code of nothing but its zeros as 0, and writes that', () => {
  const Row = defineSchema({ code: Field('string', { width: 4, pad: '0', align: 'right' }) });
  const [rows, options] = [[{ code: '0' }, { code: '12' }], { format: 'fixed' } as const];
  expect(stringifyCsv(Row, rows, options)).toBe('0000\n0012\n');
  expect(parseCsv(Row, '0000\n0012\n', options)).toEqual(rows);
});
