import { throwSchemaError } from '../issues/schema-errors';
import { schemaOfInstance } from '../schema/schema-of';
import { type Class, isObject, isThenable } from '../values/objects';
import type { CallOptions } from './call-options';

/** A class, or a class in brackets for a list of its instances. */
export type Target = Class | readonly [Class];

export function classIn(target: Target): Class {
  if (!Array.isArray(target)) return target as Class;
  return target.length === 1
    ? (target[0] as Class)
    : throwSchemaError('For a list, put exactly one class in the brackets: [Line].');
}

/** The class by whose declarations an existing object is read or written. */
export function classFor(verb: string, object: unknown, options: CallOptions | undefined): Class {
  if (!isObject(object) || Array.isArray(object)) {
    throwSchemaError(
      `${verb} needs an instance, but got ${Array.isArray(object) ? 'a list' : object === null ? 'null' : typeof object}.`,
    );
  }
  const target = options?.schema ?? schemaOfInstance(object)?.target;
  if ((options?.schema || !target) && isThenable(object))
    throwSchemaError(`${verb} needs an instance, but got a promise. Await it first.`);
  return (
    target ??
    throwSchemaError(
      `${verb}: ${object.constructor?.name ?? 'the object'} has no fields. Declare its class, or name one in the "schema" option.`,
    )
  );
}
