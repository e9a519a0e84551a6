import type { Reader } from '../engine/contract';
import { EMPTY, Failure, NoValue } from '../engine/outcome';
import { Problem, REQUIRED } from '../issues/problem';
import type { Run } from '../issues/run';
import type { Step } from '../plan/model';
import { type Dictionary, isNothing } from '../values/objects';
import { currentValue, type Draft } from './draft';
import { standsFor } from './held-values';
import { readAtOnce } from './matching';

const STALE = new Problem('stale', 'is out of date');

/** A `format` may write less than the object holds, and a client can only send back what it was given. */
function isCurrent(step: Step, row: Dictionary | undefined, sent: unknown): boolean {
  const [current, { value }] = [currentValue(row, step), step];
  if (standsFor(step, current, sent)) return true;
  const dump = value?.kind === 'scalar' && value.options.format && value.type.dumper?.(value.options);
  return !!dump && !isNothing(current) && dump(current) === dump(sent);
}

/** A child that is removed needs no version, but one that is sent must be right. */
export function checkRemovedVersions(
  reader: Reader,
  record: unknown,
  row: Dictionary,
  run: Run,
  depth: number,
): void {
  for (const step of reader.plan.locks) {
    const slot = reader.slots[step.index];
    const { outcome } = readAtOnce({ step, slot, record }, run, depth);
    if (outcome === undefined || outcome instanceof NoValue || isCurrent(step, row, outcome)) continue;
    const mark = run.problems.length;
    run.report(STALE, step.value?.wording);
    slot.place(mark, record, run);
  }
}

/** Compares the versions that were sent with those that the object has at this moment. */
export function reviewVersions({ reader, record, continues, versions, changed }: Draft, run: Run): void {
  reader.plan.locks.forEach((step, position) => {
    const sent = versions?.sent[position];
    if (!versions || sent instanceof Failure) return;
    const current = currentValue(continues, step);
    const isMissing = sent === undefined || (sent === EMPTY && !isNothing(current));
    if (isMissing ? !changed && !versions.alwaysNeeded : sent === EMPTY || isCurrent(step, continues, sent))
      return;
    const mark = run.problems.length;
    run.report(isMissing ? REQUIRED : STALE, step.value?.wording);
    reader.slots[step.index].place(mark, record, run);
  });
}
