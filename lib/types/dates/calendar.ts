/** A date and time as written, with its offset from UTC in minutes. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
  offset: number;
}

export const DAY = 86_400_000;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_528;

function leapDays(year: number): number {
  return (year & 3) === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
}

function daysBeforeMonth(month: number, leap: number): number {
  return DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leap : 0);
}

function daysBeforeYear(year: number): number {
  const leaps = ((year + 3) >> 2) - (((year + 99) / 100) | 0) + (((year + 399) / 400) | 0);
  return year * 365 + leaps - DAYS_BEFORE_1970;
}

/** Days since 1970, or NaN for a day that does not exist. `Date.UTC` would roll it over, and is slower. */
export function epochDay(year: number, month: number, day: number): number {
  if (!(year >= 0 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const leap = leapDays(year);
  const dayOfYear = daysBeforeMonth(month, leap) + day;
  return day > 28 && dayOfYear > daysBeforeMonth(month + 1, leap)
    ? NaN
    : daysBeforeYear(year) + dayOfYear - 1;
}

/** Milliseconds since midnight, or NaN for a time that does not exist. */
export function timeOfDay(hour: number, minute: number, second: number): number {
  if (!(hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60)) return NaN;
  return ((hour * 60 + minute) * 60 + second) * 1000;
}

export function epochOf({ year, month, day, hour, minute, second, millisecond, offset }: Moment): number {
  return epochDay(year, month, day) * DAY + timeOfDay(hour, minute, second) + millisecond - offset * 60_000;
}

const FIRST_INSTANT = daysBeforeYear(0) * DAY;
const END_OF_TIME = daysBeforeYear(10_000) * DAY;

/** Whether the instant has a four-digit year. No other can be written so that it reads back. */
export function isWritable(epoch: number): boolean {
  return epoch >= FIRST_INSTANT && epoch < END_OF_TIME;
}

/** The UTC moment of a writable instant. */
export function momentOf(epoch: number): Moment {
  const days = Math.floor(epoch / DAY) | 0;
  const time = (epoch - days * DAY) | 0;
  let year = (((days + DAYS_BEFORE_1970) / 365.2425) | 0) + 1;
  while (daysBeforeYear(year) > days) year--;
  const dayOfYear = days - daysBeforeYear(year);
  const leap = leapDays(year);
  let month = (dayOfYear >> 5) + 1;
  if (dayOfYear >= daysBeforeMonth(month + 1, leap)) month++;
  return {
    year,
    month,
    day: dayOfYear - daysBeforeMonth(month, leap) + 1,
    hour: (time / 3_600_000) | 0,
    minute: ((time / 60_000) | 0) % 60,
    second: ((time / 1000) | 0) % 60,
    millisecond: time % 1000,
    offset: 0,
  };
}
