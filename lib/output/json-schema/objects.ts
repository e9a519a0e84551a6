import { isSpread, valueWriter } from '../../engine/interpreted/write';
import { readerOf } from '../../engine/readers';
import { Trail } from '../../engine/trail';
import { writerOf } from '../../engine/writers';
import { DEFAULT_SETTINGS } from '../../issues/run';
import { childPlan, type Plan, type Step, stepsOfFamily, type ValuePlan } from '../../plan/model';
import { keywordsOf } from '../../rules/class-validator/keywords';
import type { JsonSchema } from '../../types/contract';
import { definedIn, isNothing } from '../../values/objects';
import { addProperty, both, emptyObject, type ObjectSchema, orNull } from './keywords';

/** Gives the schema of a nested class, in place or as a reference. */
export type Nest = (plan: Plan) => JsonSchema;

function isOutput({ planning }: Plan): boolean {
  return planning.purpose.io === 'output';
}

export function plansBelow(plan: Plan): Plan[] {
  const children = plan.steps.filter(({ included }) => included).map(childPlan);
  return plan.choice
    ? [...new Set(plan.choice.plans.values())]
    : children.filter((child) => child !== undefined);
}

/** `dump` leaves out a reference back to an ancestor, so a relation that could be one may be missing. */
function mayReferBack(step: Step, owner: Plan): boolean {
  const reached = new Set([childPlan(step)]);
  for (const plan of reached) for (const below of plan ? plansBelow(plan) : []) reached.add(below);
  return [...reached].some((plan) => plan?.schema === owner.schema);
}

export function isRequired(step: Step, plan: Plan): boolean {
  if (!isOutput(plan)) return step.whenAbsent !== undefined;
  if (step.tags) return true;
  const filled =
    step.whenAbsent !== undefined || step.fallback.kind === 'list' || step.fallback.kind === 'constant';
  return filled && !(step.field.kind === 'hasOne' && mayReferBack(step, plan));
}

function valueSchema(value: ValuePlan, step: Step, plan: Plan, nest: Nest, level = 0): JsonSchema {
  const output = isOutput(plan);
  // What the user's functions take or give is not known.
  if ((output ? value.serialize : value.parse) || value.kind === 'aggregate') return {};
  if (value.kind === 'object') return nest(value.plan);
  let schema: JsonSchema;
  if (value.kind === 'scalar') schema = value.type.jsonSchema(value.options, output ? 'output' : 'input');
  else {
    const element = valueSchema(value.element, step, plan, nest, level + 1);
    schema = value.type.container.keyed
      ? { type: 'object', additionalProperties: element }
      : { type: 'array', items: element };
  }
  const { rules = [], conditions = [] } = step.constraints ?? {};
  const onElements = step.field.type.kind === 'container';
  const constraints = rules.filter(
    ({ entry }) => conditions.length === 0 && level === (entry.each && onElements ? 1 : 0),
  );
  const keywords = [
    ...value.rules.map((rule) => rule.jsonSchema),
    ...constraints.map(({ entry }) => keywordsOf(entry, schema.type)),
  ];
  return keywords.reduce<JsonSchema>(both, step.tags ? { ...schema, enum: [...step.tags] } : schema);
}

function writtenDefault(step: Step, plan: Plan): unknown {
  if (step.fallback.kind !== 'constant' || step.tags || isOutput(plan)) return undefined;
  const value = readerOf(plan).slots[step.index].fallback?.();
  const write = valueWriter(step.value as ValuePlan, step, plan, writerOf);
  return write && !isNothing(value) ? write(value, new Trail(DEFAULT_SETTINGS), 1) : value;
}

/** The schema of one field's value, with what its options say about it. */
export function fieldSchema(step: Step, plan: Plan, nest: Nest): JsonSchema {
  const { description, example, deprecated, readOnly, writeOnly } = step.field.options;
  const schema = valueSchema(step.value as ValuePlan, step, plan, nest);
  const examples = example === undefined ? undefined : [example];
  const about = definedIn({
    description,
    default: writtenDefault(step, plan),
    examples,
    deprecated,
    readOnly,
    writeOnly,
  });
  return { ...(step.whenEmpty === null ? orNull(schema) : schema), ...about };
}

function isFlat(step: Step, plan: Plan): boolean {
  return isOutput(plan) ? isSpread(step) : step.inline !== undefined;
}

function flatKeys(plan: Plan): string[] {
  const steps = stepsOfFamily(plan).filter(({ included }) => included);
  return [
    ...new Set(
      steps.flatMap((step) => (isFlat(step, plan) ? flatKeys(step.inline as Plan) : [step.names[0][0]])),
    ),
  ];
}

/** A flat relation or an aggregate: its keys stand among its parent's, and hold together or not at all. */
function addFlat(object: ObjectSchema, step: Step, plan: Plan, nest: Nest): void {
  const inline = step.inline as Plan;
  const keys = flatKeys(inline);
  const inner = shapeOf(inline, (variant) =>
    variant.inline ? shapeOf(variant, nest) : nest(variant),
  ) as ObjectSchema;
  const simple = !inline.choice && step.whenEmpty !== null;
  const some = { anyOf: keys.map((key) => ({ required: [key] })) };
  for (const key of keys)
    addProperty(
      object,
      [key],
      simple ? inner.properties[key] : {},
      simple && isRequired(step, plan) && !!inner.required?.includes(key),
    );
  const { required, allOf } = inner;
  const given = simple ? definedIn({ required, allOf }) : inner;
  const nulls = {
    properties: Object.fromEntries(keys.map((key) => [key, { type: 'null' }])),
    required: keys,
  };
  const forms = [
    given,
    ...(step.whenEmpty === null ? [nulls] : []),
    ...(isRequired(step, plan) ? [] : [{ not: some }]),
  ];
  const conditions: JsonSchema[] =
    forms.length > 1 && Object.keys(given).length > 0 ? [{ anyOf: forms }] : simple ? (allOf ?? []) : [inner];
  if (isRequired(step, plan) && !required && !isOutput(plan)) conditions.push(some);
  if (conditions.length > 0) object.allOf = [...(object.allOf ?? []), ...conditions];
}

function shapeOf(plan: Plan, nest: Nest): JsonSchema {
  const { choice, steps, knownKeys } = plan;
  if (choice) {
    const variants = plansBelow(plan).map(nest);
    if (choice.untagged) return { anyOf: variants };
    return { ...addProperty(emptyObject(), choice.step.names[0], {}, true), oneOf: variants };
  }
  const object = emptyObject();
  for (const step of steps) {
    if (!step.included) continue;
    if (isFlat(step, plan)) addFlat(object, step, plan, nest);
    else addProperty(object, step.names[0], fieldSchema(step, plan, nest), isRequired(step, plan));
  }
  if (!knownKeys || isOutput(plan)) return object;
  for (const key of knownKeys)
    if (!Object.hasOwn(object.properties, key)) addProperty(object, [key], {}, false);
  return { ...object, additionalProperties: false };
}

/** The schema of a class in draft 2020-12. */
export function objectSchema(plan: Plan, nest: Nest): JsonSchema {
  const { name, options, plain } = plan.schema;
  return {
    ...definedIn({ title: plain ? options.name : name, description: options.description }),
    ...shapeOf(plan, nest),
  };
}
