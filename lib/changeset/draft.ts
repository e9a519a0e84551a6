import type { Reader } from '../engine/contract';
import { Failure } from '../engine/outcome';
import type { PathSegment } from '../issues/issue';
import type { Problem } from '../issues/problem';
import { type Finding, NO_FINDINGS } from '../issues/run';
import type { Step } from '../plan/model';
import { type Dictionary, readProperty } from '../values/objects';

/** What the input, or a later step, says about one field. */
export interface Entry {
  readonly step: Step;
  /** The new value, a `Failure`, or `undefined` for none. A relation with children has `children` instead. */
  readonly outcome: unknown;
  /** The outcome that class-validator's rules judge. It stays when the value is replaced or dropped. */
  readonly sent: unknown;
  readonly changed: boolean;
  readonly findings: readonly Finding[];
  readonly children: Children | undefined;
  /** Findings that async rules have yet to deliver. */
  readonly late: readonly Promise<readonly Finding[]>[] | undefined;
  /** Set while even the value is awaited, and gives the entry that replaces this one. */
  readonly replacement: Promise<Entry> | undefined;
}

export interface Children {
  readonly drafts: readonly Draft[];
  /** Where each was in the input, if that is not its position. */
  readonly keys: readonly PathSegment[] | undefined;
  /** Existing children that are not among the drafts stay. */
  readonly keepsOthers: boolean;
}

export interface DraftParts {
  readonly reader: Reader;
  readonly record: unknown;
  /** The object to merge into. Without one, the draft builds a new instance. */
  readonly target: Dictionary | undefined;
  /** The existing child whose place it takes: its target, or another variant with its key. */
  readonly replaces: object | undefined;
  /** By step. Undefined as a whole if the record was refused. */
  readonly entries: readonly (Entry | undefined)[] | undefined;
  /** The findings that are not one entry's. */
  readonly findings: readonly Finding[];
  /** A limit cut the reading short, so the draft can never be applied. */
  readonly stoppedBy: Problem | undefined;
}

/** The staged change to one object. Drafts form a tree, are never changed, and never touch their target. */
export interface Draft extends DraftParts {
  readonly changed: boolean;
  /** It has no issues and no rule is left to run, here or below. */
  readonly settled: boolean;
  /** The label of a field, here or below, whose async rule has not answered. */
  readonly waitsFor: string | undefined;
}

export function plainEntry(
  step: Step,
  outcome: unknown,
  changed: boolean,
  findings: readonly Finding[],
): Entry {
  return {
    step,
    outcome,
    sent: outcome,
    changed,
    findings,
    children: undefined,
    late: undefined,
    replacement: undefined,
  };
}

export function hasValue({ outcome }: Entry): boolean {
  return outcome !== undefined && !(outcome instanceof Failure);
}

/** Whether a relation has rules that need its merged children. */
export function hasRelationRules({ value, fixed }: Step): boolean {
  return fixed || (value !== undefined && value.rules.length + value.validators.length > 0);
}

export function makeDraft({
  reader,
  record,
  target,
  replaces,
  entries,
  findings,
  stoppedBy,
}: DraftParts): Draft {
  const { mergeChecks, constrained } = reader.plan;
  let changed = target === undefined;
  let settled = findings.length + mergeChecks.length + constrained.length === 0 && !stoppedBy;
  let waitsFor: string | undefined;
  for (let index = 0; entries && index < entries.length; index++) {
    const entry = entries[index];
    if (!entry) continue;
    changed ||= entry.changed;
    settled &&= entry.findings.length === 0 && !entry.step.constraints;
    if (entry.late || entry.replacement) waitsFor ??= entry.step.label;
    if (!entry.children) continue;
    settled &&= !hasRelationRules(entry.step);
    for (const child of entry.children.drafts) {
      settled &&= child.settled;
      waitsFor ??= child.waitsFor;
    }
  }
  return { reader, record, target, replaces, entries, findings, stoppedBy, changed, settled, waitsFor };
}

/** A draft that says nothing about an existing object. */
export function untouched(reader: Reader, target: Dictionary): Draft {
  return makeDraft({
    reader,
    record: target,
    target,
    replaces: target,
    entries: [],
    findings: NO_FINDINGS,
    stoppedBy: undefined,
  });
}

export function withEntry(draft: Draft, entry: Entry): Draft {
  const entries = [...(draft.entries ?? [])];
  entries[entry.step.index] = entry;
  return draft.entries ? makeDraft({ ...draft, entries }) : draft;
}

export function entryOf(draft: Draft, step: Step): Entry {
  return draft.entries?.[step.index] ?? plainEntry(step, undefined, false, NO_FINDINGS);
}

export function currentValue(target: Dictionary | undefined, { property }: Step): unknown {
  return target && readProperty(target, property);
}

/** A relation's children now, as a list whichever kind it is. */
export function currentChildren(target: Dictionary | undefined, step: Step): readonly unknown[] {
  const current = currentValue(target, step);
  if (step.field.kind === 'hasMany') return Array.isArray(current) ? current : [];
  return current === undefined || current === null ? [] : [current];
}

function hasSameMembers(step: Step, current: unknown, { drafts, keepsOthers }: Children): boolean {
  if (step.field.kind === 'hasOne') return drafts[0]?.target === current;
  if (!Array.isArray(current)) return false;
  return (
    keepsOthers ||
    (drafts.length === current.length && drafts.every((draft, index) => draft.target === current[index]))
  );
}

export function relationEntry(entry: Entry, target: Dictionary | undefined, children: Children): Entry {
  const { step, sent, findings, late, replacement } = entry;
  const changed =
    children.drafts.some((draft) => draft.changed) ||
    !hasSameMembers(step, currentValue(target, step), children);
  return { step, outcome: undefined, sent, changed, findings, children, late, replacement };
}

/** A child after the change: one that the input named, or one that it left alone. */
export type Member = { readonly draft: Draft } | { readonly draft?: undefined; readonly kept: unknown };

/** Reads the target as it is now, so a child that was added during an async rule is not lost. */
export function membersOf(
  target: Dictionary | undefined,
  step: Step,
  { drafts, keepsOthers }: Children,
): Member[] {
  if (!keepsOthers) return drafts.map((draft) => ({ draft }));
  const named = new Map<unknown, Draft>(drafts.map((draft) => [draft.replaces, draft]));
  const existing = currentChildren(target, step).map((kept): Member => {
    const draft = named.get(kept);
    return draft ? { draft } : { kept };
  });
  return existing.concat(drafts.filter(({ replaces }) => !replaces).map((draft) => ({ draft })));
}

/** The value that an entry gives its property, with `resolve` deciding what stands for each child. */
export function valueOf(
  target: Dictionary | undefined,
  entry: Entry,
  resolve: (child: Draft) => unknown,
): unknown {
  const { children, step } = entry;
  if (!children) return hasValue(entry) ? entry.outcome : undefined;
  if (step.field.kind === 'hasOne') return resolve(children.drafts[0]);
  if (!children.keepsOthers) return children.drafts.map((draft) => resolve(draft));
  return membersOf(target, step, children).map((member) =>
    member.draft ? resolve(member.draft) : member.kept,
  );
}
