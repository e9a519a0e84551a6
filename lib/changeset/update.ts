import type { Reader } from '../engine/contract';
import type { Result } from '../issues/issue';
import { Run, type RunSettings } from '../issues/run';
import type { Dictionary } from '../values/objects';
import { checkAssignable, commit } from './commit';
import type { Draft } from './draft';
import { Instances } from './instances';
import { judge, judgeAsync, type Judgement } from './judge';
import { withLinks } from './links';
import { merge } from './merge';
import { stage } from './stage';

/** An update, or with `copies` a merge. */
export interface Update {
  readonly reader: Reader;
  readonly target: Dictionary;
  readonly data: unknown;
  readonly settings: RunSettings;
  readonly copies: boolean;
}

/** Reads the data against the target. An ORM that can clone its entity merges by an update of the clone. */
function begin({ reader, target, data, settings, copies }: Update, waits: boolean): Draft {
  const clone = copies ? (reader.plan.orm?.clone?.(target) as Dictionary | undefined) : undefined;
  return withLinks(stage(reader, data, clone ?? target, new Run(settings, waits)), settings, waits);
}

function isInPlace({ copies, target }: Update, draft: Draft): boolean {
  return !copies || draft.target !== target;
}

export function conclude(
  { draft, issues }: Judgement,
  instances: Instances,
  inPlace: boolean,
): Result<Dictionary> {
  if (inPlace) checkAssignable(draft);
  if (issues) return { ok: false, issues: [...issues] };
  return { ok: true, value: inPlace ? commit(draft, instances) : merge(draft, instances) };
}

export function runUpdate(call: Update): Result<Dictionary> {
  const draft = begin(call, false);
  const instances = new Instances();
  return conclude(judge(draft, instances, call.settings), instances, isInPlace(call, draft));
}

export async function runUpdateAsync(call: Update): Promise<Result<Dictionary>> {
  const draft = begin(call, true);
  const instances = new Instances();
  return judgeAsync(draft, instances, call.settings, (judgement) =>
    conclude(judgement, instances, isInPlace(call, draft)),
  );
}
