import { FAILED } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { throwSchemaError } from '../issues/schema-errors';
import { Problem, REQUIRED } from '../issues/problem';
import { type ReportedProblem, Run, type RunOptions } from '../issues/run';
import type { Step } from '../plan/model';
import { TRUSTED } from '../plan/modes';
import { siblingOf, variantOf } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import { NOT_LOADED } from '../schema/relations';
import {
  type Dictionary,
  extendsClass,
  isNothing,
  isObject,
  isPlainObject,
  isRecordLike,
} from '../values/objects';
import {
  currentValue,
  type Draft,
  type Entry,
  entryOf,
  ifLoaded,
  plainEntry,
  valueIn,
  withEntry,
} from './draft';
import { checkSelected, isUnselected, standsFor } from './held-values';
import { behindPreview } from './values-after';
import { stageChild } from './stage-child';
import { readRecordField, type RecordField, stageField, takeProblems, unattended } from './stage-field';
import { untouched } from './stage-object';
import { needsLoading, refuseUnloaded, type StageChild, stageRelation } from './stage-relation';

/** The same field in the plan that reads everything by property, left out or not. */
export function trustedSpot({ reader, record }: Draft, { index }: Step): RecordField {
  const { plan, slots } = readerOf(siblingOf(reader.plan, TRUSTED));
  return { step: plan.steps[index], slot: slots[index], record };
}

/** The problems of an entry's children, at any depth, with their paths from the entry's owner. */
function findingsBelow(
  draft: Draft,
  { step, children }: Entry,
  settings: RunOptions,
  counts: (child: Draft) => boolean = () => true,
): readonly ReportedProblem[] {
  const run = new Run(settings);
  children?.drafts.forEach((child, index) => {
    const mark = run.problems.length;
    if (counts(child)) run.replay(findingsOf(child, settings));
    if (step.field.kind === 'hasMany') run.place(mark, [children.keys?.[index] ?? index]);
  });
  draft.reader.slots[step.index].place(0, draft.record, run);
  return run.problems;
}

export function findingsOf(draft: Draft, settings: RunOptions): ReportedProblem[] {
  const entries = (draft.entries ?? []).filter((entry) => entry !== undefined);
  return [
    ...entries.flatMap((entry) => [...findingsBelow(draft, entry, settings), ...entry.problems]),
    ...draft.problems,
  ];
}

/**
 * Gives a field another entry, and keeps its issues: replacing a password by its hash must not hide that the
 * password was too short.
 */
function replaceEntry(draft: Draft, next: Entry, settings: RunOptions, resolved?: string): Draft {
  const old = entryOf(draft, next.step);
  // A child that is put back brings its own issues along.
  const staying = new Set(next.children?.drafts.map(({ record }) => record));
  const kept = [
    ...findingsBelow(draft, old, settings, ({ record }) => !staying.has(record)),
    ...old.problems.filter(({ problem }) => problem.code !== resolved),
  ];
  const awaited = old.replacement ? [unattended(old.replacement.then(({ problems }) => problems))] : [];
  const late = [...awaited, ...(old.late ?? []), ...(next.late ?? [])];
  // class-validator's rules still judge what the input sent. `review` gives a value that was put its own turn.
  const sent =
    resolved && old.sent === FAILED && old.problems.some(({ problem }) => problem.code === resolved)
      ? undefined
      : old.sent;
  return withEntry(draft, {
    ...next,
    sent,
    problems: [...kept, ...next.problems],
    late: late.length > 0 ? late : undefined,
  });
}

/** An instance is taken as it is, so that an ORM sees the very row it was given; a preview, as the change it shows. */
function adopter(draft: Draft, settings: RunOptions): StageChild {
  return (plan, item, ...rest) => {
    if (plan.linked || !isObject(item) || item instanceof Problem) return stageChild(plan, item, ...rest);
    const [shown, edited = []] = behindPreview(item) ?? [];
    if (shown && extendsClass(shown.reader.plan.schema.target, plan.schema.target)) {
      return edited.reduce((child, step) => put(child, step, valueIn(item, step), settings), shown);
    }
    const belongs =
      item instanceof plan.schema.target ||
      !(draft.target === undefined || draft.target instanceof draft.reader.plan.schema.target);
    const adopts = belongs && !isPlainObject(item) && isRecordLike(item);
    return adopts ? untouched(variantOf(plan, item as Dictionary), item) : stageChild(plan, item, ...rest);
  };
}

