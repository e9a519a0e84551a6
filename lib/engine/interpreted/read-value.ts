import type { PathSegment } from '../../issues/issue';
import { throwSchemaError } from '../../issues/schema-errors';
import { Problem, REQUIRED, thrown } from '../../issues/problem';
import type { Run } from '../../issues/run';
import {
  type AggregatePlan,
  type ContainerPlan,
  isRepeatable,
  type ObjectPlan,
  type ScalarPlan,
  type ValuePlan,
} from '../../plan/model';
import { passes } from '../../plan/primitive-range';
import { distinct } from '../../rules/size-rules';
import type { Verdict } from '../../rules/user-rules';
import { equalityOf } from '../../schema/equality';
import { ignore, isNothing, isObject, isThenable } from '../../values/objects';
import { checkValue } from '../check-value';
import type { Link, Read, Reader, Slot } from '../contract';
import { after, awaited, EMPTY, fail, FAILED, Failure, inTurn, isValue, Pending } from '../outcome';
import { tupleReader, unionReader } from './read-composite';

/** What a cast or one of the user's functions gave, as an outcome. */
function outcomeOf(result: unknown, { wording }: ValuePlan, run: Run): unknown {
  if (result instanceof Problem) return fail(run, result, wording);
  return isNothing(result) ? EMPTY : result;
}

function inSync(result: unknown, { label }: ValuePlan, option: string): unknown {
  if (!isThenable(result)) return result;
  Promise.resolve(result).catch(ignore);
  return throwSchemaError(`${label}: "${option}" returned a promise. Only rules may be async.`);
}

function scalarReader(plan: ScalarPlan, link: Link<Reader>): Read {
  const { cast, label, type, parts, exactParts } = plan;
  if (parts && type.composition?.kind === 'tupleOf')
    return tupleReader(
      plan,
      parts.map((part) => elementSlot(part, link)),
    );
  if (parts) {
    const passes = exactParts ? [exactParts, parts] : [parts];
    return unionReader(
      plan,
      passes.map((members) => members.map((member) => ({ plan: member, read: valueReader(member, link) }))),
    );
  }
  if (!type.waits) return (raw, run, depth) => outcomeOf(cast(raw, depth, run.settings.maxDepth), plan, run);
  return (raw, run, depth) =>
    awaited(cast(raw, depth, run.settings.maxDepth), run, label, (result) => outcomeOf(result, plan, run));
}

/** A slot from its parts. `settle` applies presence to an outcome that is no value, and places its issues. */
export function slotOf<Where>(
  value: Read,
  place: Slot<Where>['place'],
  settle: Slot<Where>['finish'],
): Slot<Where> {
  const finish: Slot<Where>['finish'] = (outcome, mark, where, run) => {
    if (isValue(outcome)) return outcome;
    return outcome instanceof Pending
      ? outcome.chain((late) => settle(late, mark, where, run))
      : settle(outcome, mark, where, run);
  };
  const read: Slot<Where>['read'] = (raw, where, run, depth) => {
    const mark = run.problems.length;
    return finish(value(raw, run, depth), mark, where, run);
  };
  return { read, finish, place };
}

/** A Standard Schema says by itself whether an element may be null. */
function takingNull(element: ValuePlan, read: Read): Read {
  if (element.kind !== 'scalar' || element.type.takesNull !== 'maybe' || element.nullable) return read;
  return (raw, run, depth) =>
    raw === null
      ? awaited(element.cast(null, depth, run.settings.maxDepth), run, element.label, (result) =>
          result instanceof Problem || result === undefined ? EMPTY : result,
        )
      : read(raw, run, depth);
}

export function elementSlot(element: ValuePlan, link: Link<Reader>): Slot<PathSegment> {
  const value = takingNull(element, valueReader(element, link));
  const place = (mark: number, key: PathSegment, run: Run): void => run.place(mark, [key]);
  const settle = (outcome: unknown, mark: number, key: PathSegment, run: Run): unknown => {
    if (outcome === EMPTY && element.nullable) return null;
    if (outcome === undefined || outcome === EMPTY) run.report(REQUIRED, element.wording);
    else if (!(outcome instanceof Failure)) return outcome;
    place(mark, key, run);
    return FAILED;
  };
  return slotOf(value, place, settle);
}

export function checkSize({ sizeRules, wording }: ContainerPlan, size: number, run: Run): void {
  for (const rule of sizeRules) if (!rule.test(size)) run.report(rule.problem, wording);
}

function containerReader(plan: ContainerPlan, link: Link<Reader>): Read {
  const { container, element } = plan.type;
  const slot = elementSlot(plan.element, link);
  const { primitiveRange } = plan.element;
  // A Set tells equal dates and instances apart, and would hide duplicates from `uniqueItems`.
  const equality = container.name === 'set' ? equalityOf(element) : undefined;
  const uniqueness = plan.rules.find(({ problem }) => problem.code === 'not_unique');
  return (raw, run, depth) => {
    const contents = plan.open(raw);
    if (!contents) return fail(run, container.problem, plan.wording);
    const { items, keys } = contents;
    const mark = run.problems.length;
    for (const problem of container.keyProblems?.(keys ?? []) ?? []) run.report(problem, plan.wording);
    const outcomes = inTurn(items.length, run, (index) =>
      passes(primitiveRange, items[index])
        ? items[index]
        : slot.read(items[index], keys ? keys[index] : index, run, depth),
    );
    return after(outcomes, (values) => {
      if (run.failedSince(mark)) {
        checkSize(plan, items.length, run);
        return FAILED;
      }
      const kept = equality ? distinct(values, equality) : values;
      return uniqueness && kept.length < values.length
        ? fail(run, uniqueness.problem, plan.wording)
        : container.build(kept, keys);
    });
  };
}

