import Big from 'big.js';
import { Field, Morph } from 'class-morph';
import Decimal from 'decimal.js';
import { castOne, dumpOne, holder } from '../support/fields';
import { brief } from '../support/issues';

describe.each([
  ['decimal.js', (text: string) => new Decimal(text)],
  ['big.js', (text: string) => new Big(text)],
])('a decimal field that is given an amount of %s', (_, amount) => {
  it.each([
    ['12345678901234567890.123456789', '12345678901234567890.123456789'],
    ['-1.5e-9', '-0.0000000015'],
    ['1.25e+22', '12500000000000000000000'],
    ['1.23456789012345678901234567e+22', '12345678901234567890123.4567'],
  ])('reads and writes %s with all its digits', (text, digits) => {
    expect([castOne('decimal', amount(text)), dumpOne('decimal', amount(text))]).toEqual([digits, digits]);
  });

  it('refuses an exponent that stands for too many digits', () => {
    expect(castOne('decimal', amount('1e900000'))).toBe('!too_large');
  });

  it('validates it by its rules, and sees no change in the same amount', () => {
    const row = Object.assign(new (holder(Field('decimal', { max: 10 })))(), { value: amount('7.5') });
    expect(Morph.validate(row)).toEqual([]);
    expect(Morph.changeset(row, { value: '7.50' }).diff()).toEqual([]);
    expect(brief(Morph.validate(Object.assign(row, { value: amount('10.01') })))).toEqual(['value: too_big']);
  });
});

it('a decimal field refuses what only looks like an amount', () => {
  for (const raw of [new Decimal(NaN), { toFixed: 1 }, { _bsontype: 'Decimal128', toString: 1 }, '1e3'])
    expect(castOne('decimal', raw)).toBe('!invalid_type');
});
