import { DAY, epochDay, isWritable, timeOfDay } from './calendar';

/** Converts between instants and what a zone's clocks show. Both are milliseconds since 1970, or NaN. */
export interface TimeZone {
  clockAt(instant: number): number;
  /** A time that the clocks skip is moved forward, and of one that they repeat the first is taken, as in `Date`. */
  instantOf(clock: number): number;
}

export const UTC: TimeZone = { clockAt: (instant) => instant, instantOf: (clock) => clock };

function localClock(instant: number): number {
  const date = new Date(instant);
  return (
    epochDay(date.getFullYear(), date.getMonth() + 1, date.getDate()) * DAY +
    timeOfDay(date.getHours(), date.getMinutes(), date.getSeconds()) +
    date.getMilliseconds()
  );
}

function namedClock(timeZone: string): (instant: number) => number {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  return (instant) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant)) ?? [];
    return instant + (sign === '+' ? 1 : -1) * timeOfDay(Number(hours), Number(minutes), Number(seconds));
  };
}

function zoneOf(read: (instant: number) => number): TimeZone {
  const clockAt = (instant: number): number => (isWritable(instant) ? read(instant) : NaN);
  const offsetAt = (instant: number): number => clockAt(instant) - instant;
  return {
    clockAt,
    instantOf(clock) {
      // The offsets a day before and a day after are the two that can apply.
      const [early, late] = [clock - offsetAt(clock - DAY), clock - offsetAt(clock + DAY)];
      return early === late || clockAt(early) === clock || clockAt(late) !== clock ? early : late;
    },
  };
}

/** Making a formatter takes as long as thousands of casts. Zone names ignore case, so few can be stored. */
const zones = new Map<string, TimeZone>([['local', zoneOf(localClock)]]);

export function timeZoneNamed(name: string | undefined): TimeZone {
  if (name === undefined) return UTC;
  let zone = zones.get(name.toLowerCase());
  if (!zone) zones.set(name.toLowerCase(), (zone = zoneOf(namedClock(name))));
  return zone;
}

export function isTimeZone(name: string): boolean {
  try {
    timeZoneNamed(name);
    return true;
  } catch {
    return false;
  }
}
