import type { Run } from '../issues/run';
import type { Plan, Step } from '../plan/model';
import { Selection } from '../plan/selection';
import type { Constraint, Constraints, Demand } from '../rules/constraint';
import type { Schema } from '../schema/model';
import { previewLike, storedValues } from '../schema/preview';
import { NOT_LOADED } from '../schema/relations';
import { type Contents, LIST, MAP } from '../types/containers';
import { type Class, type Dictionary, extendsClass, isMap, isNothing, readProperty } from '../values/objects';
import type { Reader } from './contract';
import { unlessUnknown, withUnknownFields } from './unknown-fields';
import { after, awaited, FAILED, Failure, inTurn, type Pending } from './outcome';
import { objectForRule } from './object-for-rule';

/** One constraint at work on one field. */
export interface Application {
  readonly constraint: Constraint;
  readonly details: unknown;
  readonly step: Step;
}

/** Reports a verdict that is not plainly `true`, waiting for it if it is a promise. */
export function reportVerdict(
  { constraint, details, step }: Application,
  verdict: unknown,
  run: Run,
): unknown {
  return awaited(verdict, run, step.label, (passed) => {
    if (!passed) run.report(constraint.problem(details), step.value?.wording);
  });
}

function checkOne(application: Application, item: unknown, run: Run): unknown {
  const verdict = unlessUnknown(() => application.constraint.test(item, application.details), true);
  return verdict === true ? undefined : reportVerdict(application, verdict, run);
}

export function checkItems(
  application: Application,
  { items, keys }: Contents,
  run: Run,
  first = 0,
): unknown {
  return inTurn(items.length - first, run, (offset) => {
    const [index, mark] = [first + offset, run.problems.length];
    return after(checkOne(application, items[index], run), () => run.place(mark, [keys?.[index] ?? index]));
  });
}

/** Runs some of a field's constraints on its value. */
export function checkRules(
  rules: readonly Constraint[],
  step: Step,
  value: unknown,
  object: object,
  className: string,
  run: Run,
): unknown {
  const { type } = step.field;
  // A free-form or custom value may be a list, a Set or a Map too.
  const container = type.kind === 'container' ? type.container : isMap(value) ? MAP : LIST;
  const start = run.problems.length;
  return inTurn(rules.length, run, (index) => {
    if (step.value?.stopsAtFirst && run.problems.length > start) return undefined;
    const constraint = rules[index];
    const { each, condition } = constraint;
    if (condition && !unlessUnknown(() => condition(object, value), false)) return undefined;
    const application = { constraint, step, details: constraint.details(value, object, className) };
    const contents = each ? container.open(value) : undefined;
    return contents ? checkItems(application, contents, run) : checkOne(application, value, run);
  });
}

export function checkField(step: Step, sent: unknown, object: object, className: string, run: Run): unknown {
  const { conditions, demands, rules, required, optional, judgesAbsence } = step.constraints as Constraints;
  if (sent === NOT_LOADED) return undefined;
  const isAsked = sent === undefined && judgesAbsence;
  // A getter may compute from a field that is not known. The list tells its answer from none.
  const answer = isAsked ? unlessUnknown(() => [readProperty(object, step.property)], false) : [sent];
  if (!Array.isArray(answer)) return undefined;
  const [value] = answer as unknown[];
  const applies =
    conditions.length === 0 || unlessUnknown(() => conditions.every((holds) => holds(object, value)), false);
  if (!isNothing(value)) return applies ? checkRules(rules, step, value, object, className, run) : undefined;
  const missing = demands.length > 0 && readProperty(object, step.property) === undefined;
  const holds = ({ condition, isOwn }: Demand): unknown =>
    (applies || isOwn) &&
    (!condition || unlessUnknown(() => condition(object, value, run.settings.context), false));
  if (missing && demands.some(holds)) return run.report(required(className), step.value?.wording);
  return applies && judgesAbsence && !optional
    ? checkRules(rules, step, value, object, className, run)
    : undefined;
}

/** The outcome of a field that is fine, and that an update did not send. */
export const UNJUDGED = new Failure(undefined);

/** The object that each field's rules see. One that reads a field which is not known is not judged now. */
export function viewsOf(
  plan: Plan,
  values: readonly unknown[],
  instance: object,
  merged: boolean,
): (step: Step) => object {
  const { steps, schema, planner } = plan;
  const waitsForUpdate = !planner.purpose.updating && !schema.options.compat;
  const isUnknown = ({ index, field }: Step): boolean =>
    values[index] === FAILED || (values[index] === undefined && field.partial && waitsForUpdate);
  const input = { instance, merged, unknown: steps.filter(isUnknown).map(({ property }) => property) };
  const make = (whole: Schema): Dictionary =>
    previewLike(instance, whole, () => ({ ...instance, ...storedValues(schema, instance, plan.orm) }));
  // class-validator shows its rules the derived instance itself, without the fields that it lacks.
  if (schema.options.compat) {
    const shown = input.unknown.length > 0 ? withUnknownFields(make(schema), input.unknown) : instance;
    return () => shown;
  }
  let last: readonly [Class, object] | undefined;
  return ({ field: { owner } }) => {
    if (last?.[0] !== owner) last = [owner, objectForRule(owner, plan, input, make)];
    return last[1];
  };
}

/** Whether the constraints can be shown a valid instance of this plan as it is. */
export function showsInstance({ schema, selection, constrained }: Plan): boolean {
  const isOwn = ({ field }: Step): boolean => extendsClass(schema.target, field.owner);
  return (
    !schema.options.construct &&
    selection === Selection.ALL &&
    constrained.every(isOwn) &&
    !schema.fields.some(({ partial }) => partial)
  );
}

/**
 * Runs the constraints, which may look at the whole object and so come after all the fields.
 * `values` has each field's outcome; a `Failure` without a value means that there is nothing to check.
 */
export function checkConstraints(
  { plan, slots }: Reader,
  values: readonly unknown[],
  instance: object,
  record: unknown,
  run: Run,
  merged = false,
): unknown[] | Pending {
  const { constrained, schema } = plan;
  const viewFor = viewsOf(plan, values, instance, merged);
  return inTurn(constrained.length, run, (position) => {
    const step = constrained[position];
    const outcome = values[step.index];
    if (outcome === FAILED || outcome === UNJUDGED) return undefined;
    if (outcome instanceof Failure && step.value?.stopsAtFirst) return undefined;
    const mark = run.problems.length;
    const checked = checkField(
      step,
      outcome instanceof Failure ? outcome.value : outcome,
      viewFor(step),
      schema.name,
      run,
    );
    if (!run.waits && run.problems.length === mark) return undefined;
    return after(checked, () => run.problems.length > mark && slots[step.index].place(mark, record, run));
  });
}
