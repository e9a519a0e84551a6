import { NOT_AN_OBJECT, Problem, REQUIRED, thrown, tooDeep } from '../issues/problem';
import type { Run } from '../issues/run';
import type { Schema } from '../schema/model';
import { refuseWrapper, wrapsChild } from '../schema/relations';
import { schemaOfInstance } from '../schema/schema-of';
import { OTHER_TAG, tagFor } from '../schema/variants';
import { OBJECT_SOURCE } from '../sources/keyed';
import { type Dictionary, isNothing, isObject, isRecordLike, textOf } from '../values/objects';
import { type Choice, type Plan, type Step, stepsOfFamily } from './model';
import { INSTANCE, type RecordMode } from './modes';
import { Selection } from './selection';
import { groupsOf } from './inclusion';
import { isCastToPatch } from './patches';

const siblings = new WeakMap<Plan, WeakMap<object, Plan>>();

/** The same class and place, read in another mode or from an instance of `origin`. */
export function siblingOf(plan: Plan, mode: RecordMode, origin?: Schema): Plan {
  if (mode === plan.mode && origin === plan.origin) return plan;
  const known = siblings.get(plan) ?? new WeakMap<object, Plan>();
  let sibling = known.get(origin ?? mode);
  if (!sibling) {
    sibling = plan.planner.plan({ ...plan, mode, origin, source: OBJECT_SOURCE, inline: false });
    siblings.set(plan, known.set(origin ?? mode, sibling));
  }
  return sibling;
}

/** The plan that can read this record, or why none can. It may still have a `choice` to make. */
export function admit(plan: Plan, record: unknown, run: Run, depth: number): Plan | Problem {
  if (depth > run.settings.maxDepth) return tooDeep(run.settings.maxDepth);
  const { kind } = plan.source;
  // A linked row is not judged, and may be held as its bare key.
  if (plan.linked && plan.mode.inspects) return plan;
  if (kind === 'format' || (isObject(record) && record.constructor === Object)) return plan;
  // A form that could not be made a record has its problem in that place.
  if (record instanceof Problem) return record;
  const origin = isObject(record) ? schemaOfInstance(record) : undefined;
  if (!origin && kind === 'object' && wrapsChild(record, plan.schema))
    refuseWrapper(`In place of ${plan.schema.name} there is`, record as object);
  if (!origin) return (kind === 'object' ? isRecordLike(record) : !isNothing(record)) ? plan : NOT_AN_OBJECT;
  // An existing child answers to the rules of its own class, which may be stricter than the declared one.
  if (plan.mode.inspects && depth > 1 && origin.target.prototype instanceof plan.schema.target) {
    return plan.planner.plan({ ...plan, schema: origin, chosen: false });
  }
  const mode = plan.mode.instances ?? plan.mode;
  return siblingOf(plan, mode, mode === INSTANCE ? origin : undefined);
}

const leaves = new WeakMap<Plan, readonly Step[]>();

/** The steps that have a key of their own in the record which an inline plan reads, at any depth. */
function leavesOf(inline: Plan): readonly Step[] {
  let found = leaves.get(inline);
  if (!found) {
    const steps = stepsOfFamily(inline);
    leaves.set(inline, (found = steps.flatMap((step) => (step.inline ? leavesOf(step.inline) : step))));
  }
  return found;
}

/** A step's raw value. For a flat relation or an aggregate that is the record itself, if it has any of their keys. */
export function findRaw(step: Step, record: unknown, run: Run): unknown {
  const { inline, locator } = step;
  if (inline) return findInline(step, inline, record, run);
  return locator.key === undefined ? locator.find(record, run) : (record as Dictionary)[locator.key];
}

/**
 * Whether empty flat keys stand for a null child, and not for nulls in its fields: they are all that `dump` writes
 * for one, or all that can be sent with some that could not be null by itself.
 */
function isNullChild(inline: Plan, record: unknown, run: Run): boolean {
  const isEmpty = (leaf: Step): boolean => {
    const raw = findRaw(leaf, record, run);
    return raw === null || (raw !== undefined && leaf.value?.isEmpty(raw) === true);
  };
  const all = leavesOf(inline);
  const written = all.filter(
    ({ field, included }) => !field.options.writeOnly && (included || !groupsOf(field, 'output')),
  );
  const refusesNull = ({ whenEmpty }: Step): boolean => whenEmpty !== null;
  const patches = inline.planner.purpose.updating || all.some(({ field }) => field.partial);
  // A patch that may mean either must not take the fields along that its sender has never seen.
  const isClear = written.some(refusesNull) || !patches || written.length === all.length;
  if (written.length > 0 && written.every(isEmpty) && isClear) return true;
  const read = all.filter(({ included }) => included);
  return inline.selection === Selection.ALL && read.every(isEmpty) && read.some(refusesNull);
}

