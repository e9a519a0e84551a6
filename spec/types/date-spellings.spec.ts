import { Field, Morph } from 'class-morph';
import { parseCsv } from 'class-morph/csv';
import { castOne, dumpOne, holder } from '../support/fields';

describe('a datetime as real systems write it', () => {
  const SPELLINGS = [
    ['20230506T070000Z', '2023-05-06T07:00:00Z'],
    ['20230506T0700+0200', '2023-05-06T05:00:00Z'],
    ['20230506T070000.5', '2023-05-06T07:00:00.500Z'],
    ['2024-03-01 10:00:00.1234567 +01:00', '2024-03-01T09:00:00.123Z'],
    ['2024-03-01 10:00:00 UTC', '2024-03-01T10:00:00Z'],
    ['2024-03-01 10:00:00 +0100 CET', '2024-03-01T09:00:00Z'],
    ['2024-03-01T10:00+01:00[Europe/Paris]', '2024-03-01T09:00:00Z'],
    ['2024-03-01T10:00:00Z[UTC]', '2024-03-01T10:00:00Z'],
    ['2024-02-29T24:00:00Z', '2024-03-01T00:00:00Z'],
    ['20231231T2400+0100', '2023-12-31T23:00:00Z'],
    ['2016-12-31T23:59:60Z', '2016-12-31T23:59:59Z'],
    ['1990-12-31T15:59:60.5-08:00', '1990-12-31T23:59:59.500Z'],
  ];

  it.each(SPELLINGS)('%s is read, from a CSV cell too', (text, iso) => {
    expect(castOne('datetime', text)).toEqual(new Date(iso));
    expect(parseCsv(holder(Field('datetime')), `value\n${text}\n`)[0].value).toEqual(new Date(iso));
  });

  it.each([
    '20230230T070000Z',
    '20230506',
    '2023-02-29T24:00:00Z',
    '2023-01-31T24:00:00.001Z',
    '2023-01-31T24:01Z',
    '9999-12-31T24:00:00Z',
    '202305-06T07:00:00Z',
    '2023-05-06T07:0000Z',
    '2024-03-01T10:00:60Z',
    '2016-12-31T23:59:60+01:00',
    '2016-12-31T23:59:61Z',
    '2024-03-01 10:00:00 CET',
    '2024-03-01T10:00:00[Europe/Paris]',
    '2024-03-01 10:00:00 +25:00',
  ])('%s is refused', (text) => {
    expect([castOne('datetime', text), castOne('date', text)]).toEqual(['!invalid_type', '!invalid_type']);
  });

  it("is in the field's zone only if it states none", () => {
    const read = (text: string) => castOne('datetime', text, { timeZone: 'Europe/Berlin' }).toISOString();
    expect(['20240715T120000', '2024-07-15 12:00 UTC', '2017-01-01 00:59:60'].map(read)).toEqual([
      '2024-07-15T10:00:00.000Z',
      '2024-07-15T12:00:00.000Z',
      '2016-12-31T23:59:59.000Z',
    ]);
  });

  it('reads the end of a day as the start of the next, in each type and zone', () => {
    expect([
      castOne('date', '2024-03-30T24:00'),
      castOne('offsetDatetime', '2024-03-30T24:00:00.000+01:00'),
      castOne('datetime', '2024-03-31T24:00', { timeZone: 'Europe/Berlin' }).toISOString(),
    ]).toEqual(['2024-03-31', '2024-03-31T00:00:00.000+01:00', '2024-03-31T22:00:00.000Z']);
  });

  it('gives a date the day as written', () => {
    expect(castOne('date', '20230506T233000-0800')).toBe('2023-05-06');
  });
});

describe('a time', () => {
  it('may end in Z, but in no other offset', () => {
    expect(['10:00:00.5Z', '10:00+01:00'].map((text) => castOne('time', text))).toEqual([
      '10:00:00.500',
      '!invalid_type',
    ]);
  });
});

