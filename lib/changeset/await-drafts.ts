import type { RunOptions } from '../issues/run';
import { withChildren } from './children';
import { type Draft, type Entry, makeDraft } from './draft';
import { withLinks } from './links';

async function settleEntry(waiting: Entry): Promise<Entry> {
  const arrived = await waiting.replacement;
  const late = await Promise.all([...(waiting.late ?? []), ...(arrived?.late ?? [])]);
  const problems = [...(arrived?.problems ?? []), ...late.flat(), ...waiting.problems];
  const entry = { ...(arrived ?? waiting), problems, late: undefined, replacement: undefined };
  const { children } = entry;
  if (!children?.drafts.some(({ waitsFor, link }) => waitsFor || link?.answer)) return entry;
  return withChildren(entry, { ...children, drafts: await Promise.all(children.drafts.map(settleDraft)) });
}

async function settleDraft(draft: Draft): Promise<Draft> {
  if (!draft.waitsFor) return draft.link?.answer ?? draft;
  const entries = await Promise.all(
    Array.from(draft.entries ?? [], async (entry) => entry && settleEntry(entry)),
  );
  return makeDraft({ ...draft, entries });
}

/** The same draft once all its async field rules, lazy relations and links have answered. */
export async function settle(waiting: Draft, settings: RunOptions): Promise<Draft> {
  let draft = waiting;
  // A relation that has just been loaded may bring links of its own.
  while (draft.waitsFor) draft = withLinks(await settleDraft(draft), settings, true);
  return draft;
}
