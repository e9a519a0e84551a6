export type { Changes, Changeset, ChangesetRules } from './changeset/changeset-types';
export type { Change } from './changeset/diff';
export { Aggregate } from './decorators/aggregate';
export { Check, type CheckDecorator, Enforce, Schema } from './decorators/class-decorators';
export type { EnforceDecorator, FieldDecorator } from './decorators/decorator-types';
export { defineSchema } from './decorators/define-schema';
export { Field, HasMany, HasOne, ListOf, MorphField } from './decorators/fields';
export { Rest } from './decorators/rest';
export { byPath, MorphError, MorphSchemaError } from './issues/errors';
export type { Issue, IssueCode, Result } from './issues/issue';
export { type Invalid, invalid } from './issues/problem';
export { Morph, withOptions } from './morph/morph';
export type { MorphStandardSchema } from './morph/signatures';
export type {
  CastOptions,
  DumpOptions,
  FilterOptions,
  JsonOptions,
  JsonSchemaOptions,
  MorphOptions,
  UpdateOptions,
} from './morph/options';
export { cast, castAsync, create, tryCast, tryCastAsync } from './morph/verbs/cast';
export { changeset } from './morph/verbs/changeset';
export { describe, jsonSchema } from './morph/verbs/describe';
export { dump, dumpAsync, toPlain } from './morph/verbs/dump';
export { deepFilter, filter } from './morph/verbs/filter';
export { fromJson } from './morph/verbs/json';
export { standard } from './morph/verbs/standard';
export {
  merge,
  mergeAsync,
  tryMerge,
  tryMergeAsync,
  tryUpdate,
  tryUpdateAsync,
  update,
  updateAsync,
} from './morph/verbs/update';
export { validate, validateAsync } from './morph/verbs/validate';
export type { FieldDescription, SchemaDescription } from './output/describe';
export type { Validator, Verdict } from './rules/user-rules';
export { IntersectionType, OmitType, PartialType, PickType } from './schema/derived-classes';
export type { DataOf, DeepPartial, InputOf, OutputOf, Path, Relation } from './schema/instance-types';
export type {
  Accessor,
  AggregateOptions,
  CheckOptions,
  Coerce,
  FieldOptions,
  HasManyOptions,
  HasOneOptions,
  ListOptions,
  Naming,
  SchemaOptions,
} from './schema/options';
export { asForm, type Form } from './sources/form';
export { anyOf, nullable, tupleOf } from './types/composite';
export type { JsonSchema } from './types/contract';
export { defineType, type TypeDefinition } from './types/custom';
export { oneOf } from './types/one-of';
export { listOf, mapOf, recordOf, setOf } from './types/resolve-type';
export type { MorphType } from './types/type-input';
export type { Class } from './values/objects';
export { toValidationErrors, type ValidationError } from './validation-errors/tree';
