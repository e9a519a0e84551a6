import type { FieldSlot } from '../engine/contract';
import { applyPresence } from '../engine/interpreted/read-object';
import { EMPTY, fail, Failure, Pending } from '../engine/outcome';
import { NOT_NULLABLE, REQUIRED } from '../issues/problem';
import { type ReportedProblem, NO_PROBLEMS, Run } from '../issues/run';
import type { Step } from '../plan/model';
import { passes } from '../plan/primitive-range';
import { otherKeysIn } from '../plan/rest';
import { IMMUTABLE } from '../plan/tags';
import { ignore, isNothing, isObject, isPlainObject } from '../values/objects';
import { detached } from '../values/structure';
import { type Entry, plainEntry } from './draft';
import { holdsAlready, standsFor } from './held-values';

/** One field of one record. */
export interface RecordField {
  readonly step: Step;
  readonly slot: FieldSlot;
  readonly record: unknown;
}

/** A value that was read, and not yet compared with any target. A key is read before its target is known. */
export interface Reading {
  /** While rules are awaited, the value that they are judging, if it is known. */
  readonly outcome: unknown;
  readonly problems: readonly ReportedProblem[];
  readonly later: Promise<Reading> | undefined;
}

export function takeProblems(
  { slot, record }: RecordField,
  mark: number,
  run: Run,
): readonly ReportedProblem[] {
  if (run.problems.length > mark) slot.place(mark, record, run);
  return run.take(mark);
}

/** A changeset that is never applied leaves its promises unread, and a rejection must not end the process. */
export function unattended<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(ignore);
  return promise;
}

export function readRecordField(recordField: RecordField, raw: unknown, run: Run, depth: number): Reading {
  if (passes(recordField.step.value?.primitiveRange, raw))
    return { outcome: raw, problems: NO_PROBLEMS, later: undefined };
  const mark = run.problems.length;
  if (!run.waits)
    return {
      outcome: recordField.slot.value(raw, run, depth),
      problems: takeProblems(recordField, mark, run),
      later: undefined,
    };
  // Staging goes on while a rule is awaited, so the field reports to a run of its own.
  const own = new Run(run.settings, true);
  const outcome = recordField.slot.value(raw, own, depth);
  if (outcome instanceof Pending) {
    const later = outcome.promise.then(([late]) => ({
      outcome: late,
      problems: takeProblems(recordField, 0, own),
      later: undefined,
    }));
    return { outcome: outcome.provisional, problems: NO_PROBLEMS, later: unattended(later) };
  }
  run.replay(own.problems);
  run.stoppedBy ??= own.stoppedBy;
  return { outcome, problems: takeProblems(recordField, mark, run), later: undefined };
}

/** The table of absent, empty and null, for an update. */
function presenceOnUpdate(
  { whenEmpty, enforced, value }: Step,
  outcome: unknown,
  current: unknown,
  run: Run,
): unknown {
  if (outcome !== EMPTY) return outcome;
  if (whenEmpty === null) return null;
  if (enforced) return fail(run, whenEmpty ?? REQUIRED, value?.wording);
  return isNothing(current) ? undefined : fail(run, NOT_NULLABLE, value?.wording);
}

/** What a field of an existing object holds. A field of a new instance has none of these. */
export interface Held {
  readonly current: unknown;
}

function compare(recordField: RecordField, reading: Reading, held: Held | undefined, run: Run): Entry {
  const { step, slot } = recordField;
  const mark = run.problems.length;
  const current = held?.current;
  let outcome = held
    ? presenceOnUpdate(step, reading.outcome, current, run)
    : applyPresence(step, reading.outcome, run);
  if (step.rest && isPlainObject(outcome)) outcome = otherKeysIn(outcome, step.rest.isReserved);
  // Other keys are sent one by one, as fields are, so those that are absent stay.
  if (step.rest?.merges && isPlainObject(current) && isPlainObject(outcome))
    outcome = { ...current, ...outcome };
  // The default is made now, so that `get` shows the very value that `apply` will use.
  if (outcome === undefined && !held && slot.fallback)
    return { ...plainEntry(step, slot.fallback(), undefined, false), sent: undefined };
  let changed =
    step.assignable &&
    outcome !== undefined &&
    !(outcome instanceof Failure) &&
    !holdsAlready(step, current, outcome);
  if (changed && step.fixed && !isNothing(current)) {
    changed = false;
    if (!standsFor(step, current, outcome)) outcome = fail(run, IMMUTABLE, step.value?.wording);
  }
  const problems = takeProblems(recordField, mark, run);
  // A setter may copy the new value into the old list, which a diff must still show.
  const previous =
    changed && isObject(current) && step.field.storage !== 'data' && !step.relation
      ? detached(current)
      : current;
  return plainEntry(
    step,
    outcome,
    previous,
    changed,
    problems.length === 0 ? reading.problems : [...reading.problems, ...problems],
  );
}

export function stageField(
  recordField: RecordField,
  reading: Reading,
  held: Held | undefined,
  run: Run,
): Entry {
  const { later } = reading;
  if (!later) return compare(recordField, reading, held, run);
  if (reading.outcome !== undefined)
    return {
      ...compare(recordField, reading, held, run),
      late: [unattended(later.then(({ problems }) => problems))],
    };
  return awaitedEntry(
    recordField.step,
    later.then((late) => compare(recordField, late, held, new Run(run.settings))),
  );
}

export function awaitedEntry(step: Step, replacement: Promise<Entry>): Entry {
  return { ...plainEntry(step, undefined, undefined, false), replacement: unattended(replacement) };
}
