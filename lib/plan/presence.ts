import { NOT_NULLABLE, type Problem, REQUIRED } from '../issues/problem';
import type { Constraints } from '../rules/constraint';
import { sizeRules } from '../rules/size-rules';
import { type Field, instantiate, isStored, type Schema } from '../schema/model';
import { readProperty } from '../values/objects';
import type { FieldRequest, Presence } from './model';
import { isCastToPatch } from './patches';

export function isReadOnly(field: Field, schema: Schema): boolean {
  return field.options.readOnly === true || !isStored(field, schema);
}

export function isEnforced(field: Field, schema: Schema, constraints: Constraints): boolean {
  if (isReadOnly(field, schema)) return false;
  if (field.enforced === 'named') return true;
  return !constraints.optional && (field.enforced === 'class' || constraints.enforced);
}

export function isNullable({ options, type }: Field, constraints: Constraints): boolean {
  return options.nullable === true || type.nullable === true || constraints.optional;
}

export function defaultsToEmptyList(field: Field, schema: Schema, constraints: Constraints): boolean {
  const { type, options } = field;
  if (type.kind !== 'container' || type.container.name !== 'list' || options.default !== undefined)
    return false;
  return (
    !options.optional &&
    !options.requiredIf &&
    !field.inPatch &&
    !constraints.optional &&
    !isEnforced(field, schema, constraints)
  );
}

/** The `[]` that an absent list would get must not break the list's own `minItems` or `@ArrayMinSize`. */
function shortListProblem(field: Field, schema: Schema, constraints: Constraints): Problem | undefined {
  const { options, property } = field;
  const needsItems = options.minItems || constraints.needsItems;
  if (!needsItems || isReadOnly(field, schema) || !defaultsToEmptyList(field, schema, constraints))
    return undefined;
  const initialized =
    !schema.options.construct && readProperty(instantiate(schema.target), property) !== undefined;
  if (initialized) return undefined;
  return options.minItems ? sizeRules(options, false)[0].problem : REQUIRED;
}

/** The table of absent, empty and null, for a cast. */
export function planPresence(fieldRequest: FieldRequest, constraints: Constraints): Presence {
  const { field } = fieldRequest;
  const { schema, mode, orm } = fieldRequest.request;
  const partial = isCastToPatch(fieldRequest);
  const enforced = isEnforced(field, schema, constraints);
  const required = constraints.required(schema.name);
  const whenAbsent = partial ? undefined : enforced ? required : shortListProblem(field, schema, constraints);
  // Such an ORM has no other way to hold a field without a value.
  const takesNull = mode.followsSchema || (mode.inspects && orm?.clearsWithNull);
  if (isNullable(field, constraints) || (takesNull && !enforced))
    return { enforced, whenAbsent, whenEmpty: null };
  // In a patch and in an existing instance, an empty value has no default to give way to. Nor has it for class-validator.
  const isFinal =
    partial ||
    mode.inspects ||
    schema.options.compat ||
    (field.inPatch && field.options.default === undefined);
  return { enforced, whenAbsent, whenEmpty: enforced ? required : isFinal ? NOT_NULLABLE : undefined };
}
