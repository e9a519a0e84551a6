import type { FieldSlot } from '../engine/contract';
import { applyPresence } from '../engine/interpreted/read-object';
import { EMPTY, fail, Failure, ignore, Pending } from '../engine/outcome';
import { NOT_NULLABLE, Problem, REQUIRED } from '../issues/problem';
import { type Finding, NO_FINDINGS, Run } from '../issues/run';
import type { Step } from '../plan/model';
import { passes } from '../plan/sieve';
import { IMMUTABLE } from '../plan/tags';
import { sameValue } from '../schema/equality';
import { heldCaster, type Type } from '../types/contract';
import { type Dictionary, isNothing } from '../values/objects';
import { currentValue, type Entry, plainEntry } from './draft';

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

/** Brings what an object holds into its type's own form: a driver may give "7" for the key 7. */
export function normalizer(type: Type): (held: unknown) => unknown {
  const cast = heldCaster(type);
  if (!cast) return (held) => held;
  return (held) => {
    const value = cast(held, 0, 0);
    return value instanceof Problem ? held : value;
  };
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

function compare(spot: Spot, reading: Reading, target: Dictionary | undefined, run: Run): Entry {
  const { step, slot } = spot;
  const { type } = step.field;
  const mark = run.findings.length;
  const current = currentValue(target, step);
  let outcome = target
    ? presenceOnUpdate(step, reading.outcome, current, run)
    : applyPresence(step, reading.outcome, run);
  // The default is made now, so that `get` shows the very value that `apply` will use.
  if (outcome === undefined && !target && slot.fallback)
    return { ...plainEntry(step, slot.fallback(), false, NO_FINDINGS), sent: undefined };
  let changed =
    step.assignable &&
    outcome !== undefined &&
    !(outcome instanceof Failure) &&
    !sameValue(type, current, outcome);
  if (changed && step.fixed && !isNothing(current)) {
    changed = false;
    if (!sameValue(type, normalizer(type)(current), outcome))
      outcome = fail(run, IMMUTABLE, step.value?.wording);
  }
  const findings = takeFindings(spot, mark, run);
  return plainEntry(
    step,
    outcome,
    changed,
    findings.length === 0 ? reading.findings : [...reading.findings, ...findings],
  );
}

export function stageField(spot: Spot, reading: Reading, target: Dictionary | undefined, run: Run): Entry {
  return reading.later
    ? stageAwaited(spot, reading, reading.later, target, run)
    : compare(spot, reading, target, run);
}

function stageAwaited(
  spot: Spot,
  reading: Reading,
  later: Promise<Reading>,
  target: Dictionary | undefined,
  run: Run,
): Entry {
  if (reading.outcome !== undefined) {
    return {
      ...compare(spot, reading, target, run),
      late: [unattended(later.then(({ findings }) => findings))],
    };
  }
  const replacement = later.then((late) => compare(spot, late, target, new Run(run.settings)));
  return { ...plainEntry(spot.step, undefined, false, NO_FINDINGS), replacement: unattended(replacement) };
}
