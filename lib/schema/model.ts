import { MorphSchemaError } from '../issues/errors';
import type { Entry } from '../rules/class-validator/store';
import type { Type } from '../types/contract';
import type { Class, Dictionary } from '../values/objects';
import type { AnyOptions, CheckOptions, Naming, SchemaOptions } from './options';

/** Which decorator declared a field. */
export type FieldKind = 'field' | 'listOf' | 'hasOne' | 'hasMany' | 'aggregate';

export interface Aggregation {
  readonly parts: () => Class;
  readonly combine: (parts: never, context: unknown) => unknown;
}

export interface Field {
  readonly property: string;
  /** The class that declared it. */
  readonly owner: Class;
  readonly kind: FieldKind;
  readonly type: Type;
  readonly options: AnyOptions;
  readonly aggregation?: Aggregation;
  /** By name, or by the class as a whole, which `@IsOptional` overrules. */
  readonly enforced: 'named' | 'class' | false;
  /** It came through `PartialType`. */
  readonly partial: boolean;
  /** That `PartialType` was of one level, so a child that is sent must be whole. */
  readonly shallow?: boolean;
  /** It is the `@Rest`: a record of the keys that no other field has. */
  readonly rest?: true;
  /** A subclass of a `PartialType` added it. It keeps its presence, but a patch must not gain what was absent. */
  readonly inPatch?: boolean;
  /** Nobody declared it: it is the key that an ORM's adapter names, and serves only to match children. */
  readonly implied?: boolean;
  /** How this class stores it. A getter without a setter cannot be assigned. */
  readonly storage: 'data' | 'accessor' | 'getter';
  readonly constraints: readonly Entry[];
  /** The naming of the class it came from, in an intersection of classes that name differently. */
  readonly naming?: Naming;
}

export interface Check {
  /** The class whose method it is. A derived class has the check but not the method. */
  readonly owner: Class;
  readonly name: string;
  readonly options: CheckOptions;
  /** It waits for an update: it came through `PartialType`, or the field it blames was left out. */
  readonly partial: boolean;
  invoke(instance: object, context: unknown): unknown;
}

export interface Variants {
  readonly property: string;
  readonly classes: ReadonlyMap<string, Class>;
}

/** The values of a discriminator field, seen from one variant. */
export interface Tags {
  /** Those that stand for this class. The first is the one written. The class of `otherwise` has none. */
  readonly own: readonly string[];
  readonly all: readonly string[];
}

/** A class's declarations with inheritance applied and mistakes ruled out. */
export interface Schema {
  readonly target: Class;
  readonly name: string;
  readonly options: SchemaOptions;
  readonly fields: readonly Field[];
  readonly checks: readonly Check[];
  /** The fields that identify an instance. */
  readonly keys: readonly Field[];
  /** Its instances are plain objects. */
  readonly plain: boolean;
  /** The classes that input for this one may turn out to be. */
  readonly variants: Variants | undefined;
  /** By discriminator field, if this class is a variant. */
  readonly tags: ReadonlyMap<string, Tags>;
}

export function isRelation({ kind }: Field): boolean {
  return kind === 'hasOne' || kind === 'hasMany';
}

/** Whether a field holds a value of its own, as against one that a getter computes. */
export function isStored({ storage }: Field, { options }: Schema): boolean {
  return storage !== 'getter' || options.construct !== undefined;
}

export function storedFields(schema: Schema): readonly Field[] {
  return schema.fields.filter((field) => isStored(field, schema));
}

export function instantiate(target: Class): Dictionary {
  try {
    return new (target as unknown as new () => Dictionary)();
  } catch (cause) {
    if (target.length === 0) throw cause;
    const remedy = 'Give it the "construct" option of @Schema, or make the arguments optional.';
    throw new MorphSchemaError(
      `${target.name}: its constructor threw when it was called without arguments. ${remedy}`,
      { cause },
    );
  }
}