/** Whether a patch has blank cells for only some of a child's columns, and so says nothing about its other fields. */
function clearsSomeFields(inline: Plan, record: unknown, run: Run): boolean {
  const columns = leavesOf(inline).filter(({ included, field }) => included && !field.options.writeOnly);
  const present = columns.filter((leaf) => findRaw(leaf, record, run) !== undefined);
  const mayBeCleared = ({ field }: Step): boolean => field.partial && !field.enforced;
  return (
    !inline.choice && present.length < columns.length && present.length > 0 && present.every(mayBeCleared)
  );
}

function findInline(step: Step, inline: Plan, record: unknown, run: Run): unknown {
  let anyEmpty = false;
  for (const leaf of leavesOf(inline)) {
    const raw = leaf.included ? findRaw(leaf, record, run) : undefined;
    if (raw === undefined) continue;
    if (!leaf.value?.isEmpty(raw)) return record;
    anyEmpty = true;
  }
  if (!anyEmpty) return undefined;
  const asAWhole =
    step.field.aggregation ||
    (inline.source.blanksAreMissing
      ? !step.field.partial || !clearsSomeFields(inline, record, run)
      : step.whenEmpty === null && isNullChild(inline, record, run));
  return asAWhole ? null : record;
}

/** The tag as the field's `parse` and `case` make it. The variant's own field then reads it again, and reports what is wrong. */
function preparedTag({ value, field }: Step, raw: unknown, run: Run): unknown {
  if (isNothing(raw) || raw instanceof Problem || value?.isEmpty(raw)) return raw;
  try {
    const parsed = value?.parse ? value.parse(raw, run.settings.context) : raw;
    return field.options.case && value?.kind === 'scalar' && typeof parsed === 'string'
      ? value.cast(parsed, 0, 0)
      : parsed;
  } catch (error) {
    return thrown(error);
  }
}

export function defaultTag({ step }: Choice, { planner }: Plan): string | undefined {
  const given: unknown = isCastToPatch({ planner, field: step.field })
    ? undefined
    : step.field.options.default;
  const tag: unknown = typeof given === 'function' ? (given as () => unknown)() : given;
  return isNothing(tag) ? undefined : textOf(tag);
}

function tagIn({ step, variants, plans }: Choice, plan: Plan, record: unknown, run: Run): unknown {
  const byClass = plan.mode.byProperty ? tagFor(variants, record as object) : undefined;
  const raw = byClass ?? preparedTag(step, step.locator.find(record, run), run);
  if (raw === undefined || step.value?.isEmpty(raw)) return undefined;
  if (typeof raw === 'string') return plans.has(raw) ? raw : raw.trim();
  return typeof raw === 'number' || typeof raw === 'boolean' ? String(raw) : raw;
}

/** The variant that the record's tag names, at any depth of variants. `existing` stands in for a missing tag, and else the tag's default. */
export function chooseVariant(
  plan: Plan,
  record: unknown,
  run: Run,
  existing?: object,
  takesDefault = true,
): Plan | Problem {
  const { choice } = plan;
  if (!choice) return plan;
  const { step, plans, untagged } = choice;
  const tag =
    tagIn(choice, plan, record, run) ??
    (existing ? tagFor(choice.variants, existing) : takesDefault ? defaultTag(choice, plan) : undefined);
  const variant = plans.get(tag as string) ?? (typeof tag === 'string' ? plans.get(OTHER_TAG) : undefined);
  if (variant) return chooseVariant(variant, record, run, existing, takesDefault);
  if (tag === undefined && untagged?.needsTag().every((other) => findRaw(other, record, run) === undefined))
    return untagged.plan;
  const { code, message, params } =
    tag === undefined ? REQUIRED : tag instanceof Problem ? tag : choice.unknown;
  const path = step.locator.pathIn(record, run);
  return new Problem(
    code,
    step.value?.wording?.[code] ?? message,
    { ...step.locator.params, ...params },
    { path },
  );
}

export function route(
  plan: Plan,
  record: unknown,
  run: Run,
  depth: number,
  existing?: object,
): Plan | Problem {
  const admitted = admit(plan, record, run, depth);
  return admitted instanceof Problem ? admitted : chooseVariant(admitted, record, run, existing);
}

/** The variant that an existing object is; the base itself if it is none of them. */
export function variantOf(plan: Plan, object: object): Plan {
  const variant = plan.choice?.plans.get(tagFor(plan.choice.variants, object) as string);
  return variant ? variantOf(variant, object) : plan;
}
