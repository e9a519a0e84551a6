import { castByDrafts, castListByDrafts } from '../changeset/cast';
import { readIn, type Reader } from '../engine/contract';
import { after, fail, FAILED, inTurn, settled } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import type { Result } from '../issues/issue';
import { mistake } from '../issues/mistakes';
import { NOT_A_LIST, REQUIRED } from '../issues/problem';
import { overflowProblem, Run, type RunSettings } from '../issues/run';
import { CREATE, INPUT, VALIDATE } from '../plan/modes';
import { schemaOfInstance } from '../schema/schema-of';
import { LIST, openIndexed } from '../types/containers';
import { type Class, isNothing, isObject, isThenable } from '../values/objects';
import type { CallOptions } from './call-options';
import { PlanCache } from './plan-cache';

export const CASTS = new PlanCache({ mode: INPUT }, readerOf);
export const CREATIONS = new PlanCache({ mode: CREATE }, readerOf);
export const VALIDATIONS = new PlanCache({ mode: VALIDATE }, readerOf);

/** A class, or a class in brackets for a list of its instances. */
export type Target = Class | readonly [Class];

export function classIn(target: Target): Class {
  if (!Array.isArray(target)) return target as Class;
  return target.length === 1
    ? (target[0] as Class)
    : mistake('For a list, put exactly one class in the brackets: [Line].');
}

/** The class by whose declarations an existing object is read or written. */
export function classFor(verb: string, object: unknown, options: CallOptions | undefined): Class {
  if (!isObject(object) || Array.isArray(object)) {
    mistake(
      `${verb} needs an instance, but got ${Array.isArray(object) ? 'a list' : object === null ? 'null' : typeof object}.`,
    );
  }
  const target = options?.schema ?? schemaOfInstance(object)?.target;
  if ((options?.schema || !target) && isThenable(object))
    mistake(`${verb} needs an instance, but got a promise. Await it first.`);
  return (
    target ??
    mistake(
      `${verb}: ${object.constructor?.name ?? 'the object'} has no fields. Declare its class, or name one in the "schema" option.`,
    )
  );
}

function readList(reader: Reader, data: unknown, run: Run): unknown {
  const contents =
    LIST.open(data) ?? (reader.plan.planning.merged.coerce === false ? undefined : openIndexed(data));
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
    const mark = run.findings.length;
    const outcome = isNothing(items[index]) ? fail(run, REQUIRED) : readIn(reader, run)(items[index], run, 1);
    return run.waits ? later(outcome, mark, index) : place(outcome, mark, index);
  });
  return after(values, (list) => (run.failedSince(0) ? FAILED : list));
}

export function read(reader: Reader, many: boolean, data: unknown, run: Run): unknown {
  try {
    if (many) return readList(reader, data, run);
    return reader.plan.needsDrafts ? castByDrafts(reader, data, run) : readIn(reader, run)(data, run, 1);
  } catch (error) {
    const problem = overflowProblem(error, run.settings);
    run.findings.length = 0;
    return fail(run, problem);
  }
}

export function resultOf<Value>(outcome: unknown, run: Run, line?: number): Result<Value> {
  return outcome === FAILED ? { ok: false, issues: run.issues(line) } : { ok: true, value: outcome as Value };
}

export async function readAsync<Value>(
  reader: Reader,
  many: boolean,
  data: unknown,
  settings: RunSettings,
): Promise<Result<Value>> {
  const run = new Run(settings, true);
  const [outcome] = await settled(read(reader, many, data, run));
  return resultOf(outcome, run);
}
