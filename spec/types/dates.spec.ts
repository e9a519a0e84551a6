import { Field, Morph, MorphSchemaError } from 'class-morph';
import fc from 'fast-check';
import { castOne, dumpOne, holder } from '../support/fields';
import { mistakeOf } from '../support/issues';

const instants = fc.date({
  min: new Date('0000-01-01T00:00:00Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});

describe('ISO dates', () => {
  it("reads and writes every instant as the platform's own calendar does", () => {
    const Holder = holder(Field('datetime'));
    fc.assert(
      fc.property(instants, (value) => {
        const instance = Morph.cast(Holder, { value: value.toISOString() });
        expect(instance.value.getTime()).toBe(value.getTime());
        expect(Morph.dump(instance).value).toBe(value.toISOString());
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('knows every day of a leap year and of the years around it', () => {
    const Holder = holder(Field('date'));
    for (let time = Date.UTC(1999, 0, 1); time < Date.UTC(2002, 0, 1); time += 86_400_000) {
      expect(Morph.cast(Holder, { value: new Date(time) }).value).toBe(
        new Date(time).toISOString().slice(0, 10),
      );
    }
  });

  it('copies a Date', () => {
    const given = new Date(5);
    expect(castOne('datetime', given)).not.toBe(given);
  });
});

describe('format', () => {
  it.each([
    ['DD/MM/YYYY', '31/01/2012', '2012-01-31T00:00:00.000Z'],
    ['MMM D, YYYY HH:mm', 'Jan 5, 2012 09:30', '2012-01-05T09:30:00.000Z'],
    ['dddd, D MMMM YYYY [at] h:mm A', 'Thursday, 5 January 2012 at 12:30 AM', '2012-01-05T00:30:00.000Z'],
    ['M/D/YY hh:mm:ss.SSS a', '1/5/69 01:02:03.004 pm', '1969-01-05T13:02:03.004Z'],
    ['YYYYMMDDTHHmmssZZ', '20120105T093000+0000', '2012-01-05T09:30:00.000Z'],
    ['unix', 1557933565, '2019-05-15T15:19:25.000Z'],
    ['unix', 1.5, '1970-01-01T00:00:01.500Z'],
    ['unix-ms', 1557933565123, '2019-05-15T15:19:25.123Z'],
    ['rfc2822', 'Wed, 15 May 2019 15:19:25 GMT', '2019-05-15T15:19:25.000Z'],
    ['iso', '2019-05-15T15:19:25.000Z', '2019-05-15T15:19:25.000Z'],
  ])('%s reads and writes %p', (format, written, iso) => {
    expect(castOne('datetime', written, { format })).toEqual(new Date(iso));
    expect(dumpOne('datetime', new Date(iso), { format })).toBe(written);
  });

  it.each([
    ['rfc2822', '15 May 2019 11:19 EDT', '2019-05-15T15:19:00Z'],
    ['rfc2822', 'Wed,  15 May 2019 17:19:25 +0200 (CEST)', '2019-05-15T15:19:25Z'],
    ['unix', ' 1557933565 ', '2019-05-15T15:19:25Z'],
    ['D MMM YYYY HH:mm Z', '5 JAN 2012 09:30 -01:30', '2012-01-05T11:00:00Z'],
  ])('%s also reads %p', (format, written, iso) => {
    expect(castOne('datetime', written, { format })).toEqual(new Date(iso));
  });

  it.each([
    ['DD/MM/YYYY', '30/02/2012'],
    ['DD/MM/YYYY', '2012-01-31'],
    ['DD.MM.YYYY', '31x01x2012'],
    ['ddd D MMM YYYY', 'Mon 5 Jan 2012'],
    ['unix', 1557933565123],
    ['unix', '0x10'],
    ['rfc2822', '15 May 2019 15:19:25'],
  ])('%s refuses %p', (format, written) => {
    expect(castOne('datetime', written, { format })).toBe('!invalid_type');
  });

  it('tries a list in turn and writes with the first', () => {
    const format = ['DD.MM.YYYY', 'iso', 'unix'];
    expect(['31.01.2012', '2012-01-31', 1328000000].map((raw) => castOne('date', raw, { format }))).toEqual(
      Array(3).fill('2012-01-31'),
    );
    expect(dumpOne('date', '2012-01-31', { format })).toBe('31.01.2012');
  });

  it('keeps the day as written, whatever the offset', () => {
    expect(castOne('date', '31 Jan 2012 23:00 -0800', { format: 'rfc2822' })).toBe('2012-01-31');
  });

  it.each([
    ['yyyy-MM-dd', 'unknown token "yyyy"'],
    ['YYYY-mm-DD HH:mm', 'twice'],
    ['DD/MM', 'needs a token for the year'],
    ['YYYY hh:mm', 'h and A together'],
  ])('refuses the pattern %s', (format, reason) => {
    expect(mistakeOf(() => castOne('date', undefined, { format }))).toContain(reason);
  });

  it('ends any pattern and any text in a value, an issue or a schema error', () => {
    const pieces = [
      'YYYY',
      'YY',
      'MM',
      'M',
      'MMM',
      'DD',
      'D',
      'HH',
      'h',
      'A',
      'mm',
      'SSS',
      'Z',
      'ddd',
      '[',
      ']',
      '(',
      '\\',
      '*',
      '-',
      ' ',
      'T',
      'q',
    ];
    const patterns = fc
      .array(fc.constantFrom(...pieces), { maxLength: 6 })
      .map((parts) => `YYYY-${parts.join('')}`);
    const outcomes = new Set<string>();
    fc.assert(
      fc.property(patterns, fc.string(), instants, (format, text, instant) => {
        try {
          for (const raw of [`x${text}`, dumpOne('datetime', instant, { format })]) {
            const value = castOne('datetime', raw, { format });
            outcomes.add(value instanceof Date && !Number.isNaN(value.getTime()) ? 'date' : value);
          }
        } catch (error) {
          outcomes.add(error instanceof MorphSchemaError ? 'mistake' : String(error));
        }
      }),
      { seed: 2, numRuns: 600 },
    );
    expect([...outcomes].sort()).toEqual(['!invalid_type', 'date', 'mistake']);
  });
});
