import { Problem } from '../../issues/problem';
import type { Run } from '../../issues/run';
import type { Plan, Step } from '../../plan/model';
import { findRaw, route } from '../../plan/routing';
import { passes } from '../../plan/sieve';
import { NOT_LOADED } from '../../schema/relations';
import { readIn, type FieldSlot, type Link, type Read, type Reader } from '../contract';
import { defaultMaker } from '../defaults';
import { finishObject } from '../finish';
import { EMPTY, fail, Failure, inTurn, isValue, Pending } from '../outcome';
import { valueReader } from './read-value';

/** What a new instance gets for an outcome that is absent or empty. */
export function applyPresence({ whenAbsent, whenEmpty, value }: Step, outcome: unknown, run: Run): unknown {
  if (outcome !== undefined && outcome !== EMPTY) return outcome;
  if (outcome === EMPTY && whenEmpty === null) return null;
  const problem = (outcome === EMPTY && whenEmpty) || whenAbsent;
  return problem && fail(run, problem, value?.wording);
}

export function fieldSlot(step: Step, link: Link<Reader>): FieldSlot {
  const { locator, index, flat } = step;
  const value: Read = step.value ? valueReader(step.value, link) : () => undefined;
  const place = (mark: number, record: unknown, run: Run): void =>
    run.place(mark, locator.pathIn(record, run), index, flat, locator.params);
  const settle = (outcome: unknown, mark: number, record: unknown, run: Run): unknown => {
    const result = applyPresence(step, outcome, run);
    if (result instanceof Failure) place(mark, record, run);
    return result;
  };
  return {
    value,
    place,
    fallback: defaultMaker(step, link),
    read(raw, record, run, depth) {
      if (raw === NOT_LOADED) return raw;
      const mark = run.findings.length;
      const outcome = value(raw, run, depth);
      if (isValue(outcome)) return outcome;
      return outcome instanceof Pending
        ? outcome.chain((late) => settle(late, mark, record, run))
        : settle(outcome, mark, record, run);
    },
  };
}

/** The outcome, if the record is refused or another plan reads it; `undefined` if this one does. */
export function divert(plan: Plan, link: Link<Reader>, record: unknown, run: Run, depth: number): unknown {
  const routed = route(plan, record, run, depth);
  if (routed === plan) return undefined;
  return routed instanceof Problem ? fail(run, routed) : readIn(link(routed), run)(record, run, depth);
}

const inspected = new WeakMap<Run, Map<Plan, Set<unknown>>>();

/** An existing graph may refer back to itself, and that is no fault. */
function isFirstVisit(plan: Plan, record: unknown, run: Run): boolean {
  const byPlan = inspected.get(run) ?? new Map<Plan, Set<unknown>>();
  const records = byPlan.get(plan) ?? new Set();
  inspected.set(run, byPlan.set(plan, records));
  return records.size < records.add(record).size;
}

export function objectReader(reader: Reader, link: Link<Reader>): Read {
  return (record, run, depth) => {
    const { plan, slots } = reader;
    const { steps } = plan;
    const diverted = divert(plan, link, record, run, depth);
    if (diverted !== undefined) return diverted;
    if (plan.mode.inspects && (plan.linked || !isFirstVisit(plan, record, run))) return record;
    const mark = run.findings.length;
    const values = inTurn(steps.length, run, (index) => {
      const step = steps[index];
      if (!step.included) return undefined;
      const raw = findRaw(step, record, run);
      return passes(step.value?.sieve, raw) ? raw : slots[index].read(raw, record, run, depth);
    });
    if (values instanceof Pending)
      return values.chain((late: unknown[]) => finishObject(reader, late, record, run, mark));
    return finishObject(reader, values, record, run, mark);
  };
}
