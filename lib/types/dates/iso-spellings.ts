import { DAY, isWritable } from './calendar';
import { readIso, writeIso } from './iso';

/** A date and time taken apart, each part as RFC 3339 spells it. Nothing says yet that it exists. */
export interface IsoParts {
  /** `YYYY-MM-DDTHH:mm`. */
  readonly minute: string;
  readonly second: string;
  /** With its dot, or empty. */
  readonly fraction: string;
  /** `Z`, `+01:00`, or empty. */
  readonly offset: string;
}

const LONGEST = 128;

const DAY_PART = /(\d{4})(?:-(\d\d)-(\d\d)[T ]|(\d\d)(\d\d)T)/;
const CLOCK_PART = /(\d\d)(?<colon>:?)(\d\d)(?:\k<colon>(\d\d)(?:[.,](\d+))?)?/;
// Java names the zone in brackets and Go by its letters. Both only repeat what the offset has said.
const OFFSET_PART = /(?: ?(?:(Z|UTC|GMT)|([+-]\d\d)(?::?(\d\d))?(?: [A-Z]{3,5})?)(?:\[!?[\w/:+-]+\])?)?/;
const SPELLING = new RegExp(`^${DAY_PART.source}${CLOCK_PART.source}${OFFSET_PART.source}$`, 'i');

/** `T24:00` is the midnight that ends a day, which RFC 3339 spells as the start of the next. */
function minuteOf(day: string, clock: string, isFullMinute: boolean): string {
  const next = clock === '24:00' && isFullMinute ? readIso(day) + DAY : NaN;
  return isWritable(next) ? writeIso(next).slice(0, 16) : `${day}T${clock}`;
}

/** Knows the rarer spellings too, which `readIso` leaves out to stay fast. */
export function isoParts(text: string): IsoParts | undefined {
  const match = text.length <= LONGEST && SPELLING.exec(text);
  if (!match) return undefined;
  const [, year, month, day, basicMonth, basicDay, hour, , minute, second = '00', digits] = match;
  const [utc, offsetHours, offsetMinutes = '00'] = match.slice(11);
  return {
    minute: minuteOf(
      `${year}-${month ?? basicMonth}-${day ?? basicDay}`,
      `${hour}:${minute}`,
      !/[1-9]/.test(second + (digits ?? '')),
    ),
    second,
    fraction: digits ? `.${digits}` : '',
    offset: utc ? 'Z' : offsetHours ? `${offsetHours}:${offsetMinutes}` : '',
  };
}

/** Whether the instant is in the last minute of a UTC day, the only one that can have a leap second. */
export function mayLeap(epoch: number): boolean {
  return ((epoch % DAY) + DAY) % DAY >= DAY - 60_000;
}

/** The instant by `read`, or NaN. A Date has no leap second, so that is read as the second before it. */
export function instantOfParts(
  { minute, second, fraction, offset }: IsoParts,
  read: (text: string) => number,
): number {
  const leaps = second === '60';
  const epoch = read(`${minute}:${leaps ? '59' : second}${fraction}${offset}`);
  return leaps && !mayLeap(epoch) ? NaN : epoch;
}
