import type { Reader } from '../engine/contract';
import { Failure } from '../engine/outcome';
import type { PathSegment } from '../issues/issue';
import type { Problem } from '../issues/problem';
import { type ReportedProblem, NO_PROBLEMS } from '../issues/run';
import type { Step } from '../plan/model';
import { NOT_LOADED } from '../schema/relations';
import { type Dictionary, isObject, readProperty } from '../values/objects';
import type { DependentRules } from './dependent-rules';

/** What the input, or a later step, says about one field. */
export interface Entry {
  readonly step: Step;
  /** The new value, a `Failure`, or `undefined` for none. A relation with children has `children` instead. */
  readonly outcome: unknown;
  /** The outcome that class-validator's rules judge. It stays when the value is replaced or dropped. */
  readonly sent: unknown;
  /** What the field held when the entry was made: for a relation its children, or `NOT_LOADED`. */
  readonly previous: unknown;
  readonly changed: boolean;
  readonly problems: readonly ReportedProblem[];
  readonly children: Children | undefined;
  /** Problems that async rules have yet to deliver. */
  readonly late: readonly Promise<readonly ReportedProblem[]>[] | undefined;
  /** Set while even the value is awaited, and gives the entry that replaces this one. */
  readonly replacement: Promise<Entry> | undefined;
}

export interface Children {
  readonly drafts: readonly Draft[];
  /** Where each was in the input, if that is not its position. */
  readonly keys: readonly PathSegment[] | undefined;
  /** Existing children that are not among the drafts stay, unless they are `removed`. */
  readonly keepsOthers: boolean;
  /** The existing children whose `removeWhen` flag was ticked. */
  readonly removed: ReadonlySet<unknown> | undefined;
}

/** A child of a `link` relation. */
export interface Link {
  readonly key: readonly unknown[];
  /** Where the key is in the child's input. */
  readonly path: readonly PathSegment[];
  /** `undefined` until it is found. A relation may hold a bare key in place of its row. */
  readonly row: unknown;
  /** Set while the `link` function is awaited, and gives the draft that replaces this one. */
  readonly answer: Promise<Draft> | undefined;
}

/** The versions that an update sent, in the order of the plan's locks. */
export interface Versions {
  readonly sent: readonly unknown[];
  /** A child that is merely named, and stays as it is, needs none. */
  readonly alwaysNeeded: boolean;
}

export interface DraftParts {
  readonly reader: Reader;
  readonly record: unknown;
  /** By step. Undefined as a whole if the record was refused. */
  readonly entries: readonly (Entry | undefined)[] | undefined;
  /** The problems that are not one entry's. */
  readonly problems: readonly ReportedProblem[];
  /** The object to merge into. Without one, the draft builds a new instance. */
  readonly target?: Dictionary;
  /** The existing child whose place it takes: its target, or another variant. */
  readonly replaces?: unknown;
  /** The object whose key and version it has: its target, or another variant under the same key. */
  readonly continues?: Dictionary;
  readonly versions?: Versions;
  readonly dependentRules?: DependentRules;
  readonly link?: Link;
  /** Its `removeWhen` flag is ticked. Only a patch keeps such a child, to pass the flag on. */
  readonly flagged?: boolean;
  /** A limit cut the reading short, so the draft can never be applied. */
  readonly stoppedBy?: Problem;
}

/** The staged change to one object. Drafts form a tree, are never changed, and never touch their target. */
export interface Draft extends DraftParts {
  readonly changed: boolean;
  /** Staging found an issue, here or below. */
  readonly faulty: boolean;
  /** It has no issues and no rule is left to run, here or below. */
  readonly settled: boolean;
  /** It is an existing object, or has one among its children at any depth. */
  readonly reachesExisting: boolean;
  /** It has a link, here or below, whose row nobody has asked for yet. */
  readonly unasked: boolean;
  /** The label of a field, here or below, whose async rule has not answered. */
  readonly waitsFor: string | undefined;
}

export function plainEntry(
  step: Step,
  outcome: unknown,
  previous: unknown,
  changed: boolean,
  problems: readonly ReportedProblem[] = NO_PROBLEMS,
): Entry {
  return {
    step,
    outcome,
    sent: outcome,
    previous,
    changed,
    problems,
    children: undefined,
    late: undefined,
    replacement: undefined,
  };
}

export function hasValue({ outcome }: Entry): boolean {
  return outcome !== undefined && !(outcome instanceof Failure);
}

/** Whether `put` or `drop` made the entry, in which case it has the step of the plan that reads everything. */
export function isEdited({ reader }: DraftParts, entry: Entry | undefined): boolean {
  return entry !== undefined && entry.step !== reader.plan.steps[entry.step.index];
}

/** Whether a relation has rules that need its merged children. */
export function hasRelationRules({ value, fixed }: Step): boolean {
  return fixed || (value !== undefined && value.rules.length + value.validators.length > 0);
}

