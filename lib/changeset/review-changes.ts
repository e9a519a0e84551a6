import { after, Pending, settled } from '../engine/outcome';
import type { MorphError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { throwSchemaError } from '../issues/schema-errors';
import { overflowProblem, Run, type RunOptions } from '../issues/run';
import { setPrivateState } from '../sandbox/source-text';
import { shared } from '../values/package-copies';
import { mayHaveReferrers, reviewReferrers } from './referrers';
import type { Draft } from './draft';
import type { Instances } from './instances';
import { Review } from './review';
import { RulePreviews } from './rule-previews';
import { setterEffectsOf } from './setter-effects';
import { settle } from './await-drafts';
import { watchTarget } from './watch-target';

/** A draft with all its rules run. */
export interface ReviewResult {
  readonly draft: Draft;
  readonly issues: Issue[] | undefined;
  /** An async rule on something that was not sent is still to run, should the caller ever wait. */
  readonly skippedAsync: boolean;
  /** The rules have not seen all that the setters do. */
  readonly missesEffects: boolean;
}

const ofChanges = shared('issues of changes', new WeakSet<Issue>());

export function aboutChanges(issues: Issue[]): Issue[] {
  for (const issue of issues) ofChanges.add(issue);
  return issues;
}

/** Whether an update or a changeset raised the error. Those read a client's data; a cast may read anyone's. */
export function isAboutChanges({ issues }: MorphError): boolean {
  return ofChanges.has(issues[0]);
}

/** Whether the changes need any rule to be run. */
export function needsReview(draft: Draft): boolean {
  return (
    !draft.settled ||
    draft.waitsFor !== undefined ||
    (draft.changed && mayHaveReferrers(draft.reader.plan.schema))
  );
}

/** Gives a `ReviewResult`, or if it `waits` a `Pending` one. */
function review(
  draft: Draft,
  instances: Instances,
  settings: RunOptions,
  waits: boolean,
  copies: boolean,
): unknown {
  const effects = setterEffectsOf(draft, instances, copies);
  const previews = new RulePreviews(draft, instances, effects);
  const run = new Run(settings, waits);
  const conclude = (): ReviewResult => {
    const issues = run.failedSince(0) ? aboutChanges(run.issues()) : undefined;
    return { draft, issues, skippedAsync: previews.skippedAsync, missesEffects: !!effects.arePartial };
  };
  const recover = (error: unknown): unknown => {
    // A minifier can hide that a class has private fields. They then show themselves here, once for each class.
    const { name, message } = Object(error) as Error;
    const lacksPrivateState = name === 'TypeError' && /private|receiver/i.test(message);
    if (lacksPrivateState && previews.constructorError) throw previews.constructorError;
    if (lacksPrivateState && previews.unconstructed.size > 0) {
      for (const target of previews.unconstructed) setPrivateState(target, true);
      return review(draft, instances, settings, waits, copies);
    }
    run.report(overflowProblem(error, settings));
    return conclude();
  };
  try {
    const reviewed = new Review(previews, run).draft(draft);
    const outcome = after(
      after(reviewed, () => run.failedSince(0) || reviewReferrers(draft, previews, run)),
      conclude,
    );
    return outcome instanceof Pending
      ? new Pending(outcome.promise.catch((error) => settled(recover(error))))
      : outcome;
  } catch (error) {
    return recover(error);
  }
}

export function reviewChanges(
  draft: Draft,
  instances: Instances,
  settings: RunOptions,
  copies = false,
): ReviewResult {
  return needsReview(draft)
    ? (review(draft, instances, settings, false, copies) as ReviewResult)
    : { draft, issues: undefined, skippedAsync: false, missesEffects: false };
}

/** A target that keeps changing must not keep the call waiting for ever. */
const MOST_ATTEMPTS = 5;

/** Calls `next` at once with a verdict that is still true of the targets, which other code may change meanwhile. */
export async function reviewChangesAsync<Outcome>(
  waiting: Draft,
  instances: Instances,
  settings: RunOptions,
  next: (reviewResult: ReviewResult, stands: () => boolean) => Outcome,
  copies = false,
): Promise<Outcome> {
  const draft = await settle(waiting, settings);
  for (let attempt = 1; ; attempt++) {
    const stands = watchTarget(draft, needsReview(draft));
    const [reviewResult] = await settled(review(draft, instances, settings, true, copies));
    if (stands()) return next(reviewResult as ReviewResult, stands);
    if (attempt === MOST_ATTEMPTS)
      throwSchemaError(
        `${draft.reader.plan.schema.name} kept changing while its async rules ran. Change it from one place at a time.`,
      );
  }
}
