import { checkValue } from '../engine/checking';
import { checkConstraints, UNJUDGED } from '../engine/constraints';
import { runChecks } from '../engine/checks';
import { checkSize } from '../engine/interpreted/read-value';
import { after, FAILED, inTurn, refuseAsync } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import type { Run } from '../issues/run';
import type { ValuePlan } from '../plan/model';
import { TRUSTED } from '../plan/modes';
import { siblingOf } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import {
  type Children,
  currentChildren,
  type Draft,
  type Entry,
  hasRelationRules,
  hasValue,
  makeDraft,
  membersOf,
  relationEntry,
  valueOf,
} from './draft';
import { type Results, sketchOf } from './results';

/** A relation's own rules, on its children as they will be. Gives the value for class-validator's. */
function reviewRelation(
  { target, reader }: Draft,
  entry: Entry,
  children: Children,
  results: Results,
  run: Run,
  mark: number,
): unknown {
  const { step } = entry;
  const plan = step.value as ValuePlan;
  const childrenFailed = run.failedSince(mark);
  if (step.fixed && entry.changed && currentChildren(target, step).length > 0)
    run.report(IMMUTABLE, plan.wording);
  const onlyCounts =
    plan.validators.length === 0 &&
    plan.rules.length === (plan.kind === 'container' ? plan.sizeRules.length : 0);
  if (childrenFailed || (onlyCounts && !reader.plan.steps[step.index].constraints)) {
    if (plan.kind === 'container' && hasRelationRules(step))
      checkSize(plan, membersOf(target, step, children).length, run);
    return childrenFailed ? FAILED : UNJUDGED;
  }
  const value = valueOf(target, entry, (child) => results.subject(child));
  return after(checkValue(plan, value, run), () => value);
}

/** Whether `put` or `drop` made the entry, in which case it has the step of the plan that reads everything. */
function isEdited({ reader }: Draft, entry: Entry | undefined): entry is Entry {
  return entry !== undefined && entry.step !== reader.plan.steps[entry.step.index];
}

/** Reports an entry's issues, and gives the outcome that class-validator's rules should judge. */
function reviewEntry(draft: Draft, entry: Entry | undefined, results: Results, run: Run): unknown {
  const children = entry?.children;
  if (!entry || !children) {
    run.replay(entry?.findings ?? []);
    return entry?.sent === undefined && (draft.target || isEdited(draft, entry)) ? UNJUDGED : entry?.sent;
  }
  const { step } = entry;
  const mark = run.findings.length;
  const reviewed = inTurn(children.drafts.length, run, (index) => {
    const start = run.findings.length;
    return after(review(children.drafts[index], results, run), () => {
      if (step.field.kind === 'hasMany') run.place(start, [children.keys?.[index] ?? index]);
    });
  });
  return after(
    after(reviewed, () => reviewRelation(draft, entry, children, results, run, mark)),
    (value) => {
      draft.reader.slots[step.index].place(mark, draft.record, run);
      run.replay(entry.findings);
      return value;
    },
  );
}

/** class-validator's rules on what the input sent, and then on what was put, whose field the plan may leave out. */
function reviewConstraints(draft: Draft, sent: readonly unknown[], subject: () => object, run: Run): unknown {
  const { reader, entries, record, target } = draft;
  if (!entries || run.stoppedBy) return undefined;
  const merged = target !== undefined;
  const isDue = (entry: Entry | undefined): entry is Entry =>
    isEdited(draft, entry) &&
    entry.step.constraints !== undefined &&
    !entry.children &&
    (hasValue(entry) ? entry.changed : entry.findings.length === 0 && (entry.changed || !merged));
  return after(
    reader.plan.constrained.length > 0 && checkConstraints(reader, sent, subject(), record, run, merged),
    () => {
      if (!entries.some(isDue)) return undefined;
      const edited = sent.map((outcome, index) => {
        const entry = entries[index];
        return isDue(entry) ? entry.outcome : outcome === FAILED ? FAILED : UNJUDGED;
      });
      return checkConstraints(
        readerOf(siblingOf(reader.plan, TRUSTED)),
        edited,
        subject(),
        record,
        run,
        merged,
      );
    },
  );
}

/** Reports all of a draft's issues, running the rules that need merged objects. Returns a `Pending` to wait for. */
export function review(draft: Draft, results: Results, run: Run): unknown {
  if (draft.waitsFor) refuseAsync(draft.waitsFor);
  if (draft.settled) return undefined;
  const { reader, entries, record } = draft;
  const { steps } = reader.plan;
  const mark = run.findings.length;
  const outcomes = inTurn(entries ? steps.length : 0, run, (index) =>
    reviewEntry(draft, entries?.[index], results, run),
  );
  return after(outcomes, (values) => {
    run.replay(draft.findings);
    run.stoppedBy ??= draft.stoppedBy;
    const subject = (): object =>
      run.failedSince(mark) || reader.plan.schema.options.construct
        ? sketchOf(draft)
        : results.subject(draft);
    return after(reviewConstraints(draft, values, subject, run), () => {
      if (run.failedSince(mark)) return run.restoreOrder(mark);
      const checks = draft.target ? reader.plan.mergeChecks : reader.plan.checks;
      return (
        checks.length > 0 &&
        runChecks(reader, results.subject(draft), record, run, draft.target !== undefined)
      );
    });
  });
}

async function settleEntry(draft: Draft, waiting: Entry): Promise<Entry> {
  const arrived = await waiting.replacement;
  const late = await Promise.all(waiting.late ?? []);
  const findings = [...(arrived?.findings ?? []), ...late.flat(), ...waiting.findings];
  const entry = { ...(arrived ?? waiting), findings, late: undefined, replacement: undefined };
  const { children } = entry;
  if (!children?.drafts.some(({ waitsFor }) => waitsFor)) return entry;
  return relationEntry(entry, draft.target, {
    ...children,
    drafts: await Promise.all(children.drafts.map(settle)),
  });
}

/** The same draft once all of its async field rules have answered. */
export async function settle(draft: Draft): Promise<Draft> {
  if (!draft.waitsFor) return draft;
  return makeDraft({
    ...draft,
    entries: await Promise.all(
      Array.from(draft.entries ?? [], async (entry) => entry && settleEntry(draft, entry)),
    ),
  });
}
