import { epochOf, type Moment } from './calendar';
import { mayLeap } from './iso-spellings';
import { compilePattern, type DatePattern } from './pattern';

const HOURS_WEST: Readonly<Record<string, number>> = {
  EDT: 4,
  EST: 5,
  CDT: 5,
  CST: 6,
  MDT: 6,
  MST: 7,
  PDT: 7,
  PST: 8,
};
const LONGEST = 200;

const DAY_PART = /(?:([A-Z]{3}) ?, ?)?(\d\d?) ?([A-Z]{3}) ?(\d{2,4})/;
const CLOCK_PART = /(\d\d) ?: ?(\d\d)(?: ?: ?(\d\d))?/;
// The military letters were first published with the wrong signs, so the RFC has them all read as UTC.
const ZONE_PART = /([+-]\d\d(?::?\d\d)?)|(UTC?|GMT|[ECMP][SD]T|[A-IK-Z])/;
const MAIL_DATE = new RegExp(`^${DAY_PART.source} ${CLOCK_PART.source} ?(?:${ZONE_PART.source})$`, 'i');

/** Comments may stand between any two parts, and nest. One that is not closed stays, and spoils the date. */
function withoutComments(text: string): string {
  const shorter = text.replace(/\((?:[^()\\]|\\[^])*\)/g, ' ');
  return shorter === text ? text : withoutComments(shorter);
}

/** The RFC's own rule, which turns at another year than `YY` does. */
function fullYear(year: string): string {
  if (year.length === 4) return year;
  return String(Number(year) + (year.length === 2 && Number(year) < 50 ? 2000 : 1900));
}

/** The dates of RFC 2822, with the obsolete forms of its section 4.3. */
export function mailPattern(): DatePattern {
  const plain = compilePattern('D MMM YYYY HH:mm:ss ZZ', []);
  const withWeekday = compilePattern('ddd D MMM YYYY HH:mm:ss ZZ', []);
  const read = (text: string): Moment | undefined => {
    const match = text.length <= LONGEST && MAIL_DATE.exec(withoutComments(text).replace(/\s+/g, ' ').trim());
    if (!match) return undefined;
    const [, weekday, day, month, year, hour, minute, second = '00', offset, zone] = match;
    const leaps = second === '60';
    const clock = `${hour}:${minute}:${leaps ? '59' : second}`;
    const usual = `${day} ${month} ${fullYear(year)} ${clock} ${offset ?? `-0${HOURS_WEST[zone.toUpperCase()] ?? 0}00`}`;
    const moment = weekday ? withWeekday.read(`${weekday} ${usual}`) : plain.read(usual);
    return moment && leaps && !mayLeap(epochOf(moment)) ? undefined : moment;
  };
  const { write } = compilePattern('ddd, DD MMM YYYY HH:mm:ss [GMT]', []);
  return { read, write, hasOffset: true };
}
