import { numericText } from '../numbers';
import { epochDay, DAY, epochOf, type Moment, momentOf } from './calendar';
import { readIso, writeIso } from './iso';
import { instantOfParts, type IsoParts, isoParts } from './iso-spellings';
import { mailPattern } from './mail';
import { compilePattern, type DatePattern } from './pattern';
import { type TimeZone, UTC } from './time-zone';

/** One way of writing dates. Both readers give milliseconds since 1970, or NaN. */
export interface DateFormat {
  readonly jsonType: 'string' | 'number';
  readInstant(raw: unknown): number;
  /** The start of the day as written, whatever the offset beside it. */
  readDay(raw: unknown): number;
  writeInstant(epoch: number): string | number;
  /** Is given the start of the day in UTC. */
  writeDay(epoch: number): string | number;
}

function readIsoText(raw: unknown): number {
  if (typeof raw !== 'string') return NaN;
  const epoch = readIso(raw);
  return Number.isNaN(epoch) ? readIso(raw.trim()) : epoch;
}

const ENDS_IN_OFFSET = /[T ].*(?:Z|[+-]\d\d(?::?\d\d)?)$/i;

export function writeIsoDay(epoch: number): string {
  return writeIso(epoch).slice(0, 10);
}

function partsOf(raw: unknown): IsoParts | undefined {
  return typeof raw === 'string' ? isoParts(raw.trim()) : undefined;
}

function isoFormat(zone: TimeZone): DateFormat {
  const readInZone = (raw: unknown): number => {
    const epoch = readIsoText(raw);
    return Number.isNaN(epoch) || ENDS_IN_OFFSET.test((raw as string).trim()) ? epoch : zone.instantOf(epoch);
  };
  const readUsual = zone === UTC ? readIsoText : readInZone;
  return {
    jsonType: 'string',
    readInstant(raw) {
      const epoch = readUsual(raw);
      const parts = Number.isNaN(epoch) && partsOf(raw);
      return parts ? instantOfParts(parts, readUsual) : epoch;
    },
    readDay(raw) {
      if (!Number.isNaN(readIsoText(raw))) return readIso((raw as string).trim().slice(0, 10));
      const parts = partsOf(raw);
      return parts && !Number.isNaN(instantOfParts(parts, readUsual))
        ? readIso(parts.minute.slice(0, 10))
        : NaN;
    },
    writeInstant: writeIso,
    writeDay: writeIsoDay,
  };
}

function timestamp(unit: number, zone: TimeZone): DateFormat {
  const readInstant = (raw: unknown): number => {
    const numeric = typeof raw === 'number' || /^-?\d+(?:\.\d+)?$/.test(numericText(raw));
    return numeric ? Math.round(Number(raw) * unit) : NaN;
  };
  return {
    jsonType: 'number',
    readInstant,
    readDay: (raw) => Math.floor(zone.clockAt(readInstant(raw)) / DAY) * DAY,
    writeInstant: (epoch) => epoch / unit,
    writeDay: (epoch) => zone.instantOf(epoch) / unit,
  };
}

function written({ read, write, hasOffset }: DatePattern, zone: TimeZone): DateFormat {
  const { instantOf, clockAt } = hasOffset ? UTC : zone;
  const reader =
    (measure: (moment: Moment) => number) =>
    (raw: unknown): number => {
      const moment = typeof raw === 'string' && read(raw.trim());
      return moment ? measure(moment) : NaN;
    };
  return {
    jsonType: 'string',
    readInstant: reader((moment) => instantOf(epochOf(moment))),
    readDay: reader(({ year, month, day }) => epochDay(year, month, day) * DAY),
    writeInstant: (epoch) => write(momentOf(clockAt(epoch))),
    writeDay: (epoch) => write(momentOf(epoch)),
  };
}

/** `zone` is that of a time which states no offset. */
export function dateFormat(name: string, zone: TimeZone = UTC): DateFormat {
  if (name === 'iso') return isoFormat(zone);
  if (name === 'unix') return timestamp(1000, zone);
  if (name === 'unix-ms') return timestamp(1, zone);
  return name === 'rfc2822' ? written(mailPattern(), UTC) : written(compilePattern(name, ['year']), zone);
}
