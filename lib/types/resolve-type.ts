import { throwSchemaError, unknownName } from '../issues/schema-errors';
import type { Class } from '../values/objects';
import { booleanType } from './boolean';
import { type Container, LIST, MAP, RECORD, SET } from './containers';
import type { ClassType, ContainerType, ScalarType, Type } from './contract';
import { datetimeType } from './dates/date-types';
import { NAMED } from './named-types';
import { bigintType, numberType } from './numbers';
import { isStandardSchema, standardType } from './standard-schema';
import { stringType } from './text';
import { TypeHandle } from './type-handle';
import type { ElementType, FieldType, MorphType, ValueOf } from './type-input';
import { ANYTHING, checkOptions } from '../issues/option-checks';
import { withKeys } from './keyed-containers';

const BY_CONSTRUCTOR: Readonly<Record<string, ScalarType>> = {
  String: stringType,
  Number: numberType,
  Boolean: booleanType,
  Date: datetimeType,
  BigInt: bigintType,
};

/** Goes by name, since fake timers and test sandboxes swap these globals. */
export function typeOfConstructor(input: unknown): ScalarType | undefined {
  if (input === Date) return datetimeType;
  return typeof input === 'function' && Object.hasOwn(BY_CONSTRUCTOR, input.name) && !isClassSyntax(input)
    ? BY_CONSTRUCTOR[input.name]
    : undefined;
}

function isClassSyntax(input: unknown): boolean {
  return /^class\b/.test(Function.prototype.toString.call(input));
}

export const IMPORT_CYCLE = 'If it is imported, look for an import cycle.';

/** Calls a `() => Class`. A class given without the arrow is taken as it is. */
export function classFrom(thunk: unknown): Class {
  if (typeof thunk !== 'function')
    throwSchemaError(`name the class as () => Class; got ${typeof thunk}. ${IMPORT_CYCLE}`);
  let target: unknown;
  try {
    target = isClassSyntax(thunk) ? thunk : thunk();
  } catch (error) {
    if (!(error instanceof ReferenceError)) throw error;
  }
  if (typeof target !== 'function')
    throwSchemaError(`() => Class gave ${typeof target}, not a class. ${IMPORT_CYCLE}`);
  return target as Class;
}

export function classType(thunk: unknown): ClassType {
  return { kind: 'class', name: 'object', target: () => classFrom(thunk) };
}

export function containerType(container: Container, element: Type): ContainerType {
  return { kind: 'container', name: `${container.name}Of(${element.name})`, container, element };
}

export function resolveType(input: unknown): Type {
  if (input instanceof TypeHandle) return input.resolve();
  if (isStandardSchema(input)) return standardType(input);
  if (typeof input === 'function') return typeOfConstructor(input) ?? classType(input);
  if (typeof input === 'string') {
    return (
      NAMED.find(({ name }) => name === input) ??
      unknownName(
        'type',
        input,
        NAMED.map(({ name }) => name),
      )
    );
  }
  if (input === undefined) throwSchemaError(`the type is undefined. ${IMPORT_CYCLE}`);
  return throwSchemaError(
    `that is no type. Use a name such as 'string', oneOf(values) for an enum, or listOf(type) for a list.`,
  );
}

function containerOf<Value>(
  container: Container,
  element: unknown,
  options: { keys?: unknown } = {},
): MorphType<Value> {
  return new TypeHandle(() => {
    // As a callback of `map` it is given an index.
    if (typeof options !== 'number') checkOptions(options, { keys: ANYTHING });
    const keyed = options.keys === undefined ? container : withKeys(container, resolveType(options.keys));
    return containerType(keyed, resolveType(element));
  });
}

// All four have the same type parameters. A program could not call a variable that holds any of them otherwise.
/* eslint-disable @typescript-eslint/no-unused-vars */

/** An Array of the given type. An update replaces it whole. */
export function listOf<Element extends ElementType, _Key extends FieldType = 'string'>(
  element: Element,
): MorphType<ValueOf<Element>[]> {
  return containerOf(LIST, element);
}

/** A Set of the given type, read from and written as a list. */
export function setOf<Element extends ElementType, _Key extends FieldType = 'string'>(
  element: Element,
): MorphType<Set<ValueOf<Element>>> {
  return containerOf(SET, element);
}

/** An object whose values are of the given type. `keys` checks its keys, and spells them as that type writes them. */
export function recordOf<Element extends ElementType, Key extends FieldType = 'string'>(
  element: Element,
  options?: { keys?: Key },
): MorphType<RecordOf<ValueOf<NoInfer<Key>>, ValueOf<Element>>> {
  return containerOf(RECORD, element, options);
}

/** A set of literals may be there in part. */
type RecordOf<Key, Value> = [Key] extends [string | number]
  ? string extends Key
    ? Record<string, Value>
    : number extends Key
      ? Record<number, Value>
      : Partial<Record<Key, Value>>
  : Record<string, Value>;

/** A Map to the given type, read from and written as an object. Its keys are strings, or are cast to `keys`. */
export function mapOf<Element extends ElementType, Key extends FieldType = 'string'>(
  element: Element,
  options?: { keys?: Key },
): MorphType<Map<ValueOf<NoInfer<Key>>, ValueOf<Element>>> {
  return containerOf(MAP, element, options);
}
