import { Problem } from '../../issues/problem';
import type { Run } from '../../issues/run';
import type { Plan, Step } from '../../plan/model';
import { findRaw, route } from '../../plan/routing';
import { passes } from '../../plan/primitive-range';
import { NOT_LOADED } from '../../schema/relations';
import { type Dictionary, isObject } from '../../values/objects';
import type { FieldSlot, Link, Read, Reader } from '../contract';
import { defaultMaker } from '../defaults';
import { finishObject } from '../finish';
import { EMPTY, fail, Failure, Pending } from '../outcome';
import { slotOf, valueReader } from './read-value';
import { openForm } from '../../plan/forms';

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
  const { read, finish } = slotOf(value, place, settle);
  return {
    value,
    place,
    finish,
    fallback: defaultMaker(step, link),
    read: step.relation
      ? (raw, record, run, depth): unknown => (raw === NOT_LOADED ? raw : read(raw, record, run, depth))
      : read,
  };
}

/** The outcome, if the record is refused or another plan reads it; `undefined` if this one does. */
export function divert(plan: Plan, link: Link<Reader>, record: unknown, run: Run, depth: number): unknown {
  const form = openForm(plan, record, run, depth);
  if (form) return link(form.plan).read(form.record, run, depth);
  const routed = route(plan, record, run, depth);
  if (routed === plan) return undefined;
  return routed instanceof Problem ? fail(run, routed) : link(routed).read(record, run, depth);
}

/** An existing graph may refer back to itself, and that is no fault. */
function isFirstVisit(plan: Plan, record: unknown, run: Run): boolean {
  const records = (run.seen ??= new Map()).get(plan) ?? new Set();
  run.seen.set(plan, records);
  return records.size < records.add(record).size;
}

/** Reads the fields from `first` on into `values`, and finishes the object. Its issues start at `mark`. */
function readFields(
  reader: Reader,
  values: unknown[],
  first: number,
  record: unknown,
  run: Run,
  depth: number,
  mark: number,
): unknown {
  const { slots } = reader;
  const { steps } = reader.plan;
  for (let index = first; index < steps.length && run.stoppedBy === undefined; index++) {
    const step = steps[index];
    if (!step.included) continue;
    const raw = step.key === undefined ? findRaw(step, record, run) : (record as Dictionary)[step.key];
    if (passes(step.primitiveRange, raw)) values[index] = raw;
    else {
      values[index] = slots[index].read(raw, record, run, depth);
      if (run.waits && values[index] instanceof Pending)
        return readFieldsAfter(reader, values, index, record, run, depth, mark);
    }
  }
  return finishObject(reader, values, record, run, mark);
}

/** Waits for the outcome of one field, and goes on with the next. Generated code hands over here too. */
export function readFieldsAfter(
  reader: Reader,
  values: unknown[],
  index: number,
  record: unknown,
  run: Run,
  depth: number,
  mark: number,
): Pending {
  const proceed = (late: unknown): unknown => {
    values[index] = late;
    return readFields(reader, values, index + 1, record, run, depth, mark);
  };
  return new Pending((values[index] as Pending).chain(proceed).promise);
}

export function objectReader(reader: Reader, link: Link<Reader>): Read {
  return (record, run, depth) => {
    const { plan } = reader;
    const isOrdinary =
      !plan.choice && depth <= run.settings.maxDepth && isObject(record) && record.constructor === Object;
    const diverted = isOrdinary ? undefined : divert(plan, link, record, run, depth);
    if (diverted !== undefined) return diverted;
    if (plan.mode.inspects && (plan.linked || !isFirstVisit(plan, record, run))) return record;
    return readFields(
      reader,
      new Array<unknown>(plan.steps.length),
      0,
      record,
      run,
      depth,
      run.problems.length,
    );
  };
}
