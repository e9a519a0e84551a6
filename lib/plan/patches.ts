import { rulesToCarry } from '../rules/class-validator/constraints';
import type { Entry } from '../rules/class-validator/store';
import { PartialType } from '../schema/derived-classes';
import { type Check, type Field, isRelation, type Schema } from '../schema/model';
import type { AnyOptions } from '../schema/options';
import type { Class } from '../values/objects';
import type { FieldRequest, Plan, PlanMaker } from './model';

// All that planning knows about `PartialType`. A patch is read twice. A cast makes it, and leaves out whatever needs
// the whole object. An update then reads the patch as its input, with `origin` set to the patch's class, and catches up.

/** Whether a field is being cast into a patch, where it may be absent and gets no default. */
export function isCastToPatch({ planner, field }: Pick<FieldRequest, 'planner' | 'field'>): boolean {
  return field.partial && !planner.purpose.updating;
}

/** Whether a plan makes a patch, which passes keys and flags on to an update and does not act on them. */
export function makesPatch({ planner, schema }: Plan): boolean {
  return !planner.purpose.updating && isPatchClass(schema);
}

export function isPatchClass({ fields }: Schema): boolean {
  return fields.some(({ partial }) => partial);
}

/** Whether a field is of a patch, be it derived or added by a subclass. */
export function belongsToPatch({ partial, inPatch }: Field): boolean {
  return partial || inPatch === true;
}

/** A patch that lost a child's key would make the update replace that child, and one without its version fails. */
export function namesRowInPatch({
  planner: { purpose },
  request,
  field,
  isKey,
  lock,
}: FieldRequest): boolean {
  if (purpose.io === 'output' || purpose.updating) return false;
  return isKey ? request.patchesChild : lock !== undefined && belongsToPatch(field);
}

/** The children of a patch are patches too. */
export function childClassOf(fieldRequest: FieldRequest, declared: Class): Class {
  return isCastToPatch(fieldRequest) && isRelation(fieldRequest.field) && !fieldRequest.field.shallow
    ? PartialType(declared)
    : declared;
}

/** The same field in the class of the record, when that is an instance. */
export function fieldIn(origin: Schema | undefined, { property }: Field): Field | undefined {
  return origin?.fields.find((field) => field.property === property);
}

/** An option that holds for an update if either the class or the class of its patch has it. */
export function optionWithPatch<Name extends 'lock' | 'removeWhen'>(
  { planner, request, field }: Pick<FieldRequest, 'planner' | 'request' | 'field'>,
  name: Name,
): AnyOptions[Name] {
  return (
    field.options[name] ??
    (planner.purpose.updating ? fieldIn(request.origin, field)?.options[name] : undefined)
  );
}

/** Whether the value has just been through this very `transform`, in the cast of the patch. */
export function isTransformedAlready(origin: Schema | undefined, field: Field): boolean {
  const original = fieldIn(origin, field);
  return original !== undefined && original.partial && original.options.transform === field.options.transform;
}

/** The constraints that the patch could not judge, since they look at other fields. */
export function constraintsLeftByPatch({ planner, request, field }: FieldRequest): readonly Entry[] {
  const original = fieldIn(request.origin, field);
  const applies = planner.purpose.updating && original?.partial && original.type.name === field.type.name;
  return applies ? rulesToCarry(original.constraints, field.constraints) : [];
}

/** The same for its checks, less those that the updated class has itself. */
export function checksLeftByPatch({ purpose }: PlanMaker, { schema, origin }: Plan): Check[] {
  const isOwn = ({ owner, name }: Check): boolean =>
    schema.checks.some(
      (check) => check.name === name && (check.owner === owner || check.owner.prototype instanceof owner),
    );
  return purpose.updating ? (origin?.checks.filter((check) => check.partial && !isOwn(check)) ?? []) : [];
}
