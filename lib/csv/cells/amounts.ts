import { Problem } from '../../issues/problem';
import type { Mark } from './decimal-marks';
import { respell } from './numbers';
import type { Spelling } from './read-cell';

// Numbers with something around them: a currency, a percent sign, or an accountant's minus.

const LONGEST_AMOUNT = 128;
const CURRENCY = String.raw`[A-Z]{0,3}\p{Sc}|[A-Z]{3}`;
const AMOUNT = new RegExp(
  String.raw`^(?<open>[(+\u2212-]?)\s*(?<before>${CURRENCY})?\s*(?<inner>[(+\u2212-]?)\s*(?<digits>[\d.,](?:[\d.,'\u2019\s]*\d)?)` +
    String.raw`\s*(?<close>[)\u2212-]?)\s*(?<after>${CURRENCY}|%)?\s*(?<end>[)\u2212-]?)$`,
  'u',
);
const SAME_CURRENCY: Readonly<Record<string, string | undefined>> = { '€': 'EUR', '£': 'GBP', US$: 'USD' };

const WHICH_PERCENT = new Problem(
  'ambiguous',
  `could be a fraction or points. Set the "percent" option to 'fraction' or 'points'`,
  { option: 'percent' },
);
const OTHER_CURRENCY = new Problem(
  'ambiguous',
  'has another currency than earlier cells of its column. Read them with the field\'s "parse" option',
  { option: 'parse' },
);

let codes: ReadonlySet<string> | undefined;

function isCurrency(text: string): boolean {
  return !/^[A-Z]+$/.test(text) || (codes ??= new Set(Intl.supportedValuesOf('currency'))).has(text);
}

/** Those that are written with a decimal point wherever they are at home, or that have three decimals. */
const WITH_POINT =
  /^(?:(?:US|C|CA|A|AU|NZ|HK)?[$£₹]|USD|GBP|CAD|AUD|NZD|HKD|INR|BHD|IQD|JOD|KWD|LYD|OMR|TND)$/;

/** The decimal mark that a currency suggests for `1.234` or `1,234`. The euro's symbol stands in front with either mark. */
function markBeside(
  before: string | undefined,
  after: string | undefined,
  digits: string,
): Mark | 'none' | undefined {
  const currency = before ?? after;
  if (!currency || currency === '%') return undefined;
  const isSymbol = /\p{Sc}/u.test(currency);
  if (!digits.includes('.')) {
    if (!isSymbol) return undefined;
    return before && (WITH_POINT.test(before) || before === '¥') ? '.' : 'none';
  }
  if (WITH_POINT.test(currency)) return isSymbol && after ? 'none' : undefined;
  return after && (isSymbol || after === 'EUR') ? ',' : 'none';
}

function hundredthOf(plain: string): string {
  const [whole, fraction = ''] = plain.split('.');
  const digits = whole.padStart(3, '0');
  return `${digits.slice(0, -2)}.${digits.slice(-2)}${fraction}`;
}

/** In the spelling that the types take. `undefined` for other text. */
export function respellAmount(
  text: string,
  isWhole: boolean,
  spelling: Spelling,
): string | Problem | undefined {
  const parts = text.length <= LONGEST_AMOUNT ? AMOUNT.exec(text.trim())?.groups : undefined;
  if (!parts) return undefined;
  const { open, inner, digits, close, end, before, after } = parts;
  const [signs, unit] = [`${open}${inner}_${close}${end}`.replace('\u2212', '-'), before ?? after];
  if (
    !/^(?:[+-]?_|\(_\)|_-)$/.test(signs) ||
    (before && after) ||
    (unit && unit !== '%' && !isCurrency(unit))
  )
    return undefined;
  // (5) may be a footnote, and 5- an open range.
  if (!unit && !/[.,]\d/.test(digits)) return undefined;
  const { dialect, marks, currencies, position } = spelling;
  if (unit === '%' && !dialect.percent) return WHICH_PERCENT;
  const currency = unit === '%' ? undefined : unit && (SAME_CURRENCY[unit] ?? unit);
  if (currency && (currencies[position] ??= currency) !== currency) return OTHER_CURRENCY;
  const isFraction = unit === '%' && dialect.percent === 'fraction';
  const plain = respell(digits, isWhole && !isFraction, marks, markBeside(before, after, digits));
  if (typeof plain !== 'string') return plain;
  return (/[(-]/.test(signs) ? '-' : '') + (isFraction ? hundredthOf(plain) : plain);
}