function stageGiven(draft: Draft, recordField: RecordField, value: unknown, settings: RunOptions): Entry {
  const run = new Run(settings, true);
  const { step } = recordField;
  const { target, reader } = draft;
  if (step.fixed) checkSelected(reader.plan, step, target);
  if (!step.relation)
    return stageField(
      recordField,
      readRecordField(recordField, value, run, 1),
      target && { current: currentValue(target, step) },
      run,
    );
  // What `get` gave may be in the ORM's wrapper.
  const children = step.relation.readKeys({ [step.property]: value });
  if (children === NOT_LOADED)
    throwSchemaError(`${step.label}: what was put is not loaded. Put the children themselves.`);
  return stageRelation(recordField, children, target, run, 1, adopter(draft, settings));
}

/** An entry without a value from the input: the default of a new instance, or else nothing. */
function emptyEntry(
  draft: Draft,
  step: Step,
  changed: boolean,
  problem: Problem | undefined,
  settings: RunOptions,
): Entry {
  const { target, reader, record } = draft;
  const slot = reader.slots[step.index];
  const run = new Run(settings);
  if (problem) run.report(problem, step.value?.wording);
  const problems = takeProblems({ step, slot, record }, 0, run);
  const previous = changed ? currentValue(target, step) : entryOf(draft, step).previous;
  return plainEntry(
    trustedSpot(draft, step).step,
    target ? undefined : slot.fallback?.(),
    previous,
    changed && !problem,
    problems,
  );
}

/** The value that a key or an `immutable` field keeps, when its child has become another variant. */
function carriedOver({ target, continues }: Draft, step: Step): unknown {
  return !target && step.fixed ? ifLoaded(currentValue(continues, step)) : undefined;
}

function refuseChange(draft: Draft, step: Step, settings: RunOptions): Draft {
  const entry = entryOf(draft, step);
  const { problems } = emptyEntry(draft, step, false, IMMUTABLE, settings);
  return withEntry(draft, { ...entry, problems: [...entry.problems, ...problems] });
}

export function drop(draft: Draft, step: Step, settings: RunOptions): Draft {
  if (!isNothing(carriedOver(draft, step))) return refuseChange(draft, step, settings);
  const isMissing = !draft.target && entryOf(draft, step).problems.length === 0;
  return replaceEntry(
    draft,
    emptyEntry(draft, step, false, isMissing ? step.whenAbsent : undefined, settings),
    settings,
  );
}

function clear(draft: Draft, step: Step, settings: RunOptions): Draft {
  const {
    target,
    reader: { plan },
  } = draft;
  const current = currentValue(target, step);
  // Unless it is given null, an ORM sees no change in a column that it has not read.
  if (!plan.orm?.clearsWithNull) checkSelected(plan, step, target);
  const isClear = plan.orm
    ? isNothing(current) && !(target && isUnselected(plan, step, target))
    : current === undefined;
  if (isClear) return drop(draft, step, settings);
  if (current === NOT_LOADED && needsLoading(step)) refuseUnloaded(step);
  const problem = step.fixed ? IMMUTABLE : step.enforced ? REQUIRED : undefined;
  return replaceEntry(draft, emptyEntry(draft, step, true, problem, settings), settings);
}

export function put(draft: Draft, step: Step, value: unknown, settings: RunOptions): Draft {
  if (!step.assignable)
    throwSchemaError(`${step.label} is a getter without a setter, so nothing can be put in it.`);
  if (value === undefined) return clear(draft, step, settings);
  const entry = stageGiven(draft, trustedSpot(draft, step), value, settings);
  const kept = carriedOver(draft, step);
  if (isNothing(kept)) return replaceEntry(draft, entry, settings, 'required');
  return standsFor(step, kept, entry.children ? value : entry.outcome)
    ? draft
    : refuseChange(draft, step, settings);
}
