import type { Step } from '../../plan/model';
import { storedFields } from '../../schema/model';
import { schemaOf, schemaOfInstance } from '../../schema/schema-of';
import { bytesType } from '../../types/bytes';
import { membersHolding } from '../../types/composite';
import { RECORD } from '../../types/containers';
import { leafOf, type Type } from '../../types/contract';
import { isDecimalObject } from '../../types/decimal';
import { type Dictionary, isDate, isNothing, isObject, readProperty } from '../../values/objects';

/**
 * Prisma reads `{ increment: 1 }` as an operator in every column but a JSON one, and Morph does not know the column.
 * Under a type tag a value is only ever data. Prisma's client gives its own values these tags, and passes on whatever
 * `toJSON` returns; its documented `Prisma.DbNull` cannot be had without loading it.
 */
function tagged(shown: object, $type: 'Raw' | 'Enum', value: unknown): object {
  return Object.defineProperty(shown, 'toJSON', { value: () => ({ $type, value }) });
}

const DATABASE_NULL = tagged({}, 'Enum', 'DbNull');

function isPrismaScalar(value: object): boolean {
  return isDate(value) || ArrayBuffer.isView(value) || isDecimalObject(value);
}

function bytesMayStandIn(type: Type): boolean {
  return type.name === 'bytes' || (type.kind === 'scalar' && type.composition !== undefined);
}

/** A value as plain data under property names. This is for storing, so nothing is hidden. */
function storedForm(type: Type, value: unknown, inJson = false): unknown {
  // Prisma takes bytes as they are for a column of their own, but JSON would make an object of their indexes.
  if (inJson && ArrayBuffer.isView(value) && bytesMayStandIn(type)) return bytesType.dumper?.({})(value);
  if (!isObject(value) || isPrismaScalar(value)) return value;
  if (type.kind === 'container') {
    const { items = [], keys } = type.container.open(value) ?? {};
    const stored = items.map((item) => storedForm(type.element, item, inJson || type.container.keyed));
    return type.container.keyed ? RECORD.build(stored, keys) : stored;
  }
  if (type.kind === 'scalar' && type.composition) {
    const { kind, parts } = type.composition;
    if (kind === 'tupleOf' && Array.isArray(value))
      return value.map((item, index) => storedForm(parts[index], item, true));
    const [member] = kind === 'anyOf' ? membersHolding(parts, value) : [];
    if (member) return storedForm(member, value, inJson);
  }
  if (type.kind === 'scalar') {
    const form = type.dumper?.({})(value) ?? value;
    return isObject(form) && typeof form.toJSON === 'function' ? (form.toJSON as () => unknown)() : form;
  }
  const fields = storedFields(schemaOfInstance(value) ?? schemaOf(type.target()));
  const entries = fields.map(({ property, type: own }) => [
    property,
    storedForm(own, readProperty(value, property), true),
  ]);
  return Object.fromEntries(entries.filter(([, stored]) => stored !== undefined));
}

/** Prisma has no type for a day, and takes one as the Date of its midnight. A column of text shows itself by its value. */
function asDates(days: unknown, previous: unknown): unknown {
  if ([previous].flat().some((held) => typeof held === 'string')) return days;
  const toDate = (day: unknown): unknown => (typeof day === 'string' ? new Date(day) : day);
  return Array.isArray(days) ? days.map(toDate) : toDate(days);
}

/** What Prisma is given for a column that held `previous`. */
export function columnValue({ field: { type } }: Step, value: unknown, previous: unknown): unknown {
  // For a JSON column, Prisma takes `null` to be the JSON value.
  if (isNothing(value))
    return type.kind === 'container' ||
      type.name === 'json' ||
      (type.kind === 'scalar' && type.composition?.kind === 'tupleOf')
      ? DATABASE_NULL
      : null;
  const form = storedForm(type, value);
  if (isObject(form) && !Array.isArray(form) && !isPrismaScalar(form))
    return tagged({ ...form } as Dictionary, 'Raw', form);
  return leafOf(type).name === 'date' ? asDates(form, previous) : form;
}
