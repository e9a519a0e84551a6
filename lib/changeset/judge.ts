import { after, Pending, settled } from '../engine/outcome';
import type { MorphError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { mistake } from '../issues/mistakes';
import { overflowProblem, Run, type RunSettings } from '../issues/run';
import { setPrivateState } from '../sandbox/source-text';
import { shared } from '../values/package-copies';
import { mayHaveBystanders, reviewBystanders } from './bystanders';
import type { Draft } from './draft';
import type { Instances } from './instances';
import { Review } from './review';
import { RulePreviews } from './rule-previews';
import { settle } from './settle';
import { watchTarget } from './watch';

/** A draft with all its rules run. */
export interface Judgement {
  readonly draft: Draft;
  readonly issues: Issue[] | undefined;
  /** An async rule on something that was not sent is still to run, should the caller ever wait. */
  readonly skippedAsync: boolean;
}

const ofChanges = shared('issues of changes', new WeakSet<Issue>());

/** Whether an update or a changeset raised the error. Those read a client's data; a cast may read anyone's. */
export function isAboutChanges({ issues }: MorphError): boolean {
  return ofChanges.has(issues[0]);
}

/** Whether the changes need any rule to be run. */
export function needsReview(draft: Draft): boolean {
  return (
    !draft.settled ||
    draft.waitsFor !== undefined ||
    (draft.changed && mayHaveBystanders(draft.reader.plan.schema))
  );
}

/** Gives a `Judgement`, or if it `waits` a `Pending` one. */
function review(draft: Draft, instances: Instances, settings: RunSettings, waits: boolean): unknown {
  const [previews, run] = [new RulePreviews(draft, instances), new Run(settings, waits)];
  const conclude = (): Judgement => {
    const issues = run.failedSince(0) ? run.issues() : undefined;
    for (const issue of issues ?? []) ofChanges.add(issue);
    return { draft, issues, skippedAsync: previews.skippedAsync };
  };
  const recover = (error: unknown): unknown => {
    // A minifier can hide that a class has private fields. They then show themselves here, once for each class.
    const { name, message } = Object(error) as Error;
    const lacksPrivateState = name === 'TypeError' && /private|receiver/i.test(message);
    if (lacksPrivateState && previews.constructorError) throw previews.constructorError;
    if (lacksPrivateState && previews.unconstructed.size > 0) {
      for (const target of previews.unconstructed) setPrivateState(target, true);
      return review(draft, instances, settings, waits);
    }
    run.report(overflowProblem(error, settings));
    return conclude();
  };
  try {
    const reviewed = new Review(previews, run).draft(draft);
    const outcome = after(
      after(reviewed, () => run.failedSince(0) || reviewBystanders(draft, previews, run)),
      conclude,
    );
    return outcome instanceof Pending
      ? new Pending(outcome.promise.catch((error) => settled(recover(error))))
      : outcome;
  } catch (error) {
    return recover(error);
  }
}

export function judge(draft: Draft, instances: Instances, settings: RunSettings): Judgement {
  return needsReview(draft)
    ? (review(draft, instances, settings, false) as Judgement)
    : { draft, issues: undefined, skippedAsync: false };
}

/** A target that keeps changing must not keep the call waiting for ever. */
const MOST_ATTEMPTS = 5;

/** Calls `next` at once with a verdict that is still true of the targets, which other code may change meanwhile. */
export async function judgeAsync<Outcome>(
  waiting: Draft,
  instances: Instances,
  settings: RunSettings,
  next: (judgement: Judgement, stands: () => boolean) => Outcome,
): Promise<Outcome> {
  const draft = await settle(waiting, settings);
  for (let attempt = 1; ; attempt++) {
    const stands = watchTarget(draft, needsReview(draft));
    const [judgement] = await settled(review(draft, instances, settings, true));
    if (stands()) return next(judgement as Judgement, stands);
    if (attempt === MOST_ATTEMPTS)
      mistake(
        `${draft.reader.plan.schema.name} kept changing while its async rules ran. Change it from one place at a time.`,
      );
  }
}