function childReader({ plan }: ObjectPlan | AggregatePlan, link: Link<Reader>): Read {
  const child = link(plan);
  return (raw, run, depth) => child.read(raw, run, depth + 1);
}

/** The first stage of every value: raw input as the type will see it, or what becomes of it instead. */
export function prepare(plan: ValuePlan, raw: unknown, run: Run): unknown {
  const { parse } = plan;
  if (raw === undefined) return undefined;
  if (raw instanceof Problem) return fail(run, raw, plan.wording);
  if (plan.isEmpty(raw) && !(raw === null && plan.parsesNull)) return EMPTY;
  if (!parse) return raw;
  let parsed: unknown;
  try {
    parsed = parse(raw, run.settings.context);
  } catch (error) {
    parsed = thrown(error);
  }
  if (inSync(parsed, plan, 'parse') === undefined) return undefined;
  return plan.isEmpty(parsed) ? EMPTY : outcomeOf(parsed, plan, run);
}

function ruleChecker(plan: ValuePlan): Read {
  return (value, run) => {
    const mark = run.problems.length;
    const pending = checkValue(plan, value, run);
    if (pending) return pending.chain(() => (run.failedSince(mark) ? new Failure(value) : value), value);
    return run.failedSince(mark) ? new Failure(value) : value;
  };
}

/** The rest of a value's stages, for generated code that has called its `transform`. */
export function afterTransform(plan: ValuePlan): (result: unknown, run: Run) => unknown {
  const check = ruleChecker(plan);
  return (result, run) => {
    const outcome = outcomeOf(inSync(result, plan, 'transform'), plan, run);
    return isValue(outcome) ? check(outcome, run, 0) : outcome;
  };
}

/** The same for generated code that has called the `validate` functions up to this one, which did not plainly pass. */
export function afterVerdict(
  plan: ValuePlan,
  index: number,
): (value: unknown, verdict: unknown, run: Run) => unknown {
  return (value, verdict, run) => {
    const validators = [(): Verdict => verdict as Verdict, ...plan.validators.slice(index + 1)];
    return ruleChecker({ ...plan, rules: [], validators })(value, run, 0);
  };
}

/** The rest of a list, for generated code that has come to an item which must be awaited. That is the last of `values`. */
export function readItemsAfter(
  slot: Slot<PathSegment>,
  items: readonly unknown[],
  values: unknown[],
  mark: number,
  run: Run,
  depth: number,
): unknown {
  const outcomes = inTurn(items.length, run, (index) =>
    index < values.length ? values[index] : slot.read(items[index], index, run, depth),
  );
  return after(outcomes, (list) => (run.failedSince(mark) ? FAILED : list));
}

/** The stages of a value, in the order they act. Each is given the last one's result, if that is a value. */
function stagesOf(plan: ValuePlan, link: Link<Reader>): Read[] {
  const { isEmptyOnceCast, transform } = plan;
  const stages: (Read | false | undefined)[] = [
    plan.kind === 'scalar'
      ? scalarReader(plan, link)
      : plan.kind === 'container'
        ? containerReader(plan, link)
        : childReader(plan, link),
    plan.kind === 'aggregate' &&
      ((parts, run) =>
        outcomeOf(inSync(plan.combine(parts as never, run.settings.context), plan, 'combine'), plan, run)),
    isEmptyOnceCast && ((value) => (isEmptyOnceCast(value) ? EMPTY : value)),
    transform &&
      ((value, run) =>
        outcomeOf(inSync(transform(value, run.settings.context), plan, 'transform'), plan, run)),
    plan.rules.length + plan.validators.length > 0 && ruleChecker(plan),
  ];
  return stages.filter((stage) => typeof stage === 'function');
}

/** Lets a good value skip the stages, as generated code does. */
function withShortCut({ cast, rules }: ScalarPlan, read: Read): Read {
  const tests = rules.map(({ test }) => test);
  return (raw, run, depth) => {
    const value = cast(raw, depth, 0);
    if (typeof value === 'object' && value instanceof Problem) return read(raw, run, depth);
    for (let index = 0; index < tests.length; index++) if (!tests[index](value)) return read(raw, run, depth);
    return value;
  };
}

export function valueReader(plan: ValuePlan, link: Link<Reader>): Read {
  const stages = stagesOf(plan, link);
  const proceed = (from: number, input: unknown, run: Run, depth: number): unknown => {
    let value = input;
    for (let index = from; index < stages.length && isValue(value); index++) {
      value = stages[index](value, run, depth);
      if (value instanceof Pending) return resume(value, index + 1, run, depth);
    }
    return value;
  };
  const resume = (pending: Pending, from: number, run: Run, depth: number): Pending =>
    pending.chain((late) => proceed(from, late, run, depth));
  const read: Read = (raw, run, depth) => proceed(0, prepare(plan, raw, run), run, depth);
  if (!isRepeatable(plan) || plan.kind === 'container' || plan.kind === 'aggregate') return read;
  if (plan.kind === 'scalar') return withShortCut(plan, read);
  const child = link(plan.plan);
  return (raw, run, depth) =>
    isObject(raw) && !(raw instanceof Problem) ? child.read(raw, run, depth + 1) : read(raw, run, depth);
}
