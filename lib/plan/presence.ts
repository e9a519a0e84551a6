import { NOT_NULLABLE, type Problem, REQUIRED } from '../issues/problem';
import type { Constraints } from '../rules/class-validator/constraints';
import { sizeRules } from '../rules/size-rules';
import { type Field, instantiate, isStored, type Schema } from '../schema/model';
import { readProperty } from '../values/objects';
import type { Presence } from './model';

export function isReadOnly(field: Field, schema: Schema): boolean {
  return field.options.readOnly === true || !isStored(field, schema);
}

export function isEnforced(field: Field, schema: Schema, constraints: Constraints): boolean {
  if (isReadOnly(field, schema)) return false;
  if (field.enforced === 'named') return true;
  return !constraints.optional && (field.enforced === 'class' || constraints.enforced);
}

export function isNullable({ options }: Field, constraints: Constraints): boolean {
  return options.nullable === true || constraints.optional;
}

export function defaultsToEmptyList(field: Field, schema: Schema, constraints: Constraints): boolean {
  const { type, options } = field;
  if (type.kind !== 'container' || type.container.name !== 'list' || options.default !== undefined)
    return false;
  return (
    !options.optional && !field.inPatch && !constraints.optional && !isEnforced(field, schema, constraints)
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

/**
 * The table of absent, empty and null, for a cast. `partial` is for a patch, and `strict` for an existing
 * instance: in both, an empty value has no default to give way to.
 */
export function planPresence(
  field: Field,
  schema: Schema,
  constraints: Constraints,
  partial: boolean,
  strict: boolean,
): Presence {
  const enforced = isEnforced(field, schema, constraints);
  const required = constraints.required(schema.name);
  const whenAbsent = partial ? undefined : enforced ? required : shortListProblem(field, schema, constraints);
  if (isNullable(field, constraints)) return { enforced, whenAbsent, whenEmpty: null };
  return {
    enforced,
    whenAbsent,
    whenEmpty: enforced ? required : partial || strict ? NOT_NULLABLE : undefined,
  };
}
