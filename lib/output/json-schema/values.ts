import type { Plan, Step, ValuePlan } from '../../plan/model';
import type { JsonSchema, ScalarType } from '../../types/contract';
import { definedIn } from '../../values/objects';
import { embeddable } from './embedding';
import { isOutput } from './flat';
import { both, isAnything, NOT_NULL, orNull } from './keywords';
import { hasAll, objectOf } from './layout';
import { withPortablePattern } from './patterns';
import { mayReferBack } from './reach';

/** Gives the schema of a nested class, in place or as a reference. */
export type Nest = (plan: Plan) => JsonSchema;

/** A schema that allows anything allows null too, which `cast` refuses in some places. */
export function refusingNull(schema: JsonSchema, plan: Plan): JsonSchema {
  return isAnything(schema) && !isOutput(plan) ? NOT_NULL : schema;
}

/** Rules judge the value as it is held, and say nothing of a JSON form that is spelt another way. */
function isWrittenAsHeld(value: ValuePlan): boolean {
  if (value.kind !== 'scalar') return true;
  const { type, options } = value;
  return type.pure && options.format === undefined && type.holds !== 'Date' && type.holds !== 'bigint';
}

function ruleKeywords(value: ValuePlan, step: Step, jsonType: unknown, level: number): JsonSchema[] {
  if (!isWrittenAsHeld(value)) return [];
  const { rules = [], conditions = [] } = step.constraints ?? {};
  const onElements = step.field.type.kind === 'container';
  // In a value of no fixed type, `each` may be about the value or about its items.
  const mayBeList = !onElements && (typeof jsonType !== 'string' || jsonType === 'array');
  const constraints = rules.filter(
    ({ each }) => conditions.length === 0 && level === (each && onElements ? 1 : 0) && !(each && mayBeList),
  );
  return [
    ...value.rules.map((rule) => rule.jsonSchema),
    ...constraints.map((constraint) => constraint.jsonSchema(jsonType)),
  ].map((keywords) => withPortablePattern(keywords));
}

/** Writing can drop items, or what told two of them apart, and a read-only list starts empty. */
function lessWhatWritingLoses(schema: JsonSchema, element: ValuePlan, step: Step, plan: Plan): JsonSchema {
  const mayBeShort = mayReferBack(step, plan) || (step.fallback.kind === 'list' && !step.whenAbsent);
  return definedIn({
    ...schema,
    ...(mayBeShort && { minItems: undefined, minProperties: undefined }),
    ...((element.kind !== 'scalar' || element.serialize) && { uniqueItems: undefined }),
  });
}

/** A linked row is named by its key, bare or in an object whose other keys are ignored. */
function linkForms(plan: Plan, nest: Nest): JsonSchema[] {
  const leaves = plan.keys.map((step) => ({
    path: step.names[0],
    schema: valueSchema(step.value as ValuePlan, step, plan, nest),
    required: true,
  }));
  return [...(leaves.length === 1 ? [leaves[0].schema] : []), objectOf({ leaves, conditions: [] })];
}

function childSchema(plan: Plan, nest: Nest): JsonSchema {
  const { linked, removeWhen } = plan;
  const forms = linked ? linkForms(plan, nest) : [nest(plan)];
  if (removeWhen !== undefined) forms.push(hasAll([[removeWhen]], { type: 'boolean', enum: [true] }));
  return forms.length === 1 ? forms[0] : { anyOf: forms };
}

/** An element or a member, with what its type says about null. */
export function elementSchema(
  element: ValuePlan,
  step: Step,
  plan: Plan,
  nest: Nest,
  level: number,
): JsonSchema {
  const schema = valueSchema(element, step, plan, nest, level);
  const isUnion = element.kind === 'scalar' && element.type.composition?.kind === 'anyOf';
  // The members of a union speak for it, unless `nullable` was put around the whole.
  if (isUnion && element.nullable === element.parts?.some(({ nullable }) => nullable)) return schema;
  return element.nullable ? orNull(schema) : refusingNull(schema, plan);
}

/** A key is text, whatever its type. */
function keysSchema(type: ScalarType | undefined): JsonSchema {
  if (!type) return {};
  const schema = type.jsonSchema({}, 'input');
  if (type.members) return { propertyNames: { enum: type.members.map(String) } };
  if (schema.type === 'integer') return { propertyNames: { pattern: '^-?\\d+$' } };
  return schema.type === 'string' ? { propertyNames: schema } : {};
}

export function valueSchema(value: ValuePlan, step: Step, plan: Plan, nest: Nest, level = 0): JsonSchema {
  const output = isOutput(plan);
  // What the user's functions take or give is not known.
  if ((output ? value.serialize : value.parse) || value.kind === 'aggregate') return {};
  if (value.kind === 'object') return childSchema(value.plan, nest);
  if (value.kind === 'scalar' && value.parts) {
    const parts = value.parts.map((part) =>
      elementSchema(part, { ...step, constraints: undefined, tags: undefined }, plan, nest, level + 1),
    );
    const { length } = parts;
    return value.type.composition?.kind === 'anyOf'
      ? { anyOf: parts }
      : { type: 'array', prefixItems: parts, items: false, minItems: length, maxItems: length };
  }
  if (value.kind === 'scalar') {
    const schema = embeddable(value.type.jsonSchema(value.options, output ? 'output' : 'input'));
    const tagged = step.tags ? { ...schema, enum: [...step.tags] } : schema;
    return ruleKeywords(value, step, schema.type, level).reduce(both, tagged);
  }
  const element = elementSchema(value.element, step, plan, nest, level + 1);
  const bare = value.type.container.keyed
    ? { type: 'object', ...keysSchema(value.type.container.keyType), additionalProperties: element }
    : { type: 'array', items: element };
  const schema = ruleKeywords(value, step, bare.type, level).reduce(both, bare);
  return output ? lessWhatWritingLoses(schema, value.element, step, plan) : schema;
}
