import { js } from '../../codegen/code';
import { Problem, wrongType } from '../../issues/problem';
import { isDate, toList } from '../../values/objects';
import {
  type Cast,
  type CastSettings,
  compareNatively,
  type JsonSchema,
  scalar,
  type ScalarType,
  type TypeOptions,
} from '../contract';
import { isWritable, timeOfDay } from './calendar';
import { dateFormat, writeIsoDay } from './formats';
import { readIso } from './iso';
import { type TimeZone, timeZoneNamed } from './time-zone';

const NOT_A_TIME = wrongType('time', 'a time (HH:mm or HH:mm:ss)');

/** All that differs between a `date` and a `datetime`. */
interface Precision {
  readonly read: 'readInstant' | 'readDay';
  readonly write: 'writeInstant' | 'writeDay';
  readonly problem: Problem;
  ofDate(date: Date, zone: TimeZone): number;
  hold(epoch: number): unknown;
}

const INSTANT: Precision = {
  read: 'readInstant',
  write: 'writeInstant',
  problem: wrongType('datetime', 'an ISO 8601 date and time'),
  ofDate: (date) => date.getTime(),
  hold: (epoch) => new Date(epoch),
};

const CALENDAR_DAY: Precision = {
  read: 'readDay',
  write: 'writeDay',
  problem: wrongType('date', 'a date (YYYY-MM-DD)'),
  ofDate: (date, zone) => zone.clockAt(date.getTime()),
  hold: writeIsoDay,
};

function formatCaster(settings: CastSettings, { read, problem: usual, ofDate, hold }: Precision): Cast {
  const zone = timeZoneNamed(settings.timeZone);
  const names = toList(settings.format);
  const custom = names.length > 0 && !settings.held;
  const readers = (custom ? names : ['iso', ...names]).map((name) => dateFormat(name, zone)[read]);
  const message = `must be a date in the format ${names.join(' or ')}`;
  const problem = custom
    ? new Problem('invalid_type', message, { ...usual.params, format: settings.format })
    : usual;
  return (raw) => {
    let epoch = typeof raw === 'object' && isDate(raw) ? ofDate(raw, zone) : NaN;
    for (let index = 0; index < readers.length && !isWritable(epoch); index++) epoch = readers[index](raw);
    return isWritable(epoch) ? hold(epoch) : problem;
  };
}

/** Also takes ISO text and a Date, either of which an ORM row may hold. */
function formatDumper({ format, timeZone }: TypeOptions, precision: Precision): (value: unknown) => unknown {
  const zone = timeZoneNamed(timeZone);
  const [name = 'iso'] = toList(format);
  const [read, write] = [dateFormat('iso', zone)[precision.read], dateFormat(name, zone)[precision.write]];
  return (value) => {
    const epoch = isDate(value) ? precision.ofDate(value, zone) : read(value);
    return isWritable(epoch) ? write(epoch) : precision.problem;
  };
}

function formatSchema({ format }: TypeOptions, isoFormat: string): JsonSchema {
  const [name = 'iso'] = toList(format);
  return name === 'iso' ? { type: 'string', format: isoFormat } : { type: dateFormat(name).jsonType };
}

function isIsoInUtc({ format, timeZone }: TypeOptions): boolean {
  return format === undefined && timeZone === undefined;
}

const castAnyDatetime = formatCaster({ coerce: true, held: false }, INSTANT);

/** Apart from the general cast so that its calls have one target each, which lets V8 inline them. */
function castIsoDatetime(raw: unknown): unknown {
  const epoch = typeof raw === 'string' ? readIso(raw) : NaN;
  return isWritable(epoch) ? new Date(epoch) : castAnyDatetime(raw, 0, 0);
}

export const datetimeType: ScalarType = scalar({
  name: 'datetime',
  holds: 'Date',
  options: ['format', 'timeZone'],
  problem: INSTANT.problem,
  caster: (settings) => (isIsoInUtc(settings) ? castIsoDatetime : formatCaster(settings, INSTANT)),
  heldGuard: (value) => js`(${value} instanceof ${Date} && ${isWritable}(${value}.getTime()))`,
  dumper: (options) => formatDumper(options, INSTANT),
  fingerprint: (value) => (isDate(value) ? value.getTime() : value),
  compare: compareNatively,
  jsonSchema: (options) => formatSchema(options, 'date-time'),
});

const castAnyDate = formatCaster({ coerce: true, held: false }, CALENDAR_DAY);

function castIsoDate(raw: unknown): unknown {
  return typeof raw === 'string' && raw.length === 10 && !Number.isNaN(readIso(raw))
    ? raw
    : castAnyDate(raw, 0, 0);
}

export const dateType: ScalarType = scalar({
  name: 'date',
  holds: 'string',
  options: ['format', 'timeZone'],
  problem: CALENDAR_DAY.problem,
  caster: (settings) => (isIsoInUtc(settings) ? castIsoDate : formatCaster(settings, CALENDAR_DAY)),
  dumper: (options) => (isIsoInUtc(options) ? castIsoDate : formatDumper(options, CALENDAR_DAY)),
  compare: compareNatively,
  jsonSchema: (options) => formatSchema(options, 'date'),
});

const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?[Zz]?$/;

function castTime(raw: unknown): unknown {
  const match = typeof raw === 'string' && TIME.exec(raw.trim());
  if (!match) return NOT_A_TIME;
  const [, hour, minute, second = '00', fraction] = match;
  if (Number.isNaN(timeOfDay(Number(hour), Number(minute), Number(second)))) return NOT_A_TIME;
  return `${hour.padStart(2, '0')}:${minute}:${second}${fraction ? `.${fraction.padEnd(3, '0').slice(0, 3)}` : ''}`;
}

function withFraction(value: unknown): unknown {
  return typeof value === 'string' && value.length === 8 ? `${value}.000` : value;
}

export const timeType: ScalarType = scalar({
  name: 'time',
  holds: 'string',
  problem: NOT_A_TIME,
  caster: () => castTime,
  fingerprint: withFraction,
  compare: (left, right) => compareNatively(withFraction(left), withFraction(right)),
  // JSON Schema's own "time" format demands an offset.
  jsonSchema: () => ({
    type: 'string',
    pattern: '^(?:[01]?\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d{1,9})?)?[Zz]?$',
  }),
});
