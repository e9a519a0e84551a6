import { wrongType } from '../issues/problem';
import { isPlainObject } from '../values/objects';
import { compareNatively, scalar, type ScalarType } from './contract';
import { isOverlongNumber, MAX_DIGITS, numericText, TOO_MANY_DIGITS } from './numbers';

const NOT_A_DECIMAL = wrongType('decimal', 'a decimal number');
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;

/** `String` writes very large and very small numbers with an exponent. */
function withoutExponent(value: number): string {
  const [mantissa, exponent] = String(Math.abs(value)).split('e');
  const sign = value < 0 ? '-' : '';
  if (exponent === undefined) return sign + mantissa;
  const digits = mantissa.replace('.', '');
  const shift = Number(exponent);
  return sign + (shift < 0 ? `0.${'0'.repeat(-shift - 1)}${digits}` : digits.padEnd(shift + 1, '0'));
}

function castDecimal(raw: unknown): unknown {
  if (typeof raw === 'number') return Number.isFinite(raw) ? withoutExponent(raw) : NOT_A_DECIMAL;
  const match = DECIMAL.exec(numericText(raw));
  if (!match) return isOverlongNumber(raw) ? TOO_MANY_DIGITS : NOT_A_DECIMAL;
  const [, sign, whole, fraction = ''] = match;
  if ((whole.length || 1) + fraction.length > MAX_DIGITS) return TOO_MANY_DIGITS;
  return `${sign === '-' ? '-' : ''}${whole || '0'}${fraction && `.${fraction}`}`;
}

function scaled(value: string, places: number): bigint {
  const [whole, fraction = ''] = value.split('.');
  return BigInt(whole + fraction.padEnd(places, '0'));
}

/** One spelling for each amount, so that "7" sent for a stored "7.00" is no change. */
function shortestSpelling(value: unknown): unknown {
  const match = DECIMAL.exec(numericText(value));
  if (!match) return value;
  const [, sign, whole, fraction = ''] = match;
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  const digits = `${whole.replace(/^0+/, '')}.${fraction.slice(0, end)}`;
  return sign === '-' && digits !== '.' ? `-${digits}` : digits;
}

export const decimalType: ScalarType = scalar({
  name: 'decimal',
  holds: 'string',
  problem: NOT_A_DECIMAL,
  caster: () => castDecimal,
  // An ORM row may hold a number or a Decimal object here.
  dumper: () => (value) =>
    castDecimal(typeof value === 'number' || isPlainObject(value) ? value : String(value)),
  fingerprint: shortestSpelling,
  compare(left: string, right: string) {
    const places = Math.max(left.length, right.length);
    return compareNatively(scaled(left, places), scaled(right, places));
  },
  jsonSchema: () => ({ type: 'string', pattern: '^[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)$' }),
});
