import { DAY, epochDay, momentOf, timeOfDay } from './calendar';

const [PLUS, COMMA, HYPHEN, DOT, ZERO, COLON, SPACE] = [43, 44, 45, 46, 48, 58, 32];
const [UPPER_T, UPPER_Z, LOWER_T, LOWER_Z] = [84, 90, 116, 122];

/** Negative enough to spoil any sum it is part of, and an integer, which NaN is not. */
const NOT_DIGITS = -100_000;
const DIGITS = Int32Array.from({ length: 128 }, (_, code) =>
  code >= ZERO && code <= ZERO + 9 ? code - ZERO : NOT_DIGITS,
);

/** Small enough that V8 always inlines it. */
function digitAt(text: string, index: number): number {
  return DIGITS[text.charCodeAt(index)] ?? NOT_DIGITS;
}

/** The offset in milliseconds of `Z`, `+02`, `+0200` or `+02:00`, which must end the text. */
function readOffset(text: string, index: number): number {
  const length = text.length - index;
  const sign = text.charCodeAt(index);
  if (length === 1) return sign === UPPER_Z || sign === LOWER_Z ? 0 : NaN;
  if (sign !== PLUS && sign !== HYPHEN) return NaN;
  if (length !== 3 && length !== 5 && !(length === 6 && text.charCodeAt(index + 3) === COLON)) return NaN;
  const offset = timeOfDay(
    digitAt(text, index + 1) * 10 + digitAt(text, index + 2),
    length === 3 ? 0 : digitAt(text, text.length - 2) * 10 + digitAt(text, text.length - 1),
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
    second = digitAt(text, 17) * 10 + digitAt(text, 18);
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
  const time =
    timeOfDay(
      digitAt(text, 11) * 10 + digitAt(text, 12),
      digitAt(text, 14) * 10 + digitAt(text, 15),
      second,
    ) + millisecond;
  return index === length ? time : time - readOffset(text, index);
}

/** Milliseconds since 1970, or NaN. Read by character code: this is the costliest step of a typical cast. */
export function readIso(text: string): number {
  if (text.length < 10 || text.charCodeAt(4) !== HYPHEN || text.charCodeAt(7) !== HYPHEN) return NaN;
  const day = epochDay(
    digitAt(text, 0) * 1000 + digitAt(text, 1) * 100 + digitAt(text, 2) * 10 + digitAt(text, 3),
    digitAt(text, 5) * 10 + digitAt(text, 6),
    digitAt(text, 8) * 10 + digitAt(text, 9),
  );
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
