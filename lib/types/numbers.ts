import { js } from '../codegen/code';
import { Problem, wrongType } from '../issues/problem';
import { compareNatively, scalar, type ScalarType } from './contract';

/** Parsing longer digit strings takes more than linear time. */
export const MAX_DIGITS = 4096;
export const TOO_MANY_DIGITS = new Problem('too_large', `must have at most ${MAX_DIGITS} digits`, {
  maxDigits: MAX_DIGITS,
});

/**
 * Trimmed text that is short enough to be a number, else nothing. Once a program has many regular
 * expressions V8 stops optimising them, and even `\d+` then overflows its stack on millions of digits.
 */
export function numericText(raw: unknown): string {
  const text = typeof raw === 'string' ? raw.trim() : '';
  return text.length > MAX_DIGITS + 2 ? '' : text;
}

export function isOverlongNumber(raw: unknown): boolean {
  return (
    typeof raw === 'string' &&
    raw.length > MAX_DIGITS &&
    raw.trim().length > MAX_DIGITS + 2 &&
    !/[^\d.+-]/.test(raw.trim())
  );
}

const NOT_AN_INTEGER = wrongType('integer', 'an integer');
const INEXACT_INTEGER = wrongType(
  'integer',
  `an integer within ±${Number.MAX_SAFE_INTEGER}, since only a bigint holds more`,
);
const NOT_A_NUMBER = wrongType('number', 'a number');
const NOT_A_BIGINT = wrongType('bigint', 'an integer, as text if it is large');
const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Up to here the digits and their power of ten are exact, so dividing them rounds as `Number` does. */
export const MOST_EXACT_DIGITS = 15;

/**
 * Short text of digits with at most one point, or NaN. Two exact operands make one correctly rounded
 * division, so this is what `Number` gives, in a fraction of the time.
 */
function readPlain(text: string, pointAllowed: boolean): number {
  if (text.length === 0 || text.length > MOST_EXACT_DIGITS) return NaN;
  let value = 0;
  let scale = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      scale *= 10;
    } else if (digit === -2 && pointAllowed && scale === 0 && index > 0) scale = 1;
    else return NaN;
  }
  return scale === 0 ? value : value / scale;
}

function castInteger(raw: unknown): unknown {
  if (Number.isSafeInteger(raw)) return raw;
  return Number.isInteger(raw) ? INEXACT_INTEGER : NOT_AN_INTEGER;
}

function coerceInteger(raw: unknown): unknown {
  if (typeof raw !== 'string') return castInteger(raw);
  const plain = readPlain(raw, false);
  // Adding zero turns "-0" into 0.
  return plain >= 0 ? plain : castInteger(INTEGER.test(numericText(raw)) && Number(raw) + 0);
}

function castNumber(raw: unknown): unknown {
  return Number.isFinite(raw) ? raw : NOT_A_NUMBER;
}

function coerceNumber(raw: unknown): unknown {
  if (typeof raw !== 'string') return castNumber(raw);
  const plain = readPlain(raw, true);
  return plain >= 0 ? plain : castNumber(NUMBER.test(numericText(raw)) && Number(raw));
}

function castBigint(raw: unknown): unknown {
  if (typeof raw === 'bigint') return raw;
  if (typeof raw === 'number') return Number.isSafeInteger(raw) ? BigInt(raw) : NOT_A_BIGINT;
  const text = numericText(raw);
  if (!INTEGER.test(text)) return isOverlongNumber(raw) ? TOO_MANY_DIGITS : NOT_A_BIGINT;
  return text.length - (text[0] < '0' ? 1 : 0) > MAX_DIGITS ? TOO_MANY_DIGITS : BigInt(text);
}

export const integerType: ScalarType = scalar({
  name: 'integer',
  holds: 'number',
  problem: NOT_AN_INTEGER,
  caster: ({ coerce }) => (coerce ? coerceInteger : castInteger),
  primitive: 'integer',
  guard: (value) => js`Number.isSafeInteger(${value})`,
  compare: compareNatively,
  jsonSchema: () => ({ type: 'integer' }),
});

export const numberType: ScalarType = scalar({
  name: 'number',
  holds: 'number',
  problem: NOT_A_NUMBER,
  caster: ({ coerce }) => (coerce ? coerceNumber : castNumber),
  primitive: 'number',
  guard: (value) => js`Number.isFinite(${value})`,
  compare: compareNatively,
  jsonSchema: () => ({ type: 'number' }),
});

export const bigintType: ScalarType = scalar({
  name: 'bigint',
  holds: 'bigint',
  problem: NOT_A_BIGINT,
  caster: () => castBigint,
  // A driver may give a Long, which prints as its digits.
  dumper: () => (value) =>
    typeof value !== 'object' || /^-?\d+$/.test(`${value as unknown as bigint}`)
      ? String(value)
      : NOT_A_BIGINT,
  // A driver may give text or a number.
  fingerprint(value) {
    const cast = castBigint(value);
    return cast instanceof Problem ? value : cast;
  },
  compare: compareNatively,
  jsonSchema: () => ({ type: 'string', pattern: '^[+-]?\\d+$' }),
});
