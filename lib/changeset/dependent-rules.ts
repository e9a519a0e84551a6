import type { Reader } from '../engine/contract';
import { readerOf } from '../engine/readers';
import { Problem } from '../issues/problem';
import { DEFAULT_RUN_OPTIONS, Run } from '../issues/run';
import type { Plan, Step } from '../plan/model';
import { VALIDATE } from '../plan/modes';
import { route } from '../plan/routing';
import { Selection } from '../plan/selection';
import { propertiesUsedBy, textOfSetter } from '../sandbox/source-text';
import { type Check, type Field, isRelation, type Schema } from '../schema/model';
import { RULE_OPTIONS } from '../schema/option-tables';
import { relatedSchema } from '../schema/relations';
import { familyOf } from '../schema/schema-of';
import { mayReachOthers } from '../schema/setters';
import { OBJECT_SOURCE } from '../sources/keyed';
import { descriptorOf } from '../values/objects';

/** The rules of `validate` that an update can break, although it does not run them on what was sent. */
export interface DependentRules {
  /** Validates the object. */
  readonly reader: Reader;
  /** The fields whose value, or whose verdict, may follow from other fields. */
  readonly steps: readonly Step[];
  /** Those of them whose new value `validate` judges otherwise than the update does. */
  readonly stricter: readonly Step[];
  /** The checks that a child has from its own class, and not from the one that its relation names. */
  readonly checks: readonly Check[];
  /** The properties whose setter may write into another field or object, or add or remove a child. */
  readonly reachingSetters: readonly string[];
}

const validations = new WeakMap<Plan, Plan>();

/** The plan by which `validate` judges an object that `plan` updates, whatever the call leaves out. */
export function validationOf(plan: Plan, object: object, depth: number): Plan | undefined {
  let whole = plan.mode.inspects ? plan : validations.get(plan);
  if (!whole) {
    const asItIs = { mode: VALIDATE, source: OBJECT_SOURCE, inline: false, origin: undefined };
    validations.set(plan, (whole = plan.planner.plan({ ...plan, ...asItIs, selection: Selection.ALL })));
  }
  const routed = route(whole, object, new Run(DEFAULT_RUN_OPTIONS), Math.min(depth, 2));
  return routed instanceof Problem ? undefined : routed;
}

function hasRules({ value, constraints }: Step): boolean {
  const own = value?.kind === 'container' ? [value, value.element] : value ? [value] : [];
  return (
    constraints !== undefined || own.some(({ rules, validators }) => rules.length + validators.length > 0)
  );
}

/** Whether a field is computed, or has a class-validator rule that looks at its object. */
function dependsOnOthers({ included, assignable, constraints }: Step): boolean {
  const { conditions = [], demands = [], rules = [] } = constraints ?? {};
  return (
    included &&
    (!assignable || conditions.length + demands.length > 0 || rules.some(({ seesObject }) => seesObject))
  );
}

/** The fields whose rules read more than their own value. */
export function stepsToRecheck({ steps }: Plan): Step[] {
  return steps.filter(
    (step) => dependsOnOthers(step) || (step.included && step.relation && step.value?.validators.length),
  );
}

export function hasWholeObjectRules({ checks, fields }: Schema): boolean {
  return (
    checks.length > 0 ||
    fields.some(
      (field) =>
        field.storage === 'getter' ||
        field.constraints.length > 0 ||
        field.options.requiredIf ||
        (isRelation(field) && field.options.validate),
    )
  );
}

/** The same, less the checks that use only plain values of their own object, and so cannot see a change to another. */
export function maySeeOthers(schema: Schema): boolean {
  const isPlainValue = (name: string): boolean =>
    schema.fields.some(
      ({ property, storage, type }) =>
        property === name && storage === 'data' && type.kind === 'scalar' && type.pure,
    );
  const checks = schema.checks.filter(({ name }) => {
    const method: unknown = descriptorOf(schema.target.prototype, name)?.value;
    return typeof method !== 'function' || !propertiesUsedBy(method)?.every(isPlainValue);
  });
  return hasWholeObjectRules({ ...schema, checks });
}

