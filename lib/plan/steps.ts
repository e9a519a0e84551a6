import { within } from '../issues/schema-errors';
import { constraintsIn } from '../rules/class-validator/constraints';
import type { Constraints } from '../rules/constraint';
import { type Field, isRelation, isStored } from '../schema/model';
import { RelationAccess } from '../schema/relations';
import { schemaOf } from '../schema/schema-of';
import { objectLocator } from '../sources/keyed';
import type { Locator, Site } from '../sources/source';
import { leafOf } from '../types/contract';
import { planFallback, planFieldValue } from './field-values';
import { isIncluded } from './inclusion';
import type { FieldRequest, Plan, PlanMaker, PlanRequest, Step, ValuePlan } from './model';
import { namesOf } from './names';
import { constraintsLeftByPatch, isCastToPatch, optionWithPatch } from './patches';
import { isReadOnly, planPresence } from './presence';
import { asLinkKey, relationLocator } from './relations';
import { heldTags } from './tags';
import { reservedKeysOf, restLocator } from './rest';

function fieldRequestOf(planner: PlanMaker, request: PlanRequest, declared: Field): FieldRequest {
  const isKey = request.schema.keys.includes(declared);
  const field = request.linked && isKey ? asLinkKey(declared) : declared;
  const lock = request.linked ? undefined : optionWithPatch({ planner, request, field }, 'lock');
  return { planner, request, field, isKey, lock, label: `${request.schema.name}.${field.property}` };
}

/** How the field's value is found in a record. */
function locatorOf({ request, field }: FieldRequest, site: Site): Locator {
  const { schema, mode, source, orm } = request;
  const issuePath = mode.pathsByProperty ? [field.property] : site.names[0];
  const locator = mode.byProperty ? objectLocator([[field.property]], issuePath) : source.locate(site);
  if (!isRelation(field) || locator.key === undefined) return locator;
  return relationLocator(locator, new RelationAccess(field, schema, orm, locator.key), mode);
}

/** The plan of a flat relation or an aggregate, which reads the same record as its parent. */
function inlinePlanOf(value: ValuePlan | undefined): Plan | undefined {
  return (value?.kind === 'object' || value?.kind === 'aggregate') && value.plan.inline
    ? value.plan
    : undefined;
}

/** The constraints that have work to do once the object is read. Nothing can be demanded of what cannot be sent. */
function constraintsToRun(fieldRequest: FieldRequest, constraints: Constraints): Constraints | undefined {
  const { field, request } = fieldRequest;
  const { requiredIf } = field.options;
  const conditional = requiredIf
    ? [
        {
          condition: (values: object, _: unknown, context: unknown): unknown => requiredIf(values, context),
          isOwn: true,
        },
      ]
    : [];
  const demands =
    isCastToPatch(fieldRequest) || isReadOnly(field, request.schema)
      ? []
      : [...constraints.demands, ...conditional];
  const isThere = (_: object, value: unknown): boolean => value !== undefined;
  const mayBeAbsent = constraints.judgesAbsence && isCastToPatch(fieldRequest);
  const conditions = mayBeAbsent ? [isThere, ...constraints.conditions] : constraints.conditions;
  return constraints.rules.length + demands.length > 0 ? { ...constraints, conditions, demands } : undefined;
}

/** class-validator also judges a property that class-transformer kept the input out of, and a getter. */
function isJudgedUnread({ planner, request, field }: FieldRequest, { judgesAbsence }: Constraints): boolean {
  const { purpose } = planner;
  return judgesAbsence && purpose.io !== 'output' && !request.linked && request.selection.has(field.property);
}

/** A class that cannot be found is a mistake in every call, not only in those that read it. */
function checkChildClass({ type }: Field): void {
  const leaf = leafOf(type);
  if (leaf.kind === 'class') schemaOf(leaf.target());
}

function planStep(planner: PlanMaker, request: PlanRequest, declared: Field, index: number): Step {
  const fieldRequest = fieldRequestOf(planner, request, declared);
  const { field, label, isKey, lock } = fieldRequest;
  const { schema, mode, source, prefix, orm } = request;
  const constraints = constraintsIn(
    schema.options,
    [...field.constraints, ...constraintsLeftByPatch(fieldRequest)],
    planner.merged.groups,
  );
  const included = isIncluded(fieldRequest);
  const site = { schema, field, names: namesOf(fieldRequest), prefix, included };
  const flatPrefix = field.kind === 'hasOne' && !mode.pathsByProperty ? source.prefixOf(site) : undefined;
  const value = included || isKey || lock ? planFieldValue(fieldRequest, flatPrefix) : undefined;
  const inline = inlinePlanOf(value);
  const presence = planPresence(fieldRequest, constraints);
  const variantTags = schema.tags.get(field.property);
  const tags = variantTags?.own.length ? heldTags(field, variantTags) : undefined;
  const assignable = isStored(declared, schema);
  const isReserved = field.rest && included ? reservedKeysOf(fieldRequest) : undefined;
  const locator = isReserved ? restLocator(fieldRequest, isReserved) : locatorOf(fieldRequest, site);
  if (!value) checkChildClass(field);
  return {
    index,
    field: declared,
    property: field.property,
    label,
    included,
    assignable,
    fixed: field.options.immutable === true || isKey,
    lock,
    tags,
    rest: isReserved && { isReserved, merges: !mode.readsAll },
    enforced: presence.enforced,
    whenEmpty: presence.whenEmpty,
    whenAbsent: included && !tags ? presence.whenAbsent : undefined,
    names: mode.byProperty ? [[field.property]] : site.names,
    locator,
    key: inline ? undefined : locator.key,
    primitiveRange: value?.primitiveRange,
    relation: isRelation(field) ? new RelationAccess(field, schema, orm) : undefined,
    inline,
    flat:
      !source.pathsByProperty &&
      (inline !== undefined || flatPrefix !== undefined || (field.rest === true && !mode.pathsByProperty)),
    value,
    fallback: assignable ? planFallback(fieldRequest, tags, constraints) : { kind: 'none' },
    constraints:
      included || isJudgedUnread(fieldRequest, constraints)
        ? constraintsToRun(fieldRequest, constraints)
        : undefined,
  };
}

export function planSteps(planner: PlanMaker, request: PlanRequest): Step[] {
  const { fields, name } = request.schema;
  return fields.map((field, index) =>
    within(`${name}.${field.property}`, () => planStep(planner, request, field, index)),
  );
}
