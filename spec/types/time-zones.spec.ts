import { Field, ListOf, Morph } from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { parseXml } from 'class-morph/xml';
import fc from 'fast-check';
import { castOne, dumpOne, holder } from '../support/fields';
import { brief, mistakeOf } from '../support/issues';

const BERLIN = { timeZone: 'Europe/Berlin' };

describe('timeZone', () => {
  it.each([
    ['2024-01-15 12:00', '2024-01-15T11:00:00.000Z'],
    ['2024-07-15T12:00:00.250', '2024-07-15T10:00:00.250Z'],
    ['2024-07-15', '2024-07-14T22:00:00.000Z'],
    ['2024-07-15T12:00Z', '2024-07-15T12:00:00.000Z'],
    ['2024-07-15T12:00-05', '2024-07-15T17:00:00.000Z'],
    // The clocks skip the first of these, and show the second twice.
    ['2024-03-31T02:30', '2024-03-31T01:30:00.000Z'],
    ['2024-10-27T02:30', '2024-10-27T00:30:00.000Z'],
    ['2024-10-27T03:00', '2024-10-27T02:00:00.000Z'],
  ])('reads %s in Berlin as %s', (text, instant) => {
    expect(castOne('datetime', text, BERLIN).toISOString()).toBe(instant);
    expect(castOne('datetime', text, {}, BERLIN).toISOString()).toBe(instant);
  });

  it("gives a Date's day in that zone, when it is read and when it is written", () => {
    // The tests run far east of UTC, so local midnight is still the day before there.
    const midnight = new Date(2023, 4, 6);
    expect(castOne('date', midnight)).toBe('2023-05-05');
    expect(castOne('date', midnight, { timeZone: 'local' })).toBe('2023-05-06');
    expect(dumpOne('date', midnight, { timeZone: 'local' })).toBe('2023-05-06');
    expect(dumpOne('date', new Date('2023-05-05T22:00Z'), { ...BERLIN, format: 'D.M.YYYY' })).toBe(
      '6.5.2023',
    );
    expect(castOne('date', '2023-05-05T23:00Z', BERLIN)).toBe('2023-05-05');
  });

  it('agrees with Date about local time, in every year since 1970', () => {
    fc.assert(
      fc.property(fc.date({ min: new Date(0), max: new Date('2100-01-01'), noInvalidDate: true }), (date) => {
        const clock = date.toISOString().slice(0, -1);
        for (const timeZone of ['local', 'Pacific/Chatham'])
          expect(castOne('datetime', clock, { timeZone })).toEqual(new Date(clock));
      }),
      { seed: 11, numRuns: 200 },
    );
  });

  it('writes a format without an offset in that zone, so that it reads back', () => {
    const at = new Date('2024-07-15T10:00Z');
    expect(dumpOne('datetime', at, { ...BERLIN, format: 'DD.MM.YYYY HH:mm' })).toBe('15.07.2024 12:00');
    expect(castOne('datetime', '15.07.2024 12:00', { ...BERLIN, format: 'DD.MM.YYYY HH:mm' })).toEqual(at);
    expect(dumpOne('datetime', at, { ...BERLIN, format: 'YYYY-MM-DD HH:mmZ' })).toBe(
      '2024-07-15 10:00+00:00',
    );
    expect(dumpOne('datetime', at, BERLIN)).toBe('2024-07-15T10:00:00.000Z');
    const unix = { timeZone: 'America/New_York', format: 'unix' };
    expect(castOne('date', dumpOne('date', '2024-07-15', unix), unix)).toBe('2024-07-15');
  });

  it("of a field wins over the call's, and holds for bounds, defaults and elements", () => {
    expect(castOne('datetime', '2024-01-15', BERLIN, { timeZone: 'Asia/Tokyo' }).getUTCHours()).toBe(23);
    expect(castOne('datetime', '2024-01-01T00:30', { ...BERLIN, min: '2024-01-01' })).toBeInstanceOf(Date);
    expect(castOne('datetime', undefined, { default: '2024-01-01' }, BERLIN).getUTCHours()).toBe(23);
    const { value } = Morph.with(BERLIN).cast(holder(ListOf('datetime')), { value: ['2024-01-01'] });
    expect(value).toEqual([new Date('2023-12-31T23:00Z')]);
  });

  it('acts in updates, CSV and XML, and shows in describe', () => {
    const Visit = holder(Field('datetime', { ...BERLIN, format: 'YYYY-MM-DD HH:mm' }));
    const [visit] = parseCsv(Visit, 'value\n2024-07-15 12:00\n');
    expect(visit.value).toEqual(new Date('2024-07-15T10:00Z'));
    expect(stringifyCsv(Visit, [visit])).toContain('2024-07-15 12:00');
    expect(parseXml(holder(Field('datetime')), '<a value="2024-07-15T12:00"/>', BERLIN).value).toEqual(
      visit.value,
    );
    expect(Morph.changeset(visit, { value: '2024-07-15 12:00' }).diff()).toEqual([]);
    const later = Morph.changeset(visit, { value: '2024-07-16 00:30' });
    expect(brief(later.validate('value', { min: '2024-07-16' }).issues)).toEqual([]);
    expect(Morph.describe(Visit).fields[0].timeZone).toBe('Europe/Berlin');
  });

  it('must be a zone, and on a date', () => {
    expect(mistakeOf(() => castOne('date', '', { timeZone: 'Berlin' }))).toContain('must be a time zone');
    expect(mistakeOf(() => castOne('date', '', {}, { timeZone: '' }))).toContain('must be a time zone');
    expect(mistakeOf(() => castOne('time', '', BERLIN))).toContain('does not fit type "time"');
  });
});