describe('rfc2822', () => {
  it.each([
    ['21 Nov 97 09:55:06 GMT', '1997-11-21T09:55:06Z'],
    ['1 Jan 49 00:00 UT', '2049-01-01T00:00:00Z'],
    ['1 Jan 50 00:00 EST', '1950-01-01T05:00:00Z'],
    ['1 Jan 103 00:00 A', '2003-01-01T00:00:00Z'],
    ['Fri, 21 Nov 1997 09(comment):   55  :  06 -0600', '1997-11-21T15:55:06Z'],
    ['Thu,\r\n 13\r\n  Feb\r\n 1969\r\n 23:32\r\n -0330 (Newfoundland Time)', '1969-02-14T03:02:00Z'],
    ['Fri ,21 Nov 1997 09:55 +0000 (a (nested \\)) one)', '1997-11-21T09:55:00Z'],
    ['31 Dec 2016 23:59:60 +0000', '2016-12-31T23:59:59Z'],
  ])('reads %j', (text, iso) => {
    expect(castOne('datetime', text, { format: 'rfc2822' })).toEqual(new Date(iso));
  });

  it.each([
    'Mon, 21 Nov 97 09:55 GMT',
    '21 Nov 97 09:55 CEST',
    '21 Nov 97 09:55 J',
    '21 Nov 97 09:55:60 GMT',
    '21 Nov 97 09:55 GMT (open',
  ])('refuses %j', (text) => {
    expect(castOne('datetime', text, { format: 'rfc2822' })).toBe('!invalid_type');
  });
});

describe('SSS in a pattern', () => {
  it('cuts further digits, and leaves a later token its own', () => {
    const expected = new Date('2024-03-01T10:00:00.123Z');
    expect(castOne('datetime', '01/03/2024 10:00:00.123987', { format: 'DD/MM/YYYY HH:mm:ss.SSS' })).toEqual(
      expected,
    );
    expect(castOne('datetime', '2024-03 10.12301', { format: 'YYYY-MM HH.SSSD' })).toEqual(expected);
  });
});

describe('offsetDatetime', () => {
  it.each([
    ['2024-03-01T10:00:00.123456789012+01:00', '2024-03-01T10:00:00.123456789012+01:00'],
    ['2024-03-01T10:00:00.500-00:00', '2024-03-01T10:00:00.500-00:00'],
    ['2016-12-31T23:59:60Z', '2016-12-31T23:59:60Z'],
    [' 2024-03-01t10:00z ', '2024-03-01T10:00:00Z'],
    ['2024-03-01 10:00:00,5-08', '2024-03-01T10:00:00.5-08:00'],
    [new Date(5), '1970-01-01T00:00:00.005Z'],
  ])('holds and writes %p as %s', (raw, held) => {
    expect(castOne('offsetDatetime', raw)).toBe(held);
    expect(dumpOne('offsetDatetime', held)).toBe(held);
  });

  it.each([
    '2024-03-01T10:00:00',
    '2024-03-01',
    '2023-02-30T10:00:00Z',
    '2024-03-01T10:00:60Z',
    5,
    new Date(NaN),
  ])('refuses %p', (raw) => {
    expect(castOne('offsetDatetime', raw)).toBe('!invalid_type');
  });

  it('orders by the instant, to the last digit', () => {
    const rising = [
      '0000-01-01T00:00:00+23:59',
      '1969-12-31T23:59:59Z',
      '2017-01-01T00:59:50+01:00',
      '2016-12-31T23:59:59.9999Z',
      '2016-12-31T23:59:59.99991Z',
      '2016-12-31T23:59:60Z',
      '2016-12-31T19:00:00-05:00',
      '9999-12-31T23:59:59-23:59',
    ];
    rising.forEach((min, limit) => {
      expect(rising.map((text) => castOne('offsetDatetime', text, { min }))).toEqual(
        rising.map((text, index) => (index < limit ? '!too_small' : text)),
      );
    });
    expect(castOne('offsetDatetime', '1970-01-01T00:00:01Z', { max: new Date(0) })).toBe('!too_big');
  });

  it('is changed by another instant, not by another offset', () => {
    const instance = Morph.cast(holder(Field('offsetDatetime')), { value: '2024-03-01T10:00:00+01:00' });
    expect(Morph.update(instance, { value: '2024-03-01T09:00:00.000Z' }).value).toBe(
      '2024-03-01T10:00:00+01:00',
    );
    expect(Morph.update(instance, { value: '2024-03-01T09:00:00.0001Z' }).value).toBe(
      '2024-03-01T09:00:00.0001Z',
    );
  });
});
