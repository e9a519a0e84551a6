import { reportUnknownKeys } from '../engine/finish';
import { readerOf } from '../engine/readers';
import type { Problem } from '../issues/problem';
import type { ReportedProblem, Run } from '../issues/run';
import type { Plan, Step } from '../plan/model';
import { findRaw } from '../plan/routing';
import { passes } from '../plan/primitive-range';
import { NOT_LOADED } from '../schema/relations';
import type { Dictionary } from '../values/objects';
import { dependentRulesOf } from './dependent-rules';
import { currentValue, type Draft, type DraftParts, type Entry, makeDraft, plainEntry } from './draft';
import { checkSelected } from './held-values';
import { type Match, readAtOnce, readingOf } from './matching';
import { readRecordField, stageField } from './stage-field';
import { type StageChild, stageRelation } from './stage-relation';

/** A record, and the existing object that it turned out to mean. */
export interface Subject extends Pick<
  DraftParts,
  'reader' | 'record' | 'target' | 'replaces' | 'continues' | 'flagged'
> {
  readonly keys?: Match['keys'];
}

export function refused(plan: Plan, record: unknown, problems: readonly ReportedProblem[], run: Run): Draft {
  return makeDraft({
    reader: readerOf(plan),
    record,
    entries: undefined,
    problems,
    stoppedBy: run.stoppedBy,
  });
}

export function refusedFor(problem: Problem, plan: Plan, record: unknown, run: Run): Draft {
  const mark = run.problems.length;
  run.report(problem);
  return refused(plan, record, run.take(mark), run);
}

function stageStep(
  step: Step,
  subject: Subject,
  run: Run,
  depth: number,
  stageChild: StageChild,
): Entry | undefined {
  const { reader, record, target, keys } = subject;
  let raw = step.included ? findRaw(step, record, run) : undefined;
  if (raw === NOT_LOADED) {
    if (!reader.plan.planner.purpose.updating)
      return { ...plainEntry(step, undefined, undefined, false), sent: raw };
    raw = undefined;
  }
  if (raw === undefined && target) return undefined;
  // The commonest change by far: a good primitive for a field that anyone may set.
  if (target && !step.fixed && step.assignable && passes(step.value?.primitiveRange, raw)) {
    const current = currentValue(target, step);
    return plainEntry(step, raw, current, current !== raw);
  }
  const recordField = { step, slot: reader.slots[step.index], record };
  if (step.relation) return stageRelation(recordField, raw, target, run, depth, stageChild);
  if (step.fixed || step.rest) checkSelected(reader.plan, step, target);
  const reading =
    (step.included && step.fixed && readingOf(keys, step)) || readRecordField(recordField, raw, run, depth);
  return stageField(recordField, reading, target && { current: currentValue(target, step) }, run);
}

/** Stages each field of one record. */
export function stageObject(subject: Subject, run: Run, depth: number, stageChild: StageChild): Draft {
  const { reader, record, target, replaces, continues, flagged } = subject;
  const { plan, slots } = reader;
  const { steps, knownKeys } = plan;
  const entries = new Array<Entry | undefined>(steps.length);
  const versions: unknown[] | undefined = continues && plan.locks.length > 0 ? [] : undefined;
  for (let index = 0; index < steps.length && !run.stoppedBy; index++) {
    const step = steps[index];
    if (versions && step.lock) {
      // A version is compared, and never taken from the input.
      const { outcome, problems } = readAtOnce({ step, slot: slots[index], record }, run, depth);
      versions.push(outcome);
      entries[index] = plainEntry(step, undefined, currentValue(continues, step), false, problems);
    } else if (!flagged || (plan.keys.includes(step) && step.locator.find(record, run) !== undefined))
      entries[index] = stageStep(step, subject, run, depth, stageChild);
  }
  const mark = run.problems.length;
  if (knownKeys) reportUnknownKeys(knownKeys, record as Dictionary, run);
  return makeDraft({
    reader,
    record,
    entries,
    problems: run.take(mark),
    target,
    replaces,
    continues,
    flagged,
    versions: versions && { sent: versions, alwaysNeeded: depth === 1 },
    dependentRules: target && dependentRulesOf(plan, target, depth),
    stoppedBy: run.stoppedBy,
  });
}

/** A draft that says nothing about an existing child. */
export function untouched(plan: Plan, target: Dictionary): Draft {
  return makeDraft({
    reader: readerOf(plan),
    record: target,
    entries: [],
    problems: [],
    target,
    replaces: target,
    continues: target,
    dependentRules: dependentRulesOf(plan, target, 2),
  });
}
