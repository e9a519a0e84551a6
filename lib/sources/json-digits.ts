import { endOfString } from './json';
import { type Dictionary, isObject } from '../values/objects';
import { MAX_DIGITS, MOST_EXACT_DIGITS, TOO_MANY_DIGITS } from '../types/numbers';

// JSON.parse keeps 17 digits of a number at most, and before Node 22 does not show its text. So the text is parsed a
// second time, with quotes around each number that lost something.

function isInNumber(character: string | undefined): boolean {
  return character !== undefined && '0123456789.eE+-'.includes(character);
}

/** For valid JSON, the same value with text in place of such numbers. `undefined` if it has none. */
export function withDigits(json: string): unknown {
  const next = /["\d-]/g;
  const pieces: string[] = [];
  let copied = 0;
  while (next.test(json)) {
    const start = next.lastIndex - 1;
    let end = start + 1;
    if (json[start] === '"') end = endOfString(json, start);
    else {
      while (isInNumber(json[end])) end++;
      const number = json.slice(start, end);
      if (number.length > MOST_EXACT_DIGITS || String(Number(number)) !== number) {
        pieces.push(`${json.slice(copied, start)}"${number}"`);
        copied = end;
      }
    }
    next.lastIndex = end;
  }
  return pieces.length > 0 ? JSON.parse(pieces.join('') + json.slice(copied)) : undefined;
}

/** A JSON number without its exponent, or a `Problem` if that would be too long. */
export function plainDigits(number: string, isWhole: boolean): unknown {
  const [mantissa, exponent = '0'] = number.toLowerCase().split('e');
  if (mantissa.length > MAX_DIGITS + 2 || Math.abs(Number(exponent)) > MAX_DIGITS) return TOO_MANY_DIGITS;
  const [whole, fraction = ''] = mantissa.replace('-', '').split('.');
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0');
  const [before, after] = [digits.slice(0, Math.max(point, 1)), digits.slice(Math.max(point, 1))];
  const sign = number.startsWith('-') && /[1-9]/.test(digits) ? '-' : '';
  const kept = isWhole && !/[1-9]/.test(after) ? '' : after;
  return sign + before.replace(/^0+(?=\d)/, '') + (kept && `.${kept}`);
}

const LONG_NUMBER = /\d{16}/;

/** Whether the text may have an integer that a number cannot hold. */
export function hasLongNumber(json: string): boolean {
  return LONG_NUMBER.test(json);
}

/** Whether parsed data has an integer that would be written with other digits than its twin from `withDigits` has. */
export function hasRoundedInteger(data: unknown, twin: unknown): boolean {
  // A list of work in place of recursion, since the depth of the data is not checked yet.
  const pairs = [[data, twin]];
  for (const [value, written] of pairs) {
    if (isObject(value))
      for (const key of Object.keys(value)) pairs.push([value[key], (written as Dictionary)[key]]);
    else if (
      Number.isFinite(value) &&
      typeof written === 'string' &&
      /^-?\d{16,}$/.test(written) &&
      plainDigits(String(value), true) !== written
    )
      return true;
  }
  return false;
}
