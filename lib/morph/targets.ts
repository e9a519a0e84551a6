import { throwSchemaError } from '../issues/schema-errors';
import { schemaOfInstance } from '../schema/schema-of';
import { type Class, isObject, isThenable } from '../values/objects';
import type { CallOptions } from './call-options';

/** A class, or a class in brackets for a list of its instances. */
export type Target = Class | readonly [Class];

/** The instances of a target's class. */
export type Each<Given> = Given extends readonly [Class<infer Instance>]
  ? Instance
  : Given extends Class<infer Instance>
    ? Instance
    : never;

/** A list of values if the target is one. */
export type Like<Given, Value> = Given extends readonly unknown[] ? Value[] : Value;

export type Made<Given> = Like<Given, Each<Given>>;

export type Written = Record<string, unknown>;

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
