import type { PathSegment } from '../../issues/issue';
import { mistake } from '../../issues/mistakes';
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
import { passes } from '../../plan/sieve';
import { distinct } from '../../rules/size-rules';
import { equalityOf } from '../../schema/equality';
import { ignore, isNothing, isObject, isThenable } from '../../values/objects';
import { checkValue } from '../checking';
import { readIn, type Link, type Read, type Reader, type Slot } from '../contract';
import { after, awaited, EMPTY, fail, FAILED, Failure, inTurn, isValue, Pending } from '../outcome';

/** What a cast or one of the user's functions gave, as an outcome. */
function outcomeOf(result: unknown, { wording }: ValuePlan, run: Run): unknown {
  if (result instanceof Problem) return fail(run, result, wording);
  return isNothing(result) ? EMPTY : result;
}

function inSync(result: unknown, { label }: ValuePlan, option: string): unknown {
  if (!isThenable(result)) return result;
  Promise.resolve(result).catch(ignore);
  return mistake(`${label}: "${option}" returned a promise. Only rules may be async.`);
}

function scalarReader(plan: ScalarPlan): Read {
  const { cast, label, type } = plan;
  if (!type.waits) return (raw, run, depth) => outcomeOf(cast(raw, depth, run.settings.maxDepth), plan, run);
  return (raw, run, depth) =>
    awaited(cast(raw, depth, run.settings.maxDepth), run, label, (result) => outcomeOf(result, plan, run));
}

export function elementSlot(element: ValuePlan, link: Link<Reader>): Slot<PathSegment> {
  const value = valueReader(element, link);
  const place = (mark: number, key: PathSegment, run: Run): void => run.place(mark, [key]);
  const settle = (outcome: unknown, mark: number, key: PathSegment, run: Run): unknown => {
    if (outcome === undefined || outcome === EMPTY) run.report(REQUIRED, element.wording);
    else if (!(outcome instanceof Failure)) return outcome;
    place(mark, key, run);
    return FAILED;
  };
  return {
    place,
    read(raw, key, run, depth) {
      const mark = run.findings.length;
      const outcome = value(raw, run, depth);
      if (isValue(outcome)) return outcome;
      return outcome instanceof Pending
        ? outcome.chain((late) => settle(late, mark, key, run))
        : settle(outcome, mark, key, run);
    },
  };
}

export function checkSize({ sizeRules, wording }: ContainerPlan, size: number, run: Run): void {
  for (const rule of sizeRules) if (!rule.test(size)) run.report(rule.problem, wording);
}

function containerReader(plan: ContainerPlan, link: Link<Reader>): Read {
  const { container, element } = plan.type;
  const slot = elementSlot(plan.element, link);
  const { sieve } = plan.element;
  // A Set tells equal dates and instances apart, and would hide duplicates from `uniqueItems`.
  const equality = container.name === 'set' ? equalityOf(element) : undefined;
  const uniqueness = plan.rules.find(({ problem }) => problem.code === 'not_unique');
  return (raw, run, depth) => {
    const contents = plan.open(raw);
    if (!contents) return fail(run, container.problem, plan.wording);
    const { items, keys } = contents;
    const mark = run.findings.length;
    const outcomes = inTurn(items.length, run, (index) =>
      passes(sieve, items[index])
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
  return (raw, run, depth) => readIn(child, run)(raw, run, depth + 1);
}

/** The first stage of every value: raw input as the type will see it, or what becomes of it instead. */
export function prepare(plan: ValuePlan, raw: unknown, run: Run): unknown {
  const { parse } = plan;
  if (raw === undefined) return undefined;
  if (raw instanceof Problem) return fail(run, raw, plan.wording);
  if (plan.isEmpty(raw)) return EMPTY;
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
    const mark = run.findings.length;
    const pending = checkValue(plan, value, run);
    if (pending) return pending.chain(() => (run.failedSince(mark) ? new Failure(value) : value), value);
    return run.failedSince(mark) ? new Failure(value) : value;
  };
}

/** The stages of a value, in the order they act. Each is given the last one's result, if that is a value. */
function stagesOf(plan: ValuePlan, link: Link<Reader>): Read[] {
  const { isEmptyOnceCast, transform } = plan;
  const stages: (Read | false | undefined)[] = [
    plan.kind === 'scalar'
      ? scalarReader(plan)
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
    isObject(raw) && !(raw instanceof Problem)
      ? readIn(child, run)(raw, run, depth + 1)
      : read(raw, run, depth);
}
