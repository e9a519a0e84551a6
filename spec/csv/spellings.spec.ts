import { defineSchema, Field, type Issue, oneOf } from 'class-morph';
import { type CsvOptions, parseCsv } from 'class-morph/csv';
import fc from 'fast-check';

/** The value of each cell, or its issue's code and the option that it names. */
function read(type: any, cells: string[], options: CsvOptions<any, never> = {}): unknown[] {
  const results: unknown[] = [];
  const Row = defineSchema({ value: Field(type, { validate: (value) => void results.push(value) }) });
  const onInvalidRow = ([{ code, params, message }]: Issue[]) => {
    if (params.option) expect(message).toContain(`"${params.option}"`);
    results.push([code, params.option].join(' ').trim());
  };
  parseCsv(Row, ['value', ...cells.map((cell) => `"${cell}"`)].join('\n'), { ...options, onInvalidRow });
  return results;
}

const SEMICOLONS = { format: 'ssv' } as const;

describe('numbers', () => {
  it.each([
    ['3,3', 3.3],
    ['1.234,5', 1234.5],
    ['1,234.5', 1234.5],
    ['1 234,5', 1234.5],
    ['1\u202f234,567', 1234.567],
    ["1'234.5", 1234.5],
    ['1,234,567', 1234567],
    ['12,34,567.5', 1234567.5],
    ['0,123', 0.123],
    ['1234,567', 1234.567],
    ['1.234', 1.234],
    ['\u22122,5', -2.5],
    ['+.5', 0.5],
    ['1,234E+03', 1234],
  ])('reads %s', (cell, value) => {
    expect(read('number', [cell])).toEqual([value]);
  });

  it.each(['1,2,3', '1.234.5', '1,23.5', '12 34', '1,234 567', '(5)', '5-', '5 kg', '0x10', 'NaN', '.', '-'])(
    'refuses %s',
    (cell) => {
      expect(read('number', [cell])).toEqual(['invalid_type']);
    },
  );

  it('names the option for a number with two readings', () => {
    expect(read('number', ['1,234'])).toEqual(['ambiguous decimal']);
    expect(read('decimal', ['-1,234', '1.234'], SEMICOLONS)).toEqual([
      'ambiguous decimal',
      'ambiguous decimal',
    ]);
    expect(read('number', ['1.234'], SEMICOLONS)).toEqual(['ambiguous decimal']);
  });

  it('lets an earlier cell settle it, but not a later one', () => {
    expect(read('number', ['1,234', '3,3', '1,234', '1.234'], SEMICOLONS)).toEqual([
      'ambiguous decimal',
      3.3,
      1.234,
      1234,
    ]);
    expect(read('number', ['0.5', '1,234', '1.234'], SEMICOLONS)).toEqual([0.5, 1234, 1.234]);
  });

  it('settles nothing in a file with both marks, and speaks up if a settled reading proves doubtful', () => {
    expect(read('number', ['3,3', '1.5', '1.234'])).toEqual([3.3, 1.5, 'ambiguous decimal']);
    expect(read('number', ['1.234', '3,3'], { format: 'tsv' })).toEqual([1.234, 'ambiguous decimal']);
  });

  it('forgets what one file settled', () => {
    const Row = defineSchema({ value: Field('number') });
    expect(parseCsv(Row, 'value\n"3,3"')).toEqual([{ value: 3.3 }]);
    expect(() => parseCsv(Row, 'value\n"1,234"')).toThrow(/"decimal"/);
  });

  it('holds to a stated mark', () => {
    expect(read('number', ['1,234', '1.234', '1.5'], { decimal: ',' })).toEqual([
      1.234,
      1234,
      'invalid_type decimal',
    ]);
  });

  it('reads integers with a zero fraction or in groups', () => {
    expect(read('integer', ['1,234', '1,000', '12.0', '1 000', '12.5', '1e3', '-0'])).toEqual([
      1234,
      1000,
      12,
      1000,
      'invalid_type',
      'invalid_type',
      0,
    ]);
    expect(read('integer', ['1.234', '1.000', '12,00', '1.000'], SEMICOLONS)).toEqual([
      1234,
      'ambiguous decimal',
      12,
      1000,
    ]);
    expect(read('bigint', ['9.007.199.254.740.993,0'])).toEqual([9007199254740993n]);
  });

  it('does not take a round thousand among tabs for an integer with a zero fraction', () => {
    expect(read('integer', ['1.000', '950', '1.000.000', '2.000'], { format: 'tsv' })).toEqual([
      'ambiguous decimal',
      950,
      1_000_000,
      2000,
    ]);
    expect(read('integer', ['12.0', '1.000'], { format: 'tsv' })).toEqual([12, 1]);
  });

  it('lets only its own column turn a point into grouping among commas', () => {
    const Row = defineSchema({ price: Field('number'), latitude: Field('number') });
    expect(() => parseCsv(Row, 'price,latitude\n"3,50",52.520')).toThrow(/"decimal"/);
    expect(read('number', ['3,50', '52.520'])).toEqual([3.5, 52520]);
  });

  it('keeps the digits of a decimal', () => {
    expect(read('decimal', ['1.234,50', '7,00'])).toEqual(['1234.50', '7.00']);
  });

  it('rounds as Number does', () => {
    const digits = fc.stringMatching(/^-?\d{1,9}\.\d{1,9}$/);
    const property = fc.property(fc.array(digits, { maxLength: 50 }), (cells) => {
      expect(read('number', cells)).toEqual(cells.map(Number));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('dates', () => {
  it.each([
    '2012-01-31',
    '2012/01/31',
    '2012-1-31',
    '31.01.2012',
    '31. 1. 2012',
    '31 Jan 2012',
    '31-JAN-2012',
    'Jan 31, 2012',
    'January 31 2012',
    '31/01/2012',
    '1/31/2012',
  ])('reads %s', (cell) => {
    expect(read('date', [cell])).toEqual(['2012-01-31']);
  });

  it.each(['30.02.2012', '01.31.2012', '1/2/12', '40939', 'room 1', '31 Jan 2012 25:00'])(
    'refuses %s',
    (cell) => {
      expect(read('date', [cell])).toEqual(['invalid_type']);
    },
  );

  it('names the option where day and month could swap, and the other rows conflict', () => {
    expect(read('date', ['31/01/2012', '1/31/2012', '01/02/2012', '02/02/2012', '01.02.2012'])).toEqual([
      '2012-01-31',
      '2012-01-31',
      'ambiguous dateOrder',
      '2012-02-02',
      '2012-02-01',
    ]);
  });

  it('holds to a stated order', () => {
    expect(read('date', ['01/02/2012', '31/01/2012'], { dateOrder: 'mdy' })).toEqual([
      '2012-01-02',
      'invalid_type',
    ]);
    expect(read('date', ['01/02/2012'], { dateOrder: 'dmy' })).toEqual(['2012-02-01']);
  });

  it.each([
    '31.01.2012 21:05',
    'Jan 31, 2012, 9:05 PM',
    '2012/01/31 23:05:00 +02:00',
    '2012-01-31 21:05:00 UTC',
  ])('reads the time in %s', (cell) => {
    expect(read('datetime', [cell])).toEqual([new Date('2012-01-31T21:05:00Z')]);
  });

  it('reads a twelve-hour clock', () => {
    expect(read('time', ['12:30 am', '12:30 PM', '13:00 pm'])).toEqual([
      '00:30:00',
      '12:30:00',
      'invalid_type',
    ]);
  });
});

describe('oneOf', () => {
  it('matches in any case when that is unambiguous', () => {
    expect(read(oneOf(['mb', 'MB', 'Gö', 2]), ['MB', 'Mb', 'gO\u0308', '2'])).toEqual([
      'MB',
      'not_one_of',
      'Gö',
      2,
    ]);
  });
});
