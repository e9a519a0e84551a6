import { readerOf } from '../engine/readers';
import { REQUIRED } from '../issues/problem';
import { Run, type RunSettings } from '../issues/run';
import { childPlan, type Plan, type Step } from '../plan/model';
import { variantOf } from '../plan/routing';
import { isNothing, isObject, toList } from '../values/objects';
import { type Draft, entryOf, makeDraft, type Member, membersOf, untouched } from './draft';
import { findingsOf, trustedSpot } from './edits';
import { valueAfter } from './previews';
import { mapChildren, reportOn, stepNamed } from './validations';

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
  settings: RunSettings,
): Draft {
  const plan = childPlan(trustedSpot(draft, step).step) as Plan;
  const run = new Run(settings);
  members.forEach((member, index) => {
    if (member.draft || !isObject(member.kept) || run.stoppedBy) return;
    const mark = run.findings.length;
    run.replay(
      findingsOf(
        validateRequired(untouched(readerOf(variantOf(plan, member.kept)), member.kept), path, settings),
        settings,
      ),
    );
    if (step.field.kind === 'hasMany') run.place(mark, [index]);
  });
  draft.reader.slots[step.index].place(0, draft.record, run);
  const known = new Set(draft.findings.map((finding) => JSON.stringify(finding.path)));
  const added = run.findings.filter((finding) => !known.has(JSON.stringify(finding.path)));
  return added.length > 0 ? makeDraft({ ...draft, findings: [...draft.findings, ...added] }) : draft;
}

export function validateRequired(
  draft: Draft,
  [property, ...rest]: readonly string[],
  settings: RunSettings,
): Draft {
  const step = stepNamed(draft, property);
  if (!step || !draft.entries) return draft;
  const { findings, children } = entryOf(draft, step);
  if (findings.length > 0 && (rest.length === 0 || !children)) return draft;
  const members = children && membersOf(draft.target, step, children);
  const value = members ?? valueAfter(draft, step);
  if (rest.length === 0 ? isBlank(value) : isNothing(value))
    return reportOn(draft, step, settings, (run) => run.report(REQUIRED, step.value?.wording));
  if (rest.length === 0) return draft;
  const withChildren = mapChildren(draft, step, (child) => validateRequired(child, rest, settings));
  return requireInKept(
    withChildren,
    step,
    members ?? toList(value).map((kept) => ({ kept })),
    rest,
    settings,
  );
}