/** The classes of a class's children at any depth, without those that it only links to. */
export function ownedBy(root: Schema): Schema[] {
  const relatives = ({ fields }: Schema): Schema[] =>
    fields
      .filter((field) => isRelation(field) && !field.options.link)
      .flatMap((field) => familyOf(relatedSchema(field)));
  const reached = new Set(relatives(root));
  for (const schema of reached) for (const relative of relatives(schema)) reached.add(relative);
  return [...reached];
}

const ruled = new WeakMap<Schema, boolean>();

/** Whether a class or a child's has any rule beyond its types. */
export function leadsToRules(root: Schema): boolean {
  const hasRule = ({ enforced, constraints, options }: Field): boolean =>
    !!enforced ||
    constraints.length > 0 ||
    ['requiredIf', ...Object.keys(RULE_OPTIONS)].some((name) => name in options);
  if (!ruled.has(root))
    ruled.set(
      root,
      [root, ...ownedBy(root)].some(({ checks, fields }) => checks.length > 0 || fields.some(hasRule)),
    );
  return ruled.get(root) as boolean;
}

function changesItsValue({ property }: Step, { schema }: Plan): boolean {
  const { get, set } = descriptorOf(schema.target.prototype, property) ?? {};
  return get !== undefined && set !== undefined && !textOfSetter(set).keepsValue;
}

function isDeclaredAlike(left: Field, right: Field | undefined): boolean {
  return (
    left.options === right?.options &&
    left.enforced === right.enforced &&
    left.constraints.length === right.constraints.length
  );
}

function rulesBetween(update: Plan, validation: Plan): DependentRules | undefined {
  const isStricter = (step: Step): boolean => {
    const updated = update.steps.find(({ property }) => property === step.property);
    if (updated && !isDeclaredAlike(step.field, updated.field)) return true;
    return hasRules(step) && (step.lock === 'increment' || changesItsValue(step, validation));
  };
  const stricter = validation.steps.filter((step) => step.included && isStricter(step));
  const { schema } = validation;
  const reachingSetters = schema.fields
    .filter((field) => mayReachOthers(field, schema))
    .map(({ property }) => property);
  const mayBeWritten = (step: Step): boolean =>
    step.included &&
    !step.relation &&
    hasRules(step) &&
    reachingSetters.some((other) => other !== step.property);
  const steps = validation.steps.filter(
    (step) => dependsOnOthers(step) || stricter.includes(step) || mayBeWritten(step),
  );
  const checks = validation.mergeChecks.filter(
    ({ invoke }) => !update.mergeChecks.some((check) => check.invoke === invoke),
  );
  return steps.length + checks.length + reachingSetters.length > 0
    ? { reader: readerOf(validation), steps, stricter, checks, reachingSetters }
    : undefined;
}

/** Whether no change to another field could make this one invalid. */
export function isIndependent({ storage, constraints, options }: Field): boolean {
  return storage === 'data' && constraints.length === 0 && !options.requiredIf && options.lock === undefined;
}

/** By the plan of the update, for an instance of its own class or an object of none. */
const usual = new WeakMap<Plan, DependentRules | false>();
const bySubclass = new WeakMap<Plan, WeakMap<object, DependentRules | false>>();

function findRules(plan: Plan, target: object, depth: number): DependentRules | false {
  const validation = validationOf(plan, target, depth);
  return (validation && rulesBetween(plan, validation)) ?? false;
}

export function dependentRulesOf(plan: Plan, target: object, depth: number): DependentRules | undefined {
  const { schema } = plan;
  // Only a child answers to the rules of a subclass.
  if (depth === 1 || target.constructor === schema.target || !(target instanceof schema.target)) {
    let rules = usual.get(plan);
    if (rules === undefined)
      usual.set(plan, (rules = !schema.fields.every(isIndependent) && findRules(plan, target, depth)));
    return rules || undefined;
  }
  const known = bySubclass.get(plan) ?? new WeakMap<object, DependentRules | false>();
  const prototype = Object.getPrototypeOf(target) as object;
  if (!known.has(prototype)) bySubclass.set(plan, known.set(prototype, findRules(plan, target, depth)));
  return known.get(prototype) || undefined;
}
