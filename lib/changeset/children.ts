import { refuseAsync } from '../engine/outcome';
import type { Step } from '../plan/model';
import { NOT_LOADED } from '../schema/relations';
import { type Dictionary, isNothing } from '../values/objects';
import { type Children, currentValue, type Draft, type Entry, hasValue, ifLoaded } from './draft';

/** What a relation holds, as a list whichever kind it is. */
export function asChildren({ relation }: Step, held: unknown): readonly unknown[] {
  if (relation?.many) return Array.isArray(held) ? held : [];
  return isNothing(ifLoaded(held)) ? [] : [held];
}

/** The existing object that a draft puts in its relation, if it is not a new one. */
export function existingOf({ link, target }: Draft): unknown {
  return link ? link.row : target;
}

function hasSameMembers({ step, previous }: Entry, { drafts, keepsOthers, removed }: Children): boolean {
  const isSame = (draft: Draft, child: unknown): boolean =>
    child !== undefined && existingOf(draft) === child;
  if (!step.relation?.many) return isSame(drafts[0], previous);
  if (!Array.isArray(previous)) return false;
  if (keepsOthers) return !removed && drafts.every((draft) => isSame(draft, draft.replaces));
  return drafts.length === previous.length && drafts.every((draft, index) => isSame(draft, previous[index]));
}

export function withChildren(entry: Entry, children: Children): Entry {
  const { step, sent, previous, problems, late, replacement } = entry;
  const changed = children.drafts.some((draft) => draft.changed) || !hasSameMembers(entry, children);
  return { step, outcome: undefined, sent, previous, changed, problems, children, late, replacement };
}

/** The entry with another draft for each of its children. */
export function mapEntry(entry: Entry, change: (child: Draft) => Draft): Entry {
  const { children } = entry;
  return children
    ? withChildren(entry, { ...children, drafts: children.drafts.map((child) => change(child)) })
    : entry;
}

/** A child after the change: one that the input named, or one that it left alone. */
export type Member = { readonly draft: Draft } | { readonly draft?: undefined; readonly kept: unknown };

/** The children that a relation which held `held` has after the change. */
export function membersAfter(
  step: Step,
  held: unknown,
  { drafts, keepsOthers, removed }: Children,
): Member[] {
  if (!keepsOthers) return drafts.map((draft) => ({ draft }));
  const named = new Map<unknown, Draft>(drafts.map((draft) => [draft.replaces, draft]));
  const existing = asChildren(step, held)
    .filter((child) => !removed?.has(child))
    .map((kept): Member => {
      const draft = kept === undefined ? undefined : named.get(kept);
      return draft ? { draft } : { kept };
    });
  return existing.concat(drafts.filter(({ replaces }) => replaces === undefined).map((draft) => ({ draft })));
}

/** What the target holds at this moment, so that a child which was added during an async rule is not lost. */
export function heldNow(target: Dictionary | undefined, { step, previous }: Entry): unknown {
  const held = currentValue(target, step);
  // A lazy relation never shows its children, though they were loaded for this entry.
  return held === NOT_LOADED ? previous : held;
}

export function membersOf(target: Dictionary | undefined, entry: Entry, children: Children): Member[] {
  return membersAfter(entry.step, children.keepsOthers ? heldNow(target, entry) : undefined, children);
}

/** The value that an entry gives its property, with `resolve` deciding what stands for each child. */
export function valueOf(
  target: Dictionary | undefined,
  entry: Entry,
  resolve: (child: Draft) => unknown,
): unknown {
  const { children, step } = entry;
  if (!children) return hasValue(entry) ? entry.outcome : undefined;
  const childFor = (draft: Draft): unknown => (draft.link?.answer ? refuseAsync(step.label) : resolve(draft));
  if (!step.relation?.many) return childFor(children.drafts[0]);
  if (!children.keepsOthers) return children.drafts.map(childFor);
  return membersOf(target, entry, children).map((member) =>
    member.draft ? childFor(member.draft) : member.kept,
  );
}

/** The values that a draft gives its object: the changes, and for a new instance the defaults too. */
export function valuesOf({ entries = [], target }: Draft, resolve: (child: Draft) => unknown): Dictionary {
  const values: Dictionary = {};
  for (const entry of entries) {
    const value = entry && (entry.changed || !target) ? valueOf(target, entry, resolve) : undefined;
    if (entry && (entry.changed || value !== undefined)) values[entry.step.property] = value;
  }
  return values;
}
