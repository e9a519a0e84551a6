import { EMPTY, Failure } from '../engine/outcome';
import { Problem, REQUIRED } from '../issues/problem';
import type { Run } from '../issues/run';
import { isNothing } from '../values/objects';
import { currentValue, type Draft } from './draft';
import { standsFor } from './held-values';

const STALE = new Problem('stale', 'is out of date');

/** Compares the versions that were sent with those that the object has at this moment. */
export function reviewVersions({ reader, record, continues, versions, changed }: Draft, run: Run): void {
  reader.plan.locks.forEach((step, position) => {
    const sent = versions?.sent[position];
    if (!versions || sent instanceof Failure) return;
    const current = currentValue(continues, step);
    const isMissing = sent === undefined || (sent === EMPTY && !isNothing(current));
    if (isMissing ? !changed && !versions.alwaysNeeded : sent === EMPTY || standsFor(step, current, sent))
      return;
    const mark = run.findings.length;
    run.report(isMissing ? REQUIRED : STALE, step.value?.wording);
    reader.slots[step.index].place(mark, record, run);
  });
}
