import { throwSchemaError } from '../../issues/schema-errors';
import { epochDay, epochOf, type Moment } from './calendar';

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

type Part = keyof Moment | 'clockHour' | 'afternoon' | 'weekday';
type Parts = Moment & Partial<Record<Part, number>>;

interface Token {
  readonly part: Part;
  /** Has no repetition without a bound, so a pattern cannot backtrack badly. */
  readonly expression: string;
  read(text: string): number;
  write(value: number): string;
}

function digits(part: Part, width: number, expression = width === 1 ? '\\d{1,2}' : `\\d{${width}}`): Token {
  return { part, expression, read: Number, write: (value) => String(value).padStart(width, '0') };
}

function words(part: Part, names: readonly string[], first: number, length?: number): Token {
  const shown = names.map((name) => name.slice(0, length));
  return {
    part,
    expression: shown.join('|'),
    read: (text) => shown.findIndex((name) => name.toLowerCase() === text.toLowerCase()) + first,
    write: (value) => shown[value - first],
  };
}

function offset(written: string): Token {
  const read = (text: string): number => {
    const [hours, minutes] = [Number(text.slice(1, 3)), Number(text.slice(3).replace(':', ''))];
    return hours > 23 || minutes > 59 ? NaN : (text[0] === '-' ? -1 : 1) * (hours * 60 + minutes);
  };
  return { part: 'offset', expression: 'Z|[+-]\\d\\d(?::?\\d\\d)?', read, write: () => written };
}

const TOKENS: Readonly<Record<string, Token>> = {
  YYYY: digits('year', 4),
  YY: {
    ...digits('year', 2),
    read: (text) => Number(text) + (Number(text) < 69 ? 2000 : 1900),
    write: (year) => String(year % 100).padStart(2, '0'),
  },
  MMMM: words('month', MONTHS, 1),
  MMM: words('month', MONTHS, 1, 3),
  MM: digits('month', 2),
  M: digits('month', 1),
  DD: digits('day', 2),
  D: digits('day', 1),
  dddd: words('weekday', WEEKDAYS, 0),
  ddd: words('weekday', WEEKDAYS, 0, 3),
  HH: digits('hour', 2),
  H: digits('hour', 1),
  hh: digits('clockHour', 2, '0[1-9]|1[0-2]'),
  h: digits('clockHour', 1, '1[0-2]|0?[1-9]'),
  mm: digits('minute', 2),
  m: digits('minute', 1),
  ss: digits('second', 2),
  s: digits('second', 1),
  // Further digits are cut, as in ISO text. The match is lazy, so that it takes none from a token after it.
  SSS: { ...digits('millisecond', 3, '\\d{3,9}?'), read: (text) => Number(text.slice(0, 3)) },
  A: words('afternoon', ['AM', 'PM'], 0),
  a: words('afternoon', ['am', 'pm'], 0),
  ZZ: offset('+0000'),
  Z: offset('+00:00'),
};

function tokenize(pattern: string): (Token | string)[] {
  return Array.from(pattern.matchAll(/\[([^[\]]*)\]|([A-SU-Za-z])\2*|[^]/g), ([text, quoted, letter]) => {
    if (!letter) return quoted ?? text;
    const known = Object.keys(TOKENS).join(' ');
    return (
      TOKENS[text] ??
      throwSchemaError(`format "${pattern}" has the unknown token "${text}". Use ${known}, or [text].`)
    );
  });
}

function checkParts(pattern: string, parts: readonly Part[], needed: readonly Part[]): void {
  const complain = (fault: string): never => throwSchemaError(`format "${pattern}" ${fault}.`);
  const named = parts.map((part): Part => (part === 'clockHour' ? 'hour' : part));
  for (const part of needed) if (!named.includes(part)) complain(`needs a token for the ${part}`);
  if (new Set(named).size < named.length) complain('names one part twice. MM is the month and mm the minute');
  if (parts.includes('clockHour') !== parts.includes('afternoon'))
    complain('needs h and A together, or H alone');
}

function weekdayOf({ year, month, day }: Moment): number {
  return (((epochDay(year, month, day) + 4) % 7) + 7) % 7;
}

export interface DatePattern {
  readonly hasOffset: boolean;
  /** The moment, if the whole text matches and names one that exists. */
  read(text: string): Moment | undefined;
  write(moment: Moment): string;
}

export function compilePattern(pattern: string, needed: readonly (keyof Moment)[]): DatePattern {
  const pieces = tokenize(pattern);
  const tokens = pieces.filter((piece) => typeof piece !== 'string');
  checkParts(
    pattern,
    tokens.map(({ part }) => part),
    needed,
  );
  const source = pieces.map((piece) =>
    typeof piece === 'string' ? piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : `(${piece.expression})`,
  );
  const expression = new RegExp(`^${source.join('')}$`, 'i');
  return {
    hasOffset: tokens.some(({ part }) => part === 'offset'),
    read(text) {
      const match = expression.exec(text);
      if (!match) return undefined;
      const parts: Parts = {
        year: 1970,
        month: 1,
        day: 1,
        hour: 0,
        minute: 0,
        second: 0,
        millisecond: 0,
        offset: 0,
      };
      tokens.forEach((token, index) => (parts[token.part] = token.read(match[index + 1])));
      if (parts.clockHour !== undefined) parts.hour = (parts.clockHour % 12) + (parts.afternoon ? 12 : 0);
      if (parts.weekday !== undefined && parts.weekday !== weekdayOf(parts)) return undefined;
      return Number.isNaN(epochOf(parts)) ? undefined : parts;
    },
    write(moment) {
      const { hour } = moment;
      const parts = {
        ...moment,
        clockHour: hour % 12 || 12,
        afternoon: Number(hour >= 12),
        weekday: weekdayOf(moment),
      };
      return pieces
        .map((piece) => (typeof piece === 'string' ? piece : piece.write(parts[piece.part])))
        .join('');
    },
  };
}
