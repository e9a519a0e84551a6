import type { Reader } from '../engine/contract';
import { settled } from '../engine/outcome';
import type { MorphError } from '../issues/errors';
import type { Issue, Result } from '../issues/issue';
import { mistake } from '../issues/mistakes';
import { overflowProblem, Run, type RunSettings } from '../issues/run';
import type { Dictionary } from '../values/objects';
import { checkAssignable, commit } from './commit';
import type { Draft } from './draft';
import { Results } from './results';
import { review, settle } from './review';
import { stage } from './stage';
import { witness } from './witness';

/** A draft with all its rules run. `results` has the instances that the rules saw, so none is made twice. */
export interface Judgement {
  readonly draft: Draft;
  readonly results: Results;
  readonly issues: Issue[] | undefined;
}

const ofChanges = new WeakSet<Issue>();

/** Whether an update or a changeset raised the error. Those read a client's data; a cast may read anyone's. */
export function isAboutChanges({ issues }: MorphError): boolean {
  return ofChanges.has(issues[0]);
}

function judgement(draft: Draft, results: Results, run: Run): Judgement {
  const issues = run.failedSince(0) ? run.issues() : undefined;
  for (const issue of issues ?? []) ofChanges.add(issue);
  return { draft, results, issues };
}

function reviewWithinStack(draft: Draft, results: Results, run: Run): unknown {
  try {
    return review(draft, results, run);
  } catch (error) {
    return run.report(overflowProblem(error, run.settings));
  }
}

export function judge(draft: Draft, settings: RunSettings): Judgement {
  const results = new Results();
  if (draft.settled && !draft.waitsFor) return { draft, results, issues: undefined };
  const run = new Run(settings);
  reviewWithinStack(draft, results, run);
  return judgement(draft, results, run);
}

/** A target that keeps changing must not keep the call waiting for ever. */
const MOST_ATTEMPTS = 5;

/** Calls `next` at once with a verdict that is still true of the targets, which other code may change meanwhile. */
export async function judgeAsync<Outcome>(
  waiting: Draft,
  settings: RunSettings,
  next: (judgement: Judgement, stands: () => boolean) => Outcome,
): Promise<Outcome> {
  const draft = await settle(waiting);
  for (let attempt = 1; ; attempt++) {
    const [results, run, stands] = [new Results(), new Run(settings, true), witness(draft)];
    await settled(reviewWithinStack(draft, results, run));
    if (stands()) return next(judgement(draft, results, run), stands);
    if (attempt === MOST_ATTEMPTS)
      mistake(
        `${draft.reader.plan.schema.name} kept changing while its async rules ran. Change it from one place at a time.`,
      );
  }
}

/** What becomes of a valid draft. */
export interface Ending {
  /** Throws if the draft could not end this way, valid or not. */
  check(draft: Draft): void;
  finish(draft: Draft, results: Results): Dictionary;
}

export const IN_PLACE: Ending = { check: checkAssignable, finish: commit };
export const AS_COPY: Ending = {
  check: () => undefined,
  finish(draft, results) {
    const copy = draft.changed ? results.merged(draft) : results.make(draft);
    const { distorted } = results;
    if (!distorted) return copy;
    return mistake(
      `${distorted.owner.name}.${distorted.property}: its setter changes the value or writes into a shared instance, so no faithful copy can be made. Use Morph.update.`,
    );
  },
};

export function conclude({ draft, results, issues }: Judgement, ending: Ending): Result<Dictionary> {
  ending.check(draft);
  return issues ? { ok: false, issues: [...issues] } : { ok: true, value: ending.finish(draft, results) };
}

export function patch(
  reader: Reader,
  target: Dictionary,
  data: unknown,
  settings: RunSettings,
  ending: Ending,
): Result<Dictionary> {
  return conclude(judge(stage(reader, data, target, new Run(settings)), settings), ending);
}

export async function patchAsync(
  reader: Reader,
  target: Dictionary,
  data: unknown,
  settings: RunSettings,
  ending: Ending,
): Promise<Result<Dictionary>> {
  return judgeAsync(stage(reader, data, target, new Run(settings, true)), settings, (judged) =>
    conclude(judged, ending),
  );
}
