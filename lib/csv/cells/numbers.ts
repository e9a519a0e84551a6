import type { Problem } from '../../issues/problem';
import { MAX_DIGITS, MOST_EXACT_DIGITS } from '../../types/numbers';
import { type DecimalMarks, type Mark, TWO_READINGS } from './decimal-marks';

const [COMMA, HYPHEN, DOT, ZERO] = [44, 45, 46, 48];
/** Room for the most digits that any type takes, in groups. */
const LONGEST_SPELLING = 2 * MAX_DIGITS;

const SPELLING = /^([+\u2212-]?)([\d.,'\u2019 \u00a0\u2009\u202f]+)(e[+-]?\d+)?$/i;
const DIGITS = /^\d*$/;
const IN_THOUSANDS = /^[1-9]\d{0,2}(\D)\d{3}(?:\1\d{3})*$/;
const IN_LAKHS = /^[1-9]\d?(?:,\d\d)+,\d{3}$/;

/** The digits with a point and no grouping, if they make a number with this decimal mark. */
function readWith(mark: Mark, digits: string, mayGroup: boolean): string | undefined {
  const [whole, fraction, further] = digits.split(mark);
  if (further !== undefined || !DIGITS.test(fraction ?? '') || !(whole || fraction)) return undefined;
  if (!DIGITS.test(whole) && !(mayGroup && (IN_THOUSANDS.test(whole) || IN_LAKHS.test(whole))))
    return undefined;
  return whole.replace(/\D/g, '') + (fraction === undefined ? '' : `.${fraction}`);
}

function markFor(
  digits: string,
  isWhole: boolean,
  marks: DecimalMarks,
  usual: Mark | 'none' | undefined,
): Mark | undefined {
  const separator = digits.includes('.') ? '.' : ',';
  const isRound = digits.endsWith('000');
  return isWhole && (!usual || (usual === 'none' && !isRound))
    ? marks.decideWhole(separator, isRound)
    : marks.decide(separator, usual);
}

export function withoutZeroFraction(text: string): string {
  return text.replace(/(?<=\d)\.0+$/, '');
}

/** A number as people write it, in the spelling that the types take. `undefined` for other text. */
export function respell(
  text: string,
  isWhole: boolean,
  marks: DecimalMarks,
  usual?: Mark | 'none',
): string | Problem | undefined {
  const match = text.length <= LONGEST_SPELLING && SPELLING.exec(text.trim());
  if (!match) return undefined;
  const [, sign, digits, exponent = ''] = match;
  const [byDot, byComma] = [readWith('.', digits, !exponent), readWith(',', digits, !exponent)];
  let plain = byDot ?? byComma;
  if (plain === undefined) return undefined;
  if (byDot === undefined || byComma === undefined) {
    const objection = marks.witness(byDot === undefined ? ',' : '.');
    if (objection) return objection;
  } else if (byDot !== byComma) {
    const mark = markFor(digits, isWhole, marks, usual);
    if (!mark) return TWO_READINGS;
    plain = mark === '.' ? byDot : byComma;
  }
  if (isWhole) plain = withoutZeroFraction(plain);
  // Only a decimal is written with "E0", which keeps its digits and tells its mark.
  return (sign === '\u2212' ? '-' : sign) + plain + (exponent === 'E0' && !isWhole ? '' : exponent);
}

/** `respell` for the types that hold a JavaScript number. It works out the usual short ones in a single pass. */
export function readNumber(
  text: string,
  isWhole: boolean,
  marks: DecimalMarks,
): number | string | Problem | undefined {
  const { length } = text;
  const first = text.charCodeAt(0) === HYPHEN ? 1 : 0;
  if (length === first || length - first > MOST_EXACT_DIGITS) return respell(text, isWhole, marks);
  let value = 0;
  let markAt = -1;
  let scale = 1;
  for (let index = first; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) {
      value = value * 10 + (code - ZERO);
      if (markAt >= 0) scale *= 10;
    } else if ((code === DOT || code === COMMA) && markAt < 0 && index > first && !isWhole) markAt = index;
    else return respell(text, isWhole, marks);
  }
  if (first === 1 && value === 0) return respell(text, isWhole, marks);
  if (markAt < 0) return first === 1 ? -value : value;
  const mark = text.charCodeAt(markAt) === DOT ? '.' : ',';
  if (scale === 1000 && markAt - first <= 3 && text.charCodeAt(first) !== ZERO) {
    if (marks.decide(mark) !== mark) return respell(text, isWhole, marks);
  } else {
    const objection = marks.witness(mark);
    if (objection) return objection;
  }
  return (first === 1 ? -value : value) / scale;
}

const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const LOOKS_GROUPED = /^-?[1-9]\d{0,2}\.\d{3}$/;

export function isPlainNumber(text: string): boolean {
  return PLAIN_NUMBER.test(text);
}

/** How the numbers of one file are written. */
export interface NumberStyle {
  readonly mark: Mark;
  /** A reader without options could take the mark for a thousands separator. */
  readonly doubtful: boolean;
}

/** Writes a plain number so that it has one reading. A zero at the end does that, unless the digits matter. */
export function writeNumber(text: string, keepsDigits: boolean, { mark, doubtful }: NumberStyle): string {
  const clear = doubtful && LOOKS_GROUPED.test(text) ? text + (keepsDigits ? 'E0' : '0') : text;
  return mark === '.' ? clear : clear.replace('.', mark);
}
