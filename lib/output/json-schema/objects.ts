import { valueWriter } from '../../engine/interpreted/write';
import { readerOf } from '../../engine/readers';
import { WriteRun } from '../../engine/write-run';
import { writerOf } from '../../engine/writers';
import { DEFAULT_RUN_OPTIONS } from '../../issues/run';
import { type Choice, type Plan, type Step, stepsOfFamily, type ValuePlan } from '../../plan/model';
import { defaultTag } from '../../plan/routing';
import type { JsonSchema } from '../../types/contract';
import { definedIn, isNothing } from '../../values/objects';
import { flatLayout, isFlat, isOutput, pathsOf } from './flat';
import { both, orNull } from './keywords';
import { closed, hasAll, hasSome, type Layout, objectOf } from './layout';
import { mayReferBack, variantsOf } from './reach';
import { elementSchema, type Nest, refusingNull, valueSchema } from './values';
import { LateValues } from '../../engine/late-values';

export type { Nest };

export function isRequired(step: Step, plan: Plan): boolean {
  if (!isOutput(plan)) return step.whenAbsent !== undefined;
  if (step.tags) return true;
  const filled =
    step.whenAbsent !== undefined || step.fallback.kind === 'list' || step.fallback.kind === 'constant';
  return filled && !(step.field.kind === 'hasOne' && mayReferBack(step, plan));
}

function writtenDefault(step: Step, plan: Plan): unknown {
  if (step.fallback.kind !== 'constant' || step.tags || isOutput(plan)) return undefined;
  const value = readerOf(plan).slots[step.index].fallback?.();
  const write = valueWriter(step.value as ValuePlan, step, plan, writerOf);
  const late = new LateValues();
  const written =
    write && !isNothing(value) ? write(value, new WriteRun(DEFAULT_RUN_OPTIONS, late), 1) : value;
  // A schema cannot wait for an async `serialize`.
  return late.isWaiting ? undefined : written;
}

/** The schema of one field's value, with what its options say about it. */
function fieldSchema(step: Step, plan: Plan, nest: Nest): JsonSchema {
  const { description, example, deprecated, readOnly, writeOnly } = step.field.options;
  const schema = valueSchema(step.value as ValuePlan, step, plan, nest);
  const examples = example === undefined ? undefined : [example];
  const about = definedIn({
    description,
    default: writtenDefault(step, plan),
    examples,
    deprecated,
    // The key of a patch's child is input although it is read-only, and tools hide what is marked so.
    readOnly: plan.planner.purpose.io === 'output' ? readOnly : undefined,
    writeOnly,
  });
  const { whenEmpty, whenAbsent } = step;
  if (whenEmpty === null) return { ...orNull(schema), ...about };
  return { ...(whenEmpty || whenAbsent ? refusingNull(schema, plan) : schema), ...about };
}

/** The variant that input without a tag is read as. A function may give another tag each time. */
function defaultVariant(plan: Plan, choice: Choice): Plan | undefined {
  const isConstant = !isOutput(plan) && typeof choice.step.field.options.default !== 'function';
  return isConstant ? choice.plans.get(defaultTag(choice, plan) as string) : undefined;
}

function choiceSchema(plan: Plan, choice: Choice, nest: Nest): JsonSchema {
  const { step, untagged } = choice;
  const variants = variantsOf(plan).map((variant) => (plan.inline ? bodyOf(variant, nest) : nest(variant)));
  // What `parse` makes of a tag is not known, so input may fit several variants.
  const keyword = step.value?.parse && !isOutput(plan) ? 'anyOf' : 'oneOf';
  const tagged = { ...hasAll([step.names[0]]), [keyword]: variants };
  const byDefault = defaultVariant(plan, choice);
  if (byDefault)
    return {
      type: 'object',
      anyOf: [tagged, both(bodyOf(byDefault, nest), { not: hasAll([step.names[0]]) })],
    };
  if (!untagged) return tagged;
  const tagOrOwnKeys = pathsOf([step, ...untagged.needsTag()], plan);
  return {
    type: 'object',
    anyOf: [tagged, both(bodyOf(untagged.plan, nest), { not: hasSome(tagOrOwnKeys) })],
  };
}

function layoutOf(plan: Plan, nest: Nest): Layout {
  if (plan.choice) {
    const leaves = pathsOf(stepsOfFamily(plan), plan).map((path) => ({ path, schema: {}, required: false }));
    return { leaves, conditions: [choiceSchema(plan, plan.choice, nest)] };
  }
  const layouts = plan.steps
    .filter(({ included, rest }) => included && !rest)
    .map((step): Layout => {
      const required = isRequired(step, plan);
      if (isFlat(step, plan)) return flatLayout(layoutOf(step.inline as Plan, nest), step, plan, required);
      const schema = fieldSchema(step, plan, nest);
      const leaf = { path: step.names[0], schema, required, nullable: step.whenEmpty === null };
      return { leaves: [leaf], conditions: [] };
    });
  return {
    leaves: layouts.flatMap(({ leaves }) => leaves),
    conditions: layouts.flatMap(({ conditions }) => conditions),
  };
}

function bodyOf(plan: Plan, nest: Nest): JsonSchema {
  if (plan.choice) return choiceSchema(plan, plan.choice, nest);
  const object = objectOf(layoutOf(plan, nest));
  const rest = plan.steps.find((step) => step.rest);
  if (rest?.value?.kind === 'container')
    return { ...object, additionalProperties: elementSchema(rest.value.element, rest, plan, nest, 1) };
  return plan.knownKeys && !isOutput(plan) ? closed(object, plan.knownKeys) : object;
}

/** The schema of a class in draft 2020-12. */
export function objectSchema(plan: Plan, nest: Nest): JsonSchema {
  const { name, options, plain } = plan.schema;
  return {
    ...definedIn({ title: plain ? options.name : name, description: options.description }),
    ...bodyOf(plan, nest),
  };
}
