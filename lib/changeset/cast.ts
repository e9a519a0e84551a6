import type { Reader } from '../engine/contract';
import { after, FAILED, inTurn, Pending } from '../engine/outcome';
import { REQUIRED } from '../issues/problem';
import { Run } from '../issues/run';
import type { Contents } from '../types/containers';
import { commitAll } from './commit';
import type { Draft } from './draft';
import { Instances } from './instances';
import { askLinks } from './links';
import { Review } from './review';
import { RulePreviews } from './rule-previews';
import { settle } from './await-drafts';
import { stage } from './stage';

// A cast that links goes by way of drafts, for two reasons: all keys must be known before `link` is asked once, and
// no existing row may meet a new instance until the whole cast is valid.

function build(drafts: readonly Draft[], run: Run, place: (mark: number, index: number) => void): unknown {
  const instances = new Instances();
  const reviewed = inTurn(drafts.length, run, (index) => {
    const mark = run.problems.length;
    const review = new Review(new RulePreviews(drafts[index], instances), run);
    return after(review.draft(drafts[index]), () => place(mark, index));
  });
  return after(reviewed, () => (run.failedSince(0) ? FAILED : commitAll(drafts, instances)));
}

function castAll(
  reader: Reader,
  count: number,
  recordAt: (index: number) => unknown,
  run: Run,
  place: (mark: number, index: number) => void,
): unknown {
  const { settings, waits } = run;
  const staging = new Run(settings, waits);
  const staged = inTurn(count, staging, (index) => stage(reader, recordAt(index), undefined, staging));
  const drafts = askLinks(staged as Draft[], settings, waits);
  if (!drafts.some(({ waitsFor }) => waitsFor)) return build(drafts, run, place);
  const waiting = new Pending(
    Promise.all(drafts.map((draft) => settle(draft, settings))).then((all) => [all]),
  );
  return waiting.chain((all: Draft[]) => build(all, run, place));
}

export function castByDrafts(reader: Reader, record: unknown, run: Run): unknown {
  return after(
    castAll(
      reader,
      1,
      () => record,
      run,
      () => undefined,
    ),
    (all) => (all === FAILED ? FAILED : (all as unknown[])[0]),
  );
}

export function castListByDrafts(reader: Reader, { items, keys }: Contents, run: Run): unknown {
  return castAll(
    reader,
    items.length,
    (index) => items[index] ?? REQUIRED,
    run,
    (mark, index) => run.place(mark, [keys?.[index] ?? index]),
  );
}
