import { wrongType } from '../issues/problem';
import { isObject, isPlainObject, tagOf } from '../values/objects';
import { compareNatively, scalar, type ScalarType } from './contract';
import { isOverlongNumber, MAX_DIGITS, numericText, TOO_MANY_DIGITS } from './numbers';

const NOT_A_DECIMAL = wrongType('decimal', 'a decimal number');
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;

const SCIENTIFIC = /^(-?)(\d)(?:\.(\d+))?e([+-]?\d+)$/i;

/** Very large and very small amounts print with an exponent. */
function withoutExponent(amount: unknown): unknown {
  const text = String(amount);
  const match = SCIENTIFIC.exec(numericText(text));
  if (!match) return castDecimal(text);
  const [, sign, first, rest = '', exponent] = match;
  const [digits, shift] = [first + rest, Number(exponent)];
  if (Math.abs(shift) > MAX_DIGITS) return TOO_MANY_DIGITS;
  if (shift < 0) return castDecimal(`${sign}0.${'0'.repeat(-shift - 1)}${digits}`);
  return castDecimal(
    `${sign}${digits.slice(0, shift + 1).padEnd(shift + 1, '0')}.${digits.slice(shift + 1)}`,
  );
}

/** An amount of decimal.js, big.js or bignumber.js, which Prisma's Decimal is too, or MongoDB's Decimal128. */
export function isDecimalObject(value: unknown): boolean {
  if (!isObject(value) || tagOf(value) === 'Number') return false;
  return typeof value.toFixed === 'function' || (value._bsontype === 'Decimal128' && !isPlainObject(value));
}

function castDecimal(raw: unknown): unknown {
  if (typeof raw === 'number' || isDecimalObject(raw)) return withoutExponent(raw);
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
  // A driver may give a number or an object of its own.
  const isAmount = typeof value === 'number' || isDecimalObject(value);
  const match = DECIMAL.exec(numericText(isAmount ? castDecimal(value) : value));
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
  alsoHolds: isDecimalObject,
  // An ORM row may hold a number or an object that prints as one.
  dumper: () => (value) =>
    typeof value === 'string' || isPlainObject(value) ? castDecimal(value) : withoutExponent(value),
  fingerprint: shortestSpelling,
  compare(left: string, right: string) {
    const places = Math.max(left.length, right.length);
    return compareNatively(scaled(left, places), scaled(right, places));
  },
  jsonSchema: () => ({ type: 'string', pattern: '^[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)$' }),
});
