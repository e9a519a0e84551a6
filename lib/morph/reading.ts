import { castByDrafts, castListByDrafts } from '../changeset/cast';
import type { Reader } from '../engine/contract';
import { after, fail, FAILED, inTurn, Pending } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { MorphError } from '../issues/errors';
import type { Result } from '../issues/issue';
import { NOT_A_LIST, REQUIRED } from '../issues/problem';
import { DEFAULT_RUN_OPTIONS, overflowProblem, Run, type RunOptions } from '../issues/run';
import { INPUT } from '../plan/modes';
import { LIST, openIndexed } from '../types/containers';
import { isNothing } from '../values/objects';
import { PlanCache } from './plan-cache';

export const CASTS = new PlanCache({ mode: INPUT }, readerOf);

function readList(reader: Reader, data: unknown, run: Run): unknown {
  const contents =
    LIST.open(data) ?? ((reader.plan.planner.merged.coerce ?? true) === true ? openIndexed(data) : undefined);
  if (!contents) return fail(run, NOT_A_LIST);
  if (reader.plan.needsDrafts) return castListByDrafts(reader, contents, run);
  const { items, keys } = contents;
  const place = (outcome: unknown, mark: number, index: number): unknown => {
    if (outcome === FAILED) run.place(mark, [keys?.[index] ?? index]);
    return outcome;
  };
  const later = (outcome: unknown, mark: number, index: number): unknown =>
    after(outcome, (late) => place(late, mark, index));
  const values = inTurn(items.length, run, (index) => {
    const mark = run.problems.length;
    const outcome = isNothing(items[index]) ? fail(run, REQUIRED) : reader.read(items[index], run, 1);
    return run.waits ? later(outcome, mark, index) : place(outcome, mark, index);
  });
  return after(values, (list) => (run.failedSince(0) ? FAILED : list));
}

export function read(reader: Reader, many: boolean, data: unknown, run: Run): unknown {
  try {
    if (many) return readList(reader, data, run);
    return reader.plan.needsDrafts ? castByDrafts(reader, data, run) : reader.read(data, run, 1);
  } catch (error) {
    const problem = overflowProblem(error, run.settings);
    run.problems.length = 0;
    return fail(run, problem);
  }
}

export function resultOf<Value>(outcome: unknown, run: Run, line?: number): Result<Value> {
  return outcome === FAILED ? { ok: false, issues: run.issues(line) } : { ok: true, value: outcome as Value };
}

/** A run that has found nothing is as good as new, and making one costs as much as a small cast. */
const reusable = { run: new Run(DEFAULT_RUN_OPTIONS), isIdle: true };

function startRun(settings: RunOptions): Run {
  if (!reusable.isIdle || settings !== DEFAULT_RUN_OPTIONS) return new Run(settings);
  reusable.isIdle = false;
  return reusable.run;
}

function endRun(run: Run, { plan }: Reader): void {
  if (run.settings !== DEFAULT_RUN_OPTIONS || plan.needsDrafts) return;
  // Storing an object costs more than storing a flag, because the garbage collector must be told.
  if (run !== reusable.run) reusable.run = run;
  reusable.isIdle = true;
}

export function readOrThrow<Value>(
  reader: Reader,
  many: boolean,
  data: unknown,
  settings: RunOptions,
): Value {
  const run = startRun(settings);
  const outcome = read(reader, many, data, run);
  if (outcome === FAILED) throw new MorphError(run.issues());
  endRun(run, reader);
  return outcome as Value;
}

export function tryRead<Value>(
  reader: Reader,
  many: boolean,
  data: unknown,
  settings: RunOptions,
): Result<Value> {
  const run = startRun(settings);
  const outcome = read(reader, many, data, run);
  if (outcome !== FAILED) endRun(run, reader);
  return resultOf(outcome, run);
}

/** Gives a promise only if an async rule has to be awaited. */
export function readAwaiting<Value>(
  reader: Reader,
  many: boolean,
  data: unknown,
  settings: RunOptions,
): Result<Value> | Promise<Result<Value>> {
  const run = new Run(settings, true);
  const outcome = read(reader, many, data, run);
  return outcome instanceof Pending
    ? outcome.promise.then(([late]) => resultOf(late, run))
    : resultOf(outcome, run);
}

export async function readAsync<Value>(
  reader: Reader,
  many: boolean,
  data: unknown,
  settings: RunOptions,
): Promise<Result<Value>> {
  return readAwaiting(reader, many, data, settings);
}
