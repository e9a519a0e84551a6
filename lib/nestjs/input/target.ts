import { throwSchemaError } from '../../issues/schema-errors';
import { classIn } from '../../morph/targets';
import { IMPORT_CYCLE, typeOfConstructor } from '../../types/resolve-type';
import type { Class } from '../../values/objects';

/** What a parameter is cast to. */
export interface Target {
  /** A declared class, or the constructor of a primitive. */
  readonly element: Class;
  readonly many: boolean;
}

export function isPrimitive(type: unknown): boolean {
  return typeOfConstructor(type) !== undefined;
}

/** Reads `Line` or `[Line]`. */
export function targetOf(given: unknown): Target {
  const element: unknown = classIn(given as Class);
  if (typeof element !== 'function')
    throwSchemaError(`expected a class, but got ${typeof element}. ${IMPORT_CYCLE}`);
  return { element: element as Class, many: Array.isArray(given) };
}
