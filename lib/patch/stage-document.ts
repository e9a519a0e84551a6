import { type Draft, type Entry, withEntry } from '../changeset/draft';
import type { Match, Matcher } from '../changeset/matching';
import { stageChild } from '../changeset/stage-child';
import { refused, refusedFor } from '../changeset/stage-object';
import { type StageChild, stageRelation } from '../changeset/stage-relation';
import { Problem } from '../issues/problem';
import { NO_PROBLEMS, type Run } from '../issues/run';
import type { Plan, Step } from '../plan/model';
import { findRaw, route } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import { type Dictionary, isObject, isPlainObject, toList, writePath } from '../values/objects';
import type { Origin, PatchDocument } from './document';
import { differsIn, type Edited, EditedFields, showsChildren } from './edited-fields';
import { keptProblems } from './kept-children';
import { valueAt } from './pointer';
import { ONLY_AS_A_WHOLE, writtenField } from './read-back';
import { isFlagged } from './removal-flag';
import { answering, ObjectPatch, ownVariant, withProblems } from './staging';
import { unreadEdits } from './unread-edits';

const DUPLICATE_KEY = new Problem('duplicate_key', 'is the key of another item');
const NOT_MOVABLE = new Problem('not_patchable', 'cannot be moved here');
const NO_MATCH: Match = { existing: undefined, byKey: false, keys: undefined, problems: NO_PROBLEMS };

/** One relation of one object. */
interface Place {
  /** Its owner's part of the dump. */
  readonly before: Dictionary | undefined;
  /** What it has after the operations. */
  readonly items: readonly unknown[];
  /** The children that the dump showed in it, by instance. */
  readonly shown: ReadonlyMap<unknown, Origin>;
}

function isLinked({ field }: Step): boolean {
  return field.options.link !== undefined;
}

/** Stages the difference between a dump and what operations made of it. */
export class DocumentStager {
  /** The instances that are still somewhere in the document. */
  private readonly present: ReadonlySet<Origin>;
  /** Those that their relation owns, and so may hand to another. A linked row must not become editable. */
  private readonly owned = new Set<Origin>();

  constructor(private readonly document: PatchDocument) {
    this.present = document.originsIn(document.root);
    this.noteOwned(document.originOfDumped(document.dumped) as Origin);
  }

  stageExisting(plan: Plan, edited: Edited, run: Run, depth: number): Draft {
    const patch = new ObjectPatch(plan, edited.target, {});
    const relations = new EditedFields(this.document, edited, patch, run.settings).read();
    let draft = patch.stage(run, depth, stageChild);
    for (const step of relations) {
      const entry = this.relationEntry(draft, step, edited, run, depth);
      draft = withProblems(withEntry(draft, entry), keptProblems(entry), run);
    }
    return draft;
  }

  private noteOwned({ plan, dumped }: Origin): void {
    for (const step of plan.steps) {
      if (!step.included || step.inline || !showsChildren(step) || isLinked(step)) continue;
      for (const origin of this.shownIn(step, dumped)) {
        this.owned.add(origin);
        this.noteOwned(origin);
      }
    }
  }

  private shownIn({ names }: Step, dumped: unknown): Origin[] {
    return toList(valueAt(dumped, names[0])).flatMap((item) => this.document.originOfDumped(item) ?? []);
  }

  private relationEntry({ reader }: Draft, step: Step, owner: Edited, run: Run, depth: number): Entry {
    const record = owner.after;
    const sent = step.inline ? findRaw(step, record, run) : valueAt(record, step.names[0]);
    const raw = sent !== undefined ? sent : step.inline ? record : [];
    const shown = new Map(this.shownIn(step, owner.before).map((origin) => [origin.instance, origin]));
    const place: Place = { before: owner.before, items: toList(raw), shown };
    const stageItem: StageChild = (...rest) => this.stageItem(place, ...rest);
    const recordField = { step, slot: reader.slots[step.index], record };
    return stageRelation(recordField, raw, owner.target, run, depth, stageItem);
  }

  private stageItem(
    place: Place,
    plan: Plan,
    item: unknown,
    matcher: Matcher | undefined,
    run: Run,
    depth: number,
  ): Draft {
    if (!isPlainObject(item) || depth > run.settings.maxDepth)
      return stageChild(plan, item, matcher, run, depth);
    const origin = plan.inline ? undefined : this.document.originOf(item);
    const isHome = origin !== undefined && place.shown.get(origin.instance) === origin;
    if (isFlagged(plan, item)) {
      const match = isHome ? answering({ ...NO_MATCH, existing: origin.instance }) : matcher;
      return stageChild(plan, item, match, run, depth);
    }
    if (plan.linked) return this.stageLinked(plan, item, origin, matcher, run, depth);
    const variant = origin && ownVariant(plan, item, origin.instance, run, depth);
    if (origin && !isHome && !this.mayMove(origin, variant)) return refusedFor(NOT_MOVABLE, plan, item, run);
    if (!origin || !variant) return this.stageSent(place, plan, item, origin, matcher, run, depth);

    const hasNewKey = differsIn(variant.keys, origin.dumped, item);
    // A key that an operation gave must not name another owner's row.
    const found = hasNewKey ? matcher?.match(variant, item, run, depth) : undefined;
    if (found?.problems.length) return refused(plan, item, found.problems, run);
    if ((hasNewKey || !isHome) && this.repeatsKey(place, variant, item))
      return refusedFor(DUPLICATE_KEY.at(variant.keys[0].names[0]), plan, item, run);
    const edited = { target: origin.instance, before: origin.dumped, after: item };
    const draft = this.stageExisting(variant, edited, run, depth);
    return isHome ? draft : { ...draft, replaces: undefined };
  }

