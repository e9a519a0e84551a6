import { DAY, epochDay, momentOf, timeOfDay } from './calendar';

const [PLUS, COMMA, HYPHEN, DOT, ZERO, COLON, SPACE] = [43, 44, 45, 46, 48, 58, 32];
const [UPPER_T, UPPER_Z, LOWER_T, LOWER_Z] = [84, 90, 116, 122];

/** Negative enough to spoil any sum it is part of, and an integer, which NaN is not. */
const NOT_DIGITS = -100_000;

function twoDigits(text: string, index: number): number {
  const tens = text.charCodeAt(index) - ZERO;
  const ones = text.charCodeAt(index + 1) - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

/** The offset in milliseconds of `Z`, `+02`, `+0200` or `+02:00`, which must end the text. */
function readOffset(text: string, index: number): number {
  const length = text.length - index;
  const sign = text.charCodeAt(index);
  if (length === 1) return sign === UPPER_Z || sign === LOWER_Z ? 0 : NaN;
  if (sign !== PLUS && sign !== HYPHEN) return NaN;
  if (length !== 3 && length !== 5 && !(length === 6 && text.charCodeAt(index + 3) === COLON)) return NaN;
  const offset = timeOfDay(
    twoDigits(text, index + 1),
    length === 3 ? 0 : twoDigits(text, text.length - 2),
    0,
  );
  return sign === PLUS ? offset : -offset;
}

function readTime(text: string): number {
  const { length } = text;
  const separator = text.charCodeAt(10);
  if (separator !== UPPER_T && separator !== SPACE && separator !== LOWER_T) return NaN;
  if (length < 16 || text.charCodeAt(13) !== COLON) return NaN;
  let index = 16;
  let second = 0;
  let millisecond = 0;
  if (length >= 19 && text.charCodeAt(16) === COLON) {
    second = twoDigits(text, 17);
    index = 19;
    if (length > 20 && (text.charCodeAt(19) === DOT || text.charCodeAt(19) === COMMA)) {
      for (let weight = 100; ++index < length; weight = (weight / 10) | 0) {
        const digit = text.charCodeAt(index) - ZERO;
        if (digit < 0 || digit > 9) break;
        millisecond += digit * weight;
      }
      if (index === 20) return NaN;
    }
  }
  const time = timeOfDay(twoDigits(text, 11), twoDigits(text, 14), second) + millisecond;
  return index === length ? time : time - readOffset(text, index);
}

/** Milliseconds since 1970, or NaN. Read by character code: this is the costliest step of a typical cast. */
export function readIso(text: string): number {
  if (text.length < 10 || text.charCodeAt(4) !== HYPHEN || text.charCodeAt(7) !== HYPHEN) return NaN;
  const day = epochDay(twoDigits(text, 0) * 100 + twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8));
  return text.length === 10 ? day * DAY : day * DAY + readTime(text);
}

function digit(value: number, weight: number): number {
  return ZERO + (((value / weight) | 0) % 10);
}

/** The same text as `toISOString`, in a fraction of its time. */
export function writeIso(epoch: number): string {
  const { year, month, day, hour, minute, second, millisecond } = momentOf(epoch);
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), HYPHEN,
    digit(month, 10), digit(month, 1), HYPHEN, digit(day, 10), digit(day, 1), UPPER_T,
    digit(hour, 10), digit(hour, 1), COLON, digit(minute, 10), digit(minute, 1), COLON,
    digit(second, 10), digit(second, 1), DOT, digit(millisecond, 100), digit(millisecond, 10), digit(millisecond, 1),
    UPPER_Z,
  );
}
