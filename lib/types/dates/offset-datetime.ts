import { wrongType } from '../../issues/problem';
import { isDate } from '../../values/objects';
import { compareNatively, scalar, type ScalarType } from '../contract';
import { isWritable } from './calendar';
import { readIso, writeIso } from './iso';
import { instantOfParts, type IsoParts, isoParts } from './iso-spellings';

const NOT_AN_OFFSET_DATETIME = wrongType(
  'offsetDatetime',
  'a date and time with an offset (2024-03-01T10:00:00+01:00)',
);

/** A Date, which a bound or an ORM row may be, counts as written in UTC. */
function partsOf(raw: unknown): IsoParts | undefined {
  const text = isDate(raw) && isWritable(raw.getTime()) ? writeIso(raw.getTime()) : raw;
  const parts = typeof text === 'string' ? isoParts(text.trim()) : undefined;
  return parts?.offset && !Number.isNaN(instantOfParts(parts, readIso)) ? parts : undefined;
}

function castOffsetDatetime(raw: unknown): unknown {
  const parts = partsOf(raw);
  return parts ? `${parts.minute}:${parts.second}${parts.fraction}${parts.offset}` : NOT_AN_OFFSET_DATETIME;
}

/** Added to the minutes since 1970, it gives those of every year from 0000 to 9999 eleven digits. */
const MINUTES_BIAS = 2e10;

/** Text that sorts as the instants do. A number would lose the digits past the millisecond, and a leap second. */
function instantKey(value: unknown): unknown {
  const parts = partsOf(value);
  if (!parts) return value;
  const minutes = readIso(parts.minute + parts.offset) / 60_000 + MINUTES_BIAS;
  return `${minutes}:${parts.second}${parts.fraction.replace(/\.?0*$/, '')}`;
}

export const offsetDatetimeType: ScalarType = scalar({
  name: 'offsetDatetime',
  holds: 'string',
  problem: NOT_AN_OFFSET_DATETIME,
  caster: () => castOffsetDatetime,
  dumper: () => castOffsetDatetime,
  fingerprint: instantKey,
  compare: (left, right) => compareNatively(instantKey(left), instantKey(right)),
  jsonSchema: () => ({ type: 'string', format: 'date-time' }),
});