/** A version follows from the other entries, so it is worked out anew whenever they change. */
function withVersions(parts: DraftParts, row: Dictionary): DraftParts['entries'] {
  const { reader, target } = parts;
  const entries = [...(parts.entries ?? [])];
  const isPut = (entry: Entry | undefined): boolean => isEdited(parts, entry) && entry?.changed === true;
  const changes = !target || entries.some((entry) => entry?.changed && (!entry.step.lock || isPut(entry)));
  for (const step of reader.plan.locks) {
    const entry = entries[step.index] ?? plainEntry(step, undefined, readProperty(row, step.property), false);
    if (isPut(entry)) continue;
    const { previous } = entry;
    const rises = changes && step.lock === 'increment';
    const next =
      step.field.type.name === 'bigint'
        ? (): bigint => BigInt((previous ?? 0) as bigint) + 1n
        : (): number => Number(previous ?? 0) + 1;
    const outcome = rises ? next() : target ? undefined : previous;
    entries[step.index] = { ...entry, step, outcome, changed: rises };
  }
  return entries;
}

export function makeDraft(parts: DraftParts): Draft {
  const {
    reader,
    record,
    target,
    replaces,
    continues,
    versions,
    dependentRules,
    link,
    flagged,
    problems,
    stoppedBy,
  } = parts;
  const { mergeChecks, constrained, locks } = reader.plan;
  const entries =
    locks.length > 0 && continues && parts.entries ? withVersions(parts, continues) : parts.entries;
  let changed = target === undefined && !link;
  let faulty = problems.length > 0 || stoppedBy !== undefined;
  let hasRules = !flagged && (mergeChecks.length + constrained.length > 0 || versions !== undefined);
  let reachesExisting = target !== undefined || link !== undefined;
  let unasked = link !== undefined && link.row === undefined && !link.answer && !faulty;
  let waitsFor: string | undefined;
  for (let index = 0; entries && index < entries.length; index++) {
    const entry = entries[index];
    if (!entry) continue;
    const { step, children } = entry;
    changed ||= entry.changed;
    faulty ||= entry.problems.length > 0;
    hasRules ||= step.constraints !== undefined && !flagged;
    if (entry.late || entry.replacement) waitsFor ??= step.label;
    // A default, or what another variant handed down, may be an existing row.
    if (!children) reachesExisting ||= step.relation !== undefined && isObject(entry.outcome);
    else hasRules ||= hasRelationRules(step);
    for (const child of children?.drafts ?? NO_DRAFTS) {
      faulty ||= child.faulty;
      hasRules ||= !child.settled;
      reachesExisting ||= child.reachesExisting;
      unasked ||= child.unasked;
      waitsFor ??= child.link?.answer ? step.label : child.waitsFor;
    }
  }
  const settled = !faulty && !hasRules && !(changed && dependentRules);
  // prettier-ignore
  return {
    reader, record, entries, problems, target, replaces, continues, versions, dependentRules, link, flagged, stoppedBy,
    changed, faulty, settled, reachesExisting, unasked, waitsFor,
  };
}

const NO_DRAFTS: readonly Draft[] = [];

export function withEntry(draft: Draft, entry: Entry): Draft {
  const entries = [...(draft.entries ?? [])];
  entries[entry.step.index] = entry;
  return draft.entries ? makeDraft({ ...draft, entries }) : draft;
}

/** What a field holds now: for a relation its children, or `NOT_LOADED`. */
export function currentValue(
  target: Dictionary | undefined,
  { property, relation, field }: Step,
  updating = false,
): unknown {
  if (!target || !relation) return target && readProperty(target, property);
  return field.options.link ? relation.readKeys(target) : relation.read(target, updating);
}

/** The same for a look that nobody asked for: a relation that cannot be read is `undefined`, and no error. */
export function valueIn(object: object, { property, relation }: Step): unknown {
  return relation ? relation.peek(object) : readProperty(object, property);
}

export const UNREADABLE = Symbol('unreadable');

/** A getter that throws was never an issue, and an update need not be the first to say so. */
export function tryReading(object: Dictionary, step: Step): unknown {
  try {
    return valueIn(object, step);
  } catch {
    return UNREADABLE;
  }
}

export function ifLoaded(value: unknown): unknown {
  return value === NOT_LOADED ? undefined : value;
}

export function entryOf(draft: Draft, step: Step): Entry {
  return draft.entries?.[step.index] ?? plainEntry(step, undefined, undefined, false);
}

export function stepNamed({ reader }: Draft, property: string): Step | undefined {
  return reader.plan.steps.find((step) => step.property === property);
}

/** The draft and all those below it, parents first. */
export function draftsIn(root: Draft): Draft[] {
  const drafts = [root];
  for (const { entries = [] } of drafts)
    for (const entry of entries) for (const child of entry?.children?.drafts ?? NO_DRAFTS) drafts.push(child);
  return drafts;
}
