import { REQUIRED } from '../issues/problem';
import { Run, type RunOptions } from '../issues/run';
import { childPlan, type Plan, type Step } from '../plan/model';
import { variantOf } from '../plan/routing';
import { NOT_LOADED } from '../schema/relations';
import { isNothing, isObject, toList } from '../values/objects';
import { type Member, membersOf } from './children';
import { type Draft, entryOf, makeDraft, stepNamed } from './draft';
import { findingsOf, trustedSpot } from './edits';
import { valueAfter } from './values-after';
import { untouched } from './stage-object';
import { mapChildren, reportOn } from './validations';

function isBlank(value: unknown): boolean {
  return (
    isNothing(value) ||
    (typeof value === 'string' && value.trim() === '') ||
    (Array.isArray(value) && value.length === 0)
  );
}

/** The input did not touch these children, so they have no drafts, and their owner takes their issues. */
function requireInKept(
  draft: Draft,
  step: Step,
  members: readonly Member[],
  path: readonly string[],
  settings: RunOptions,
): Draft {
  const plan = childPlan(trustedSpot(draft, step).step) as Plan;
  const run = new Run(settings);
  members.forEach((member, index) => {
    if (member.draft || !isObject(member.kept) || run.stoppedBy) return;
    const mark = run.problems.length;
    run.replay(
      findingsOf(
        validateRequired(untouched(variantOf(plan, member.kept), member.kept), path, settings),
        settings,
      ),
    );
    if (step.field.kind === 'hasMany') run.place(mark, [index]);
  });
  draft.reader.slots[step.index].place(0, draft.record, run);
  const known = new Set(draft.problems.map((reported) => JSON.stringify(reported.path)));
  const added = run.problems.filter((reported) => !known.has(JSON.stringify(reported.path)));
  return added.length > 0 ? makeDraft({ ...draft, problems: [...draft.problems, ...added] }) : draft;
}

export function validateRequired(
  draft: Draft,
  [property, ...rest]: readonly string[],
  settings: RunOptions,
): Draft {
  const step = stepNamed(draft, property);
  if (!step || !draft.entries) return draft;
  const entry = entryOf(draft, step);
  const { problems, children } = entry;
  if (problems.length > 0 && (rest.length === 0 || !children)) return draft;
  const members = children && membersOf(draft.target, entry, children);
  const value = members ?? valueAfter(draft, step);
  if (value === NOT_LOADED) return draft;
  if (rest.length === 0 ? isBlank(value) : isNothing(value))
    return reportOn(draft, step, settings, (run) => run.report(REQUIRED, step.value?.wording));
  // No rule applies inside a linked row.
  if (rest.length === 0 || step.field.options.link) return draft;
  const withChildren = mapChildren(draft, step, (child) => validateRequired(child, rest, settings));
  return requireInKept(
    withChildren,
    step,
    members ?? toList(value).map((kept) => ({ kept })),
    rest,
    settings,
  );
}
