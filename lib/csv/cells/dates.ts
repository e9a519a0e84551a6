import { Problem } from '../../issues/problem';
import type { CsvDialect } from '../../schema/options';
import type { Moment } from '../../types/dates/calendar';
import { readIso } from '../../types/dates/iso';
import { compilePattern } from '../../types/dates/pattern';

export type DateOrder = CsvDialect['dateOrder'];

const TWO_ORDERS = new Problem(
  'ambiguous',
  'could have the day or the month first. Say which in the "dateOrder" option',
  { option: 'dateOrder' },
);

/** No date is longer, and the limit keeps the patterns below from taking time. */
const LONGEST_DATE = 64;

const [DAY_FIRST, MONTH_FIRST, ...UNMISTAKABLE] = [
  'D M YYYY',
  'M D YYYY',
  'YYYY M D',
  'D MMM YYYY',
  'D MMMM YYYY',
  'MMM D YYYY',
  'MMMM D YYYY',
  'D MMM YY',
  'D MMMM YY',
  'MMM D YY',
  'MMMM D YY',
].map((pattern) => compilePattern(pattern, []));
/** Without a stated order, the two digits of the year could be any of the three. */
const SHORT_YEAR = { dmy: compilePattern('D M YY', []), mdy: compilePattern('M D YY', []) };
const ISO_DAY = compilePattern('YYYY-MM-DD', []);

const START_OF_TIME = /(?:,?\s+|T)(?=\d\d?:\d\d)/;
const CLOCK = /^(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?)\s*([ap]m)?\s*(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

function looksIso(text: string): boolean {
  return text[4] === '-' && text[7] === '-' && (text.length === 10 || text[10] === 'T');
}

function readDay(text: string, order: DateOrder, isStated: boolean): Moment | Problem | undefined {
  const words = text.replace(/[\s,./-]+/g, ' ');
  // Dates with dots have the day first wherever they are in use.
  const known = order ?? (text.includes('.') ? 'dmy' : undefined);
  const dayFirst = known === 'mdy' ? undefined : DAY_FIRST.read(words);
  const monthFirst = known === 'dmy' ? undefined : MONTH_FIRST.read(words);
  if (dayFirst && monthFirst && dayFirst.day !== monthFirst.day) return TWO_ORDERS;
  let moment = dayFirst ?? monthFirst;
  for (const pattern of UNMISTAKABLE) moment ??= pattern.read(words);
  return moment ?? (order && isStated ? SHORT_YEAR[order].read(words) : undefined);
}

const DAY_AND_MONTH = /^\s*(\d\d?)[\s,/-]+(\d\d?)[\s,/-]+\d{4}(?!\d)/;

/** The only order in which a cell is a date, or `'either'`. `undefined` if the order makes no difference to it. */
export function orderShownBy(cell: string | undefined): DateOrder | 'either' {
  const match =
    cell !== undefined && cell.length <= LONGEST_DATE && !looksIso(cell) && DAY_AND_MONTH.exec(cell);
  if (!match) return undefined;
  const [first, second] = [Number(match[1]), Number(match[2])];
  if (
    first === second ||
    Math.min(first, second) < 1 ||
    Math.min(first, second) > 12 ||
    Math.max(first, second) > 31
  )
    return undefined;
  return first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'either';
}

/** A time of day on the 24-hour clock. Other text is left for the type to refuse. */
export function respellTime(text: string): string {
  const match = text.length <= LONGEST_DATE && CLOCK.exec(text.trim());
  if (!match) return text;
  const [, written, rest, half, zone = ''] = match;
  const onClock = Number(written);
  if (half && (onClock < 1 || onClock > 12)) return text;
  const hour = half ? (onClock % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : onClock;
  return String(hour).padStart(2, '0') + rest.replace(',', '.') + zone.replace(/UTC|GMT/i, 'Z');
}

/** A date as people write it, with or without a time, in ISO 8601. `undefined` for other text. */
export function respellDate(
  text: string,
  stated: DateOrder,
  shown: DateOrder | Problem,
): string | Problem | undefined {
  if (shown instanceof Problem) return shown;
  if (
    (looksIso(text) && !text.startsWith('0000-00')) ||
    text.length > LONGEST_DATE ||
    !Number.isNaN(readIso(text))
  )
    return text;
  const [day, time, further] = text.trim().split(START_OF_TIME);
  const moment = further === undefined ? readDay(day, stated ?? shown, stated !== undefined) : undefined;
  if (moment === undefined || moment instanceof Problem) return moment;
  if (time === undefined) return ISO_DAY.write(moment);
  return CLOCK.test(time) ? `${ISO_DAY.write(moment)}T${respellTime(time)}` : undefined;
}
