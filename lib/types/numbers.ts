import { js } from '../codegen/code';
import { Problem, wrongType } from '../issues/problem';
import { compareNatively, scalar, type ScalarType } from './contract';

/** Parsing longer digit strings takes more than linear time. */
export const MAX_DIGITS = 4096;
export const TOO_MANY_DIGITS = new Problem('too_large', `must have at most ${MAX_DIGITS} digits`, {
  maxDigits: MAX_DIGITS,
});

const NOT_AN_INTEGER = wrongType('integer', 'an integer');
const NOT_A_NUMBER = wrongType('number', 'a number');
const NOT_A_BIGINT = wrongType('bigint', 'an integer, as text if it is large');
const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

function castInteger(raw: unknown): unknown {
  return Number.isSafeInteger(raw) ? raw : NOT_AN_INTEGER;
}

function coerceInteger(raw: unknown): unknown {
  // Adding zero turns "-0" into 0.
  return castInteger(typeof raw === 'string' && INTEGER.test(raw.trim()) ? Number(raw) + 0 : raw);
}

function castNumber(raw: unknown): unknown {
  return Number.isFinite(raw) ? raw : NOT_A_NUMBER;
}

function coerceNumber(raw: unknown): unknown {
  return castNumber(typeof raw === 'string' && NUMBER.test(raw.trim()) ? Number(raw) : raw);
}

function castBigint(raw: unknown): unknown {
  if (typeof raw === 'bigint') return raw;
  if (typeof raw === 'number') return Number.isSafeInteger(raw) ? BigInt(raw) : NOT_A_BIGINT;
  const text = typeof raw === 'string' ? raw.trim() : '';
  if (!INTEGER.test(text)) return NOT_A_BIGINT;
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
  dumper: () => String,
  compare: compareNatively,
  jsonSchema: () => ({ type: 'string', pattern: '^[+-]?\\d+$' }),
});
