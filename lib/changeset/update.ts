import type { Reader } from '../engine/contract';
import { MorphError, MorphSchemaError } from '../issues/errors';
import type { Issue, Result } from '../issues/issue';
import { Run, type RunOptions } from '../issues/run';
import type { Dictionary } from '../values/objects';
import { checkAssignable, commit } from './commit';
import type { Draft } from './draft';
import { Instances } from './instances';
import { aboutChanges, reviewChanges, reviewChangesAsync, type ReviewResult } from './review-changes';
import { withLinks } from './links';
import { merge } from './merge';
import { stage } from './stage';
import { Verification } from './verification';

/** An update, or with `copies` a merge. */
export interface Update<Instance extends object = object> {
  readonly reader: Reader;
  readonly target: Instance;
  readonly data: unknown;
  readonly settings: RunOptions;
  readonly copies: boolean;
}

/** Reads the data against the target. An ORM that can clone its entity merges by an update of the clone. */
function begin({ reader, target, data, settings, copies }: Update, waits: boolean): Draft {
  const clone = copies ? (reader.plan.orm?.clone?.(target) as Dictionary | undefined) : undefined;
  return withLinks(
    stage(reader, data, clone ?? (target as Dictionary), new Run(settings, waits)),
    settings,
    waits,
  );
}

function isInPlace({ copies, target }: Update, draft: Draft): boolean {
  return !copies || draft.target !== target;
}

/** A mere issue would let the caller take the object for unchanged, and save it. */
function refuseToGoOn(stuck: readonly string[], issues: Issue[]): never {
  throw new MorphSchemaError(
    `The update proved invalid once it was assigned, and the setter of ${stuck.join(' and ')} cannot take it back. Discard the object. Let the checks read private state through a getter, so that they can refuse in time.`,
    { cause: new MorphError(issues) },
  );
}

export function conclude<Instance = Dictionary>(
  { draft, issues, missesEffects }: ReviewResult,
  instances: Instances,
  settings: RunOptions,
  inPlace: boolean,
): Result<Instance> {
  if (inPlace) checkAssignable(draft);
  if (issues) return { ok: false, issues: [...issues] };
  const verification = Verification.for(draft, settings, missesEffects);
  if (!inPlace) {
    const { value, originals } = merge(draft, instances);
    const late = verification?.issuesOf(value, originals);
    return late ? { ok: false, issues: aboutChanges(late) } : { ok: true, value: value as Instance };
  }
  const { value, undo } = commit(draft, instances);
  const late = verification?.issuesOf(value);
  if (!late) return { ok: true, value: value as Instance };
  const stuck = undo();
  verification?.restore();
  if (stuck.length > 0) refuseToGoOn(stuck, late);
  return { ok: false, issues: aboutChanges(late) };
}

export function runUpdate<Instance extends object>(call: Update<Instance>): Result<Instance> {
  const draft = begin(call, false);
  const instances = new Instances();
  const inPlace = isInPlace(call, draft);
  return conclude(
    reviewChanges(draft, instances, call.settings, !inPlace),
    instances,
    call.settings,
    inPlace,
  );
}

export async function runUpdateAsync<Instance extends object>(
  call: Update<Instance>,
): Promise<Result<Instance>> {
  const draft = begin(call, true);
  const instances = new Instances();
  const inPlace = isInPlace(call, draft);
  const next = (reviewResult: ReviewResult): Result<Instance> =>
    conclude(reviewResult, instances, call.settings, inPlace);
  return reviewChangesAsync(draft, instances, call.settings, next, !inPlace);
}
