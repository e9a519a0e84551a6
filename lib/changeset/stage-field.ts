import type { FieldSlot } from '../engine/contract';
import { applyPresence } from '../engine/interpreted/read-object';
import { EMPTY, fail, Failure, Pending } from '../engine/outcome';
import { NOT_NULLABLE, REQUIRED } from '../issues/problem';
import { type Finding, NO_FINDINGS, Run } from '../issues/run';
import type { Step } from '../plan/model';
import { passes } from '../plan/sieve';
import { IMMUTABLE } from '../plan/tags';
import { ignore, isNothing, isObject } from '../values/objects';
import { detached } from '../values/structure';
import { type Entry, plainEntry } from './draft';
import { holdsAlready, standsFor } from './held-values';

/** One field of one record. */
export interface Spot {
  readonly step: Step;
  readonly slot: FieldSlot;
  readonly record: unknown;
}

/** A value that was read, and not yet compared with any target. A key is read before its target is known. */
export interface Reading {
  /** While rules are awaited, the value that they are judging, if it is known. */
  readonly outcome: unknown;
  readonly findings: readonly Finding[];
  readonly later: Promise<Reading> | undefined;
}

export function takeFindings({ slot, record }: Spot, mark: number, run: Run): readonly Finding[] {
  if (run.findings.length > mark) slot.place(mark, record, run);
  return run.take(mark);
}

/** A changeset that is never applied leaves its promises unread, and a rejection must not end the process. */
export function unattended<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(ignore);
  return promise;
}

export function readSpot(spot: Spot, raw: unknown, run: Run, depth: number): Reading {
  if (passes(spot.step.value?.sieve, raw)) return { outcome: raw, findings: NO_FINDINGS, later: undefined };
  const mark = run.findings.length;
  if (!run.waits)
    return {
      outcome: spot.slot.value(raw, run, depth),
      findings: takeFindings(spot, mark, run),
      later: undefined,
    };
  // Staging goes on while a rule is awaited, so the field reports to a run of its own.
  const own = new Run(run.settings, true);
  const outcome = spot.slot.value(raw, own, depth);
  if (outcome instanceof Pending) {
    const later = outcome.promise.then(([late]) => ({
      outcome: late,
      findings: takeFindings(spot, 0, own),
      later: undefined,
    }));
    return { outcome: outcome.provisional, findings: NO_FINDINGS, later: unattended(later) };
  }
  run.replay(own.findings);
  run.stoppedBy ??= own.stoppedBy;
  return { outcome, findings: takeFindings(spot, mark, run), later: undefined };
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

function compare(spot: Spot, reading: Reading, held: Held | undefined, run: Run): Entry {
  const { step, slot } = spot;
  const mark = run.findings.length;
  const current = held?.current;
  let outcome = held
    ? presenceOnUpdate(step, reading.outcome, current, run)
    : applyPresence(step, reading.outcome, run);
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
  const findings = takeFindings(spot, mark, run);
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
    findings.length === 0 ? reading.findings : [...reading.findings, ...findings],
  );
}

export function stageField(spot: Spot, reading: Reading, held: Held | undefined, run: Run): Entry {
  const { later } = reading;
  if (!later) return compare(spot, reading, held, run);
  if (reading.outcome !== undefined)
    return {
      ...compare(spot, reading, held, run),
      late: [unattended(later.then(({ findings }) => findings))],
    };
  return awaitedEntry(
    spot.step,
    later.then((late) => compare(spot, late, held, new Run(run.settings))),
  );
}

export function awaitedEntry(step: Step, replacement: Promise<Entry>): Entry {
  return { ...plainEntry(step, undefined, undefined, false), replacement: unattended(replacement) };
}
