import { checkValue } from '../engine/check-value';
import { runChecks, runEarlyChecks } from '../engine/checks';
import { checkConstraints, UNJUDGED } from '../engine/constraints';
import { checkSize } from '../engine/interpreted/read-value';
import { after, FAILED, inTurn, refuseAsync } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import type { Run } from '../issues/run';
import { childPlan, type Plan, type Step, type ValuePlan } from '../plan/model';
import { TRUSTED } from '../plan/modes';
import { siblingOf } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import { asChildren, membersOf, valueOf } from './children';
import type { DependentRules } from './dependent-rules';
import { type Children, type Draft, type Entry, hasRelationRules, hasValue, isEdited } from './draft';
import { type Comparison, recheckChecks, recheckField } from './recheck';
import type { RulePreviews } from './rule-previews';
import { makesPatch } from '../plan/patches';
import { reviewVersions } from './versions';

/** Whether a relation's rules need nothing but the number of its children, or can have no more from a patch. */
function onlyCounts({ reader }: Draft, step: Step): boolean {
  const [value, child] = [step.value as ValuePlan, childPlan(step) as Plan];
  if ((child.linked || child.removeWhen !== undefined) && makesPatch(child)) return true;
  const sizeRules = value.kind === 'container' ? value.sizeRules : [];
  return (
    value.validators.length === 0 &&
    value.rules.length === sizeRules.length &&
    !reader.plan.steps[step.index].constraints
  );
}

/** Reports all the issues of drafts, running the rules that need to see whole objects. */
export class Review {
  constructor(
    private readonly previews: RulePreviews,
    private readonly run: Run,
  ) {}

  /** Returns a `Pending` to wait for. */
  draft(draft: Draft): unknown {
    if (draft.waitsFor) refuseAsync(draft.waitsFor);
    if (draft.settled) return undefined;
    const { run } = this;
    const { reader, entries } = draft;
    const mark = run.problems.length;
    const outcomes = inTurn(entries ? reader.plan.steps.length : 0, run, (index) =>
      this.entry(draft, entries?.[index]),
    );
    return after(outcomes, (sent) => {
      run.replay(draft.problems);
      run.stoppedBy ??= draft.stoppedBy;
      if (!entries || draft.flagged) return undefined;
      reviewVersions(draft, run);
      const judged = after(this.constraints(draft, sent), () => this.dependentFields(draft, sent));
      return after(judged, () => {
        if (!run.failedSince(mark)) return this.checks(draft);
        const preview = (): object => this.previews.subject(draft);
        return after(
          runEarlyChecks(reader, preview, draft.record, run, mark, draft.target !== undefined),
          () => run.restoreOrder(mark),
        );
      });
    });
  }

  /** Reports an entry's issues, and gives the outcome that class-validator's rules should judge. */
  private entry(draft: Draft, entry: Entry | undefined): unknown {
    const { run } = this;
    const children = entry?.children;
    if (!entry || !children) {
      run.replay(entry?.problems ?? []);
      const isUnsent = draft.target || isEdited(draft, entry) || (draft.versions && entry?.step.lock);
      return entry?.sent === undefined && isUnsent ? UNJUDGED : entry?.sent;
    }
    const { step } = entry;
    const mark = run.problems.length;
    const reviewed = inTurn(children.drafts.length, run, (index) => {
      const start = run.problems.length;
      return after(this.draft(children.drafts[index]), () => {
        if (step.relation?.many) run.place(start, [children.keys?.[index] ?? index]);
      });
    });
    return after(
      after(reviewed, () => this.relation(draft, entry, children, run.failedSince(mark))),
      (value) => {
        draft.reader.slots[step.index].place(mark, draft.record, run);
        run.replay(entry.problems);
        return value;
      },
    );
  }

  /** A relation's own rules, on its children as they will be. Gives the value for class-validator's. */
  private relation(draft: Draft, entry: Entry, children: Children, childrenFailed: boolean): unknown {
    const { run } = this;
    const { step } = entry;
    const plan = step.value as ValuePlan;
    if (step.fixed && entry.changed && asChildren(step, entry.previous).length > 0)
      run.report(IMMUTABLE, plan.wording);
    if (childrenFailed || onlyCounts(draft, step)) {
      if (plan.kind === 'container' && hasRelationRules(step))
        checkSize(
          plan,
          membersOf(draft.target, entry, children).filter((member) => !member.draft?.flagged).length,
          run,
        );
      return childrenFailed ? FAILED : UNJUDGED;
    }
    const value = valueOf(draft.target, entry, (child) => this.previews.of(child));
    return after(checkValue(plan, value, run), () => value);
  }

  /** class-validator's rules on what the input sent, and then on what was put, whose field the plan may leave out. */
  private constraints(draft: Draft, sent: readonly unknown[]): unknown {
    const { run } = this;
    const { reader, entries = [], record, target } = draft;
    const merged = target !== undefined;
    const judge = (plan: Plan, outcomes: readonly unknown[]): unknown =>
      !run.stoppedBy &&
      plan.constrained.some(({ index }) => outcomes[index] !== UNJUDGED) &&
      checkConstraints(readerOf(plan), outcomes, this.previews.subject(draft), record, run, merged);
    const isDue = (entry: Entry | undefined): entry is Entry =>
      entry?.step.constraints !== undefined &&
      isEdited(draft, entry) &&
      !entry.children &&
      (hasValue(entry) ? entry.changed : entry.problems.length === 0 && (entry.changed || !merged));
    return after(judge(reader.plan, sent), () => {
      if (!entries.some(isDue)) return undefined;
      const edited = sent.map((outcome, index) => {
        const entry = entries[index];
        return isDue(entry) ? entry.outcome : outcome === FAILED ? FAILED : UNJUDGED;
      });
      return judge(siblingOf(reader.plan, TRUSTED), edited);
    });
  }

  /** The rules on fields that were not sent, but follow from those that were. */
  private dependentFields(draft: Draft, sent: readonly unknown[]): unknown {
    const { dependentRules: rules, changed, entries = [], reader } = draft;
    if (!rules || !changed || this.previews.effects.areUnknown) return undefined;
    const failed = reader.plan.steps
      .filter(({ index }) => sent[index] === FAILED)
      .map(({ property }) => property);
    const isDue = (step: Step): boolean => {
      const entry = entries.find((each) => each?.step.property === step.property);
      if (!entry || entry.problems.length > 0 || failed.includes(step.property)) return !entry;
      const wasJudged =
        entry.changed || (!isEdited(draft, entry) && (entry.sent !== undefined || entry.children));
      return !wasJudged || rules.stricter.includes(step);
    };
    const [due, comparison] = [rules.steps.filter(isDue), this.comparison(draft, rules, failed)];
    return inTurn(due.length, this.run, (index) => recheckField(due[index], comparison, this.run));
  }

  private checks(draft: Draft): unknown {
    const { reader, record, target, changed, dependentRules: rules } = draft;
    const checks = target ? reader.plan.mergeChecks : reader.plan.checks;
    this.previews.accept(draft);
    const judged =
      checks.length > 0 &&
      runChecks(reader, this.previews.subject(draft), record, this.run, target !== undefined);
    if (!changed || !rules || this.previews.effects.areUnknown) return judged;
    return after(judged, () => recheckChecks(rules.checks, this.comparison(draft, rules, []), this.run));
  }

  private comparison(draft: Draft, { reader }: DependentRules, failed: readonly string[]): Comparison {
    return {
      reader,
      failed,
      before: () => this.previews.before(draft),
      after: () => this.previews.of(draft),
      skipsAsync: () => (this.previews.skippedAsync = true),
    };
  }
}
