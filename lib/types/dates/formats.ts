import { numericText } from '../numbers';
import { epochDay, DAY, epochOf, type Moment, momentOf } from './calendar';
import { readIso, writeIso } from './iso';
import { compilePattern, type DatePattern } from './pattern';

/** One way of writing dates. Both readers give milliseconds since 1970, or NaN. */
export interface DateFormat {
  readonly jsonType: 'string' | 'number';
  readInstant(raw: unknown): number;
  /** The start of the day as written, whatever the offset beside it. */
  readDay(raw: unknown): number;
  write(epoch: number): string | number;
}

function readIsoText(raw: unknown): number {
  if (typeof raw !== 'string') return NaN;
  const epoch = readIso(raw);
  return Number.isNaN(epoch) ? readIso(raw.trim()) : epoch;
}

export const ISO: DateFormat = {
  jsonType: 'string',
  readInstant: readIsoText,
  readDay: (raw) => (Number.isNaN(readIsoText(raw)) ? NaN : readIso((raw as string).trim().slice(0, 10))),
  write: writeIso,
};

function timestamp(unit: number): DateFormat {
  const readInstant = (raw: unknown): number => {
    const numeric = typeof raw === 'number' || /^-?\d+(?:\.\d+)?$/.test(numericText(raw));
    return numeric ? Math.round(Number(raw) * unit) : NaN;
  };
  const readDay = (raw: unknown): number => Math.floor(readInstant(raw) / DAY) * DAY;
  return { jsonType: 'number', readInstant, readDay, write: (epoch) => epoch / unit };
}

function written({ read, write }: DatePattern): DateFormat {
  const reader =
    (measure: (moment: Moment) => number) =>
    (raw: unknown): number => {
      const moment = typeof raw === 'string' && read(raw.trim());
      return moment ? measure(moment) : NaN;
    };
  return {
    jsonType: 'string',
    readInstant: reader(epochOf),
    readDay: reader(({ year, month, day }) => epochDay(year, month, day) * DAY),
    write: (epoch) => write(momentOf(epoch)),
  };
}

const ZONE_HOURS: Readonly<Record<string, number>> = {
  EDT: 4,
  EST: 5,
  CDT: 5,
  CST: 6,
  MDT: 6,
  MST: 7,
  PDT: 7,
  PST: 8,
};
const LONGEST_MAIL_DATE = 100;

function mailFormat(): DateFormat {
  const layouts = ['ddd, D', 'D'].flatMap((day) => [
    `${day} MMM YYYY HH:mm:ss ZZ`,
    `${day} MMM YYYY HH:mm ZZ`,
  ]);
  const patterns = layouts.map((layout) => compilePattern(layout, []));
  const read = (text: string): Moment | undefined => {
    if (text.length > LONGEST_MAIL_DATE) return undefined;
    const numeric = text
      .replace(/\s+/g, ' ')
      .replace(/ \([^()]*\)$/, '')
      .replace(/(?:UTC?|GMT|[ECMP][SD]T)$/i, (zone) => `-0${ZONE_HOURS[zone.toUpperCase()] ?? 0}00`);
    return patterns.map((pattern) => pattern.read(numeric)).find(Boolean);
  };
  return written({ read, write: compilePattern('ddd, DD MMM YYYY HH:mm:ss [GMT]', []).write });
}

export function dateFormat(name: string): DateFormat {
  if (name === 'iso') return ISO;
  if (name === 'unix') return timestamp(1000);
  if (name === 'unix-ms') return timestamp(1);
  return name === 'rfc2822' ? mailFormat() : written(compilePattern(name, ['year']));
}
