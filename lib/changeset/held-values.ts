import { Problem } from '../issues/problem';
import { throwSchemaError } from '../issues/schema-errors';
import type { Plan, Step } from '../plan/model';
import { sameValue } from '../schema/equality';
import { accessTo, NOT_LOADED } from '../schema/relations';
import { heldCaster } from '../types/contract';
import { DAY } from '../types/dates/calendar';
import { timeZoneNamed } from '../types/dates/time-zone';
import { asPrimitive, isDate, isPlainObject, readProperty } from '../values/objects';

// What an object holds may have come from a database driver, and need not be in its type's own form.

function timeZoneOf({ value }: Step): string | undefined {
  return value?.kind === 'scalar' ? value.options.timeZone : undefined;
}

/** Brings a held value into its type's own form: a driver may give "7" for the key 7, or an ObjectId for text. */
export function normalizer(step: Step): (held: unknown) => unknown {
  const cast = heldCaster(step.field.type, timeZoneOf(step));
  if (!cast) return (held) => held;
  return (held) => {
    const value = cast(held, 0, 0);
    const second = value instanceof Problem ? cast(asPrimitive(held), 0, 0) : value;
    return second instanceof Problem ? held : second;
  };
}

/** Whether a held value, in whatever form, is this one. For a key or a version. */
export function standsFor(step: Step, held: unknown, value: unknown): boolean {
  return sameValue(step.field.type, normalizer(step)(held), value);
}

/** Whether assigning the value would change nothing. A driver gives a day as the Date of its midnight. */
export function holdsAlready(step: Step, held: unknown, value: unknown): boolean {
  if (sameValue(step.field.type, held, value)) return true;
  if (step.field.type.name !== 'date' || !isDate(held)) return false;
  return timeZoneNamed(timeZoneOf(step)).clockAt(held.getTime()) % DAY === 0 && standsFor(step, held, value);
}

/** Whether a column is `undefined` because the query left it out, so that the row may have a value all the same. */
export function isUnselected({ schema, orm }: Plan, { field, relation }: Step, target: object): boolean {
  if (!orm || relation || readProperty(target, field.property) !== undefined) return false;
  return accessTo(field, schema, orm).read(target) === NOT_LOADED;
}

export function refuseUnselected({ label }: Step): never {
  return throwSchemaError(
    `${label} is not loaded, and this change depends on its value. Select the column, or leave it out with "except".`,
  );
}

/** By plain object, the properties that it lacks and that a change has depended on. Only `toPrisma` knows that it is a row. */
const takenForEmpty = new WeakMap<object, Set<string>>();

export function wasTakenForEmpty(target: object, { property }: Step): boolean {
  return takenForEmpty.get(target)?.has(property) === true && !(property in target);
}

/** For a change that depends on what the field holds. */
export function checkSelected(plan: Plan, step: Step, target: object | undefined): void {
  if (!target || step.relation) return;
  if (isUnselected(plan, step, target)) refuseUnselected(step);
  if (!(step.property in target) && isPlainObject(target))
    takenForEmpty.set(target, (takenForEmpty.get(target) ?? new Set<string>()).add(step.property));
}