  /** It must be the same class under the same selection. An ORM may delete a row that leaves its parent. */
  private mayMove(origin: Origin, variant: Plan | undefined): boolean {
    const { only, except } = origin.plan.planner.merged;
    const isSelectedAlike = (!only && !except) || variant?.selection === origin.plan.selection;
    return (
      this.owned.has(origin) &&
      variant?.schema === origin.plan.schema &&
      isSelectedAlike &&
      !variant.orm &&
      !origin.plan.orm
    );
  }

  private repeatsKey({ items }: Place, { keys }: Plan, item: Dictionary): boolean {
    const hasKey = keys.some(({ names }) => (valueAt(item, names[0]) ?? null) !== null);
    return hasKey && items.some((other) => other !== item && !differsIn(keys, other, item));
  }

  /** A linked row may be chosen, but not edited. */
  private stageLinked(
    plan: Plan,
    item: Dictionary,
    origin: Origin | undefined,
    matcher: Matcher | undefined,
    run: Run,
    depth: number,
  ): Draft {
    if (!origin || differsIn(plan.keys, origin.dumped, item))
      return stageChild(plan, item, matcher, run, depth);
    const [edit] = unreadEdits(origin.dumped, item, []);
    if (edit) return refusedFor(IMMUTABLE.at(edit.path), plan, item, run);
    // The dump may hide the key.
    const key: Dictionary = {};
    for (const part of plan.keys) {
      const [name] = part.names;
      writePath(key, name, valueAt(writtenField(part, plan, origin.instance, run.settings), name));
    }
    return stageChild(plan, key, matcher, run, depth);
  }

  /** An object that an operation brought, or one of another variant now, is matched as in an update. */
  private stageSent(
    { before: around, shown }: Place,
    plan: Plan,
    item: Dictionary,
    origin: Origin | undefined,
    matcher: Matcher | undefined,
    run: Run,
    depth: number,
  ): Draft {
    const tagged = route(plan, item, run, depth);
    let found = matcher?.match(tagged instanceof Problem ? plan : tagged, item, run, depth);
    const named = shown.get(found?.existing);
    if (named && named !== origin && this.present.has(named)) {
      if (found?.byKey) return refusedFor(DUPLICATE_KEY.at(plan.keys[0].names[0]), plan, item, run);
      found = NO_MATCH;
    }
    const target = found?.existing;
    const variant = ownVariant(plan, item, target, run, depth);
    if (variant && isObject(target)) {
      const before = (plan.inline ? around : named?.dumped) ?? {};
      return this.stageExisting(variant, { target, before, after: item }, run, depth);
    }
    if (tagged instanceof Problem || found?.problems.length)
      return stageChild(plan, item, answering(found), run, depth);
    if (target === undefined) return this.stageNew(tagged, item, found, run, depth);
    // Another variant takes the child's place, and would build its children anew.
    if (!plan.inline && [...this.document.originsIn(item)].some((each) => each !== origin))
      return refusedFor(ONLY_AS_A_WHOLE, plan, item, run);
    return stageChild(plan, this.withStatedVersions(tagged, item), answering(found), run, depth);
  }

  private withStatedVersions({ locks }: Plan, item: Dictionary): Dictionary {
    const record = { ...item };
    for (const { names } of locks)
      if (!this.document.isStated(item, names[0])) writePath(record, names[0], undefined);
    return record;
  }

  /** Existing children may have been moved into a new one. */
  private stageNew(plan: Plan, item: Dictionary, found: Match | undefined, run: Run, depth: number): Draft {
    const places = new Map<unknown, Place>();
    for (const { names } of plan.steps.filter(showsChildren)) {
      const place: Place = { before: undefined, items: toList(valueAt(item, names[0])), shown: new Map() };
      for (const child of place.items) places.set(child, place);
    }
    const stageBelow: StageChild = (childPlan, child, ...rest) => {
      const place = places.get(child);
      return place ? this.stageItem(place, childPlan, child, ...rest) : stageChild(childPlan, child, ...rest);
    };
    return new ObjectPatch(plan, undefined, item).stage(run, depth, stageBelow, found?.keys);
  }
}
