import { refuseAsync } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { mistake } from '../issues/mistakes';
import { Problem } from '../issues/problem';
import { type Finding, NO_FINDINGS, Run, type RunSettings } from '../issues/run';
import type { Step } from '../plan/model';
import { TRUSTED } from '../plan/modes';
import { siblingOf, variantOf } from '../plan/routing';
import { instantiate, isRelation } from '../schema/model';
import { type Dictionary, isPlainObject, isRecordLike, readProperty } from '../values/objects';
import {
  currentValue,
  type Draft,
  type Entry,
  entryOf,
  plainEntry,
  untouched,
  valueOf,
  withEntry,
} from './draft';
import { sketchOf } from './results';
import { stageChild } from './stage';
import { readSpot, type Spot, stageField, unattended } from './stage-field';
import { type StageChild, stageRelation } from './stage-relation';

/** The same field in the plan that reads everything by property, left out or not. */
export function trustedSpot({ reader, record }: Draft, { index }: Step): Spot {
  const { plan, slots } = readerOf(siblingOf(reader.plan, TRUSTED));
  return { step: plan.steps[index], slot: slots[index], record };
}

/** What a field will hold: the change, else what it holds now or would start with. */
export function valueAfter(draft: Draft, step: Step): unknown {
  const { target, reader } = draft;
  const entry = entryOf(draft, step);
  if (entry.replacement) refuseAsync(step.label);
  const value = entry.changed || !target ? valueOf(target, entry, sketchOf) : undefined;
  if (value !== undefined || target) return value === undefined ? currentValue(target, step) : value;
  const { schema } = reader.plan;
  const initial =
    schema.options.construct || !step.assignable
      ? undefined
      : readProperty(instantiate(schema.target), step.property);
  return initial === undefined && step.fallback.kind === 'list' ? [] : initial;
}

/** The findings of an entry's children, at any depth, with their paths from the entry's owner. */
function findingsBelow(draft: Draft, { step, children }: Entry, settings: RunSettings): readonly Finding[] {
  const run = new Run(settings);
  children?.drafts.forEach((child, index) => {
    const mark = run.findings.length;
    run.replay(findingsOf(child, settings));
    if (step.field.kind === 'hasMany') run.place(mark, [children.keys?.[index] ?? index]);
  });
  draft.reader.slots[step.index].place(0, draft.record, run);
  return run.findings;
}

export function findingsOf(draft: Draft, settings: RunSettings): Finding[] {
  const entries = (draft.entries ?? []).filter((entry) => entry !== undefined);
  return [
    ...entries.flatMap((entry) => [...findingsBelow(draft, entry, settings), ...entry.findings]),
    ...draft.findings,
  ];
}

/**
 * Gives a field another entry, and keeps its issues: replacing a password by its hash must not hide that the
 * password was too short.
 */
function replaceEntry(draft: Draft, next: Entry, settings: RunSettings, resolved?: string): Draft {
  const old = entryOf(draft, next.step);
  const kept = [
    ...findingsBelow(draft, old, settings),
    ...old.findings.filter(({ problem }) => problem.code !== resolved),
  ];
  const awaited = old.replacement ? [unattended(old.replacement.then(({ findings }) => findings))] : [];
  const late = [...awaited, ...(old.late ?? []), ...(next.late ?? [])];
  const sent =
    old.sent === undefined || (resolved && old.findings.some(({ problem }) => problem.code === resolved))
      ? next.sent
      : old.sent;
  return withEntry(draft, {
    ...next,
    sent,
    findings: [...kept, ...next.findings],
    late: late.length > 0 ? late : undefined,
  });
}

function isInstance(item: unknown): item is Dictionary {
  return !(item instanceof Problem) && !isPlainObject(item) && isRecordLike(item);
}

function stageGiven(draft: Draft, spot: Spot, value: unknown, settings: RunSettings): Entry {
  const run = new Run(settings, true);
  const { step } = spot;
  // An instance is taken as it is, so that an ORM sees the very row that it was given.
  const adopt: StageChild = (plan, item, ...rest) =>
    isInstance(item) ? untouched(readerOf(variantOf(plan, item)), item) : stageChild(plan, item, ...rest);
  if (isRelation(step.field)) return stageRelation(spot, value, draft.target, run, 1, adopt);
  const isKey = draft.reader.plan.keys.some(({ index }) => index === step.index);
  return stageField(spot, readSpot(spot, value, run, 1), draft.target, isKey, run);
}

export function drop(draft: Draft, step: Step, settings: RunSettings): Draft {
  const fallback = draft.target ? undefined : draft.reader.slots[step.index].fallback?.();
  return replaceEntry(
    draft,
    { ...plainEntry(step, fallback, false, NO_FINDINGS), sent: undefined },
    settings,
  );
}

export function put(draft: Draft, step: Step, value: unknown, settings: RunSettings): Draft {
  if (!step.assignable) mistake(`${step.label} is a getter without a setter, so nothing can be put in it.`);
  if (value === undefined) return drop(draft, step, settings);
  return replaceEntry(
    draft,
    stageGiven(draft, trustedSpot(draft, step), value, settings),
    settings,
    'required',
  );
}
