import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Class } from '../values/objects';
import type { NamedTypes } from './named-types';

/** A type made by `oneOf`, `listOf`, `setOf`, `recordOf`, `mapOf` or `defineType`. */
export interface MorphType<Value = unknown> {
  /** For the compiler only. */
  readonly '~value': { readonly type: Value };
}

/** Anything that names the type of a value. */
export type FieldType =
  | keyof NamedTypes
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | DateConstructor
  | BigIntConstructor
  | MorphType
  | StandardSchemaV1;

/** What a list, set, record or map may hold: values, or instances of a class. */
export type ElementType = FieldType | (() => Class);

/** What a property of the given type holds. */
export type ValueOf<Input> = Input extends keyof NamedTypes
  ? NamedTypes[Input]
  : Input extends MorphType<infer Value>
    ? Value
    : Input extends StandardSchemaV1
      ? StandardSchemaV1.InferOutput<Input>
      : Input extends DateConstructor
        ? Date
        : Input extends () => Class<infer Instance>
          ? Instance
          : Input extends (value: never) => infer Primitive
            ? Primitive
            : never;
