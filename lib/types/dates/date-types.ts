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
import { dateFormat, ISO } from './formats';
import { readIso, writeIso } from './iso';

const NOT_A_DATE = wrongType('date', 'a date (YYYY-MM-DD)');
const NOT_A_DATETIME = wrongType('datetime', 'an ISO 8601 date and time');
const NOT_A_TIME = wrongType('time', 'a time (HH:mm or HH:mm:ss)');

function formatCaster(
  settings: CastSettings,
  reading: 'readInstant' | 'readDay',
  usual: Problem,
  finish: (epoch: number) => unknown,
): Cast {
  const names = toList(settings.format);
  const readers = names.map((name) => dateFormat(name)[reading]);
  const custom = readers.length > 0 && !settings.held;
  const message = `must be a date in the format ${names.join(' or ')}`;
  const problem = custom
    ? new Problem('invalid_type', message, { ...usual.params, format: settings.format })
    : usual;
  if (!custom) readers.unshift(ISO[reading]);
  return (raw) => {
    let epoch = typeof raw === 'object' && isDate(raw) ? raw.getTime() : NaN;
    for (let index = 0; index < readers.length && !isWritable(epoch); index++) epoch = readers[index](raw);
    return isWritable(epoch) ? finish(epoch) : problem;
  };
}

/** Also takes ISO text and a Date, either of which an ORM row may hold. */
function formatDumper(
  { format }: TypeOptions,
  reading: 'readInstant' | 'readDay',
  problem: Problem,
  usual: (epoch: number) => string,
): (value: unknown) => unknown {
  const [name = 'iso'] = toList(format);
  const write = name === 'iso' ? usual : dateFormat(name).write;
  return (value) => {
    const epoch = isDate(value) ? value.getTime() : ISO[reading](value);
    return isWritable(epoch) ? write(epoch) : problem;
  };
}

function formatSchema({ format }: TypeOptions, isoFormat: string): JsonSchema {
  const [name = 'iso'] = toList(format);
  return name === 'iso' ? { type: 'string', format: isoFormat } : { type: dateFormat(name).jsonType };
}

function writeDay(epoch: number): string {
  return writeIso(epoch).slice(0, 10);
}

const castAnyDatetime = formatCaster(
  { coerce: true, held: false },
  'readInstant',
  NOT_A_DATETIME,
  (epoch) => new Date(epoch),
);

/** Apart from the general cast so that its calls have one target each, which lets V8 inline them. */
function castIsoDatetime(raw: unknown): unknown {
  const epoch = typeof raw === 'string' ? readIso(raw) : NaN;
  return isWritable(epoch) ? new Date(epoch) : castAnyDatetime(raw, 0, 0);
}

export const datetimeType: ScalarType = scalar({
  name: 'datetime',
  holds: 'Date',
  options: ['format'],
  problem: NOT_A_DATETIME,
  caster: (settings) =>
    settings.format
      ? formatCaster(settings, 'readInstant', NOT_A_DATETIME, (epoch) => new Date(epoch))
      : castIsoDatetime,
  dumper: (options) => formatDumper(options, 'readInstant', NOT_A_DATETIME, writeIso),
  fingerprint: (value) => (isDate(value) ? value.getTime() : value),
  compare: compareNatively,
  jsonSchema: (options) => formatSchema(options, 'date-time'),
});

const castAnyDate = formatCaster({ coerce: true, held: false }, 'readDay', NOT_A_DATE, writeDay);

function castIsoDate(raw: unknown): unknown {
  return typeof raw === 'string' && raw.length === 10 && !Number.isNaN(readIso(raw))
    ? raw
    : castAnyDate(raw, 0, 0);
}

export const dateType: ScalarType = scalar({
  name: 'date',
  holds: 'string',
  options: ['format'],
  problem: NOT_A_DATE,
  caster: (settings) =>
    settings.format ? formatCaster(settings, 'readDay', NOT_A_DATE, writeDay) : castIsoDate,
  dumper: (options) =>
    options.format ? formatDumper(options, 'readDay', NOT_A_DATE, writeDay) : castIsoDate,
  compare: compareNatively,
  jsonSchema: (options) => formatSchema(options, 'date'),
});

const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?$/;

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
    pattern: '^(?:[01]?\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d{1,9})?)?$',
  }),
});
