import { after, inTurn } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import type { Run } from '../issues/run';
import type { Step } from '../plan/model';
import { isRelation, type Schema } from '../schema/model';
import { type Dictionary, toList } from '../values/objects';
import { maySeeOthers, ownedBy, stepsToRecheck } from './dependent-rules';
import { type Draft, draftsIn, valueIn } from './draft';
import { type Comparison, recheckChecks, recheckField, reportIfNew } from './recheck';
import { ReferenceGraph } from './reference-graph';
import { RulePreviews } from './rule-previews';
import { placeAlong, stepsSetBySetters, type Visit, visitsAfter } from './visits';

// A referrer is an object that an update does not change, but that leads to one which it does: a line that knows its
// order, or an order whose line is updated by itself. Its rules may read the change, and `validate` would run them.
// So it would those of an object that a setter writes into or adds, of which the input says nothing either.

const mayRefer = new WeakMap<Schema, boolean>();

/** Whether any class that a class's relations lead to has such rules. Most have none, and their updates walk nothing. */
export function mayHaveReferrers(root: Schema): boolean {
  let found = mayRefer.get(root);
  if (found !== undefined) return found;
  const owned = root.fields.filter((field) => isRelation(field) && !field.options.link);
  const mayShareChild = owned.length > 1 && owned.some(({ options }) => options.validate);
  mayRefer.set(root, (found = mayShareChild || ownedBy(root).some(maySeeOthers)));
  return found;
}

/** Whether a relation that has a rule, and that the input does not name, holds a child which changes by way of another. */
function sharesChangedChild({ object, plan }: Visit, { changing }: RulePreviews): boolean {
  const entries = changing.get(object)?.draft?.entries ?? [];
  return stepsToRecheck(plan).some(
    (step) =>
      step.relation &&
      !entries.some((entry) => entry?.step.property === step.property) &&
      toList(valueIn(object, step)).some((child) => changing.has(child as object)),
  );
}

/** Validates a child that a setter has added. There is nothing to compare it with. */
function judgeAdded(comparison: Comparison, run: Run): unknown {
  const nothing: Dictionary = {};
  return reportIfNew(
    (object, own) => object === nothing || comparison.reader.read(object, own, 2),
    { ...comparison, before: () => nothing },
    run,
  );
}

/** The rules to run again on one object: those of these fields, and with `whole` all that read the object. */
interface Recheck {
  readonly visit: Visit;
  readonly written: readonly Step[];
  readonly whole: boolean;
}

function isDue({ visit, written, whole }: Recheck): boolean {
  return visit.isAdded || whole || written.length > 0;
}

function judge({ visit, written, whole }: Recheck, comparison: Comparison, run: Run): unknown {
  const { plan, isAdded } = visit;
  if (isAdded) return judgeAdded(comparison, run);
  const mark = run.problems.length;
  const due = new Set([...written, ...(whole ? stepsToRecheck(plan) : [])]);
  const steps = plan.steps.filter((step) => due.has(step));
  const fields = inTurn(steps.length, run, (index) => recheckField(steps[index], comparison, run));
  return after(
    fields,
    () => !whole || run.failedSince(mark) || recheckChecks(plan.mergeChecks, comparison, run),
  );
}

/** Runs the rules that could not see a change while the drafts were reviewed. `shown` has the previews that they saw. */
export function reviewReferrers(root: Draft, shown: RulePreviews, run: Run): unknown {
  const { schema, orm } = root.reader.plan;
  if (!root.target || !root.changed || shown.effects.areUnknown) return undefined;
  const settersWrite = shown.effects.changed.size > 0;
  if (!settersWrite && shown.references.size === 0 && !mayHaveReferrers(schema)) return undefined;
  const visits = visitsAfter(root, shown);
  const reviewed = new Set(draftsIn(root).map(({ target }) => target as object));
  const isChangedBySetters = (object: object): boolean =>
    shown.changing.has(object) && !shown.changing.get(object)?.draft;
  const hasSeenAll = (object: object): boolean =>
    reviewed.has(object) &&
    shown.hasShown(object) &&
    !shown.references.has(object) &&
    !isChangedBySetters(object);
  const mayHaveMissed = (visit: Visit): boolean =>
    sharesChangedChild(visit, shown) ||
    (!hasSeenAll(visit.object) && visit.plan.mergeChecks.length + stepsToRecheck(visit.plan).length > 0);
  const candidates = [...visits.values()]
    .map((visit): Recheck => ({
      visit,
      written: stepsSetBySetters(visit, shown),
      whole: mayHaveMissed(visit),
    }))
    .filter(isDue);
  if (candidates.length === 0) return undefined;

  const read = [...shown.references.values()].flat().map(({ object }) => object);
  const graph = new ReferenceGraph([...candidates.map(({ visit }) => visit.object), ...read], visits, orm);
  const affected = graph.leadingTo(shown.changing.keys());
  const hasMissedChange = (visit: Visit): boolean => {
    const { object: holder } = visit;
    if (isChangedBySetters(holder) || sharesChangedChild(visit, shown)) return true;
    if (!shown.hasShown(holder)) return affected.has(holder);
    // A child in a list nearly always refers back to its holder, and that is nothing which the holder has missed.
    const leadsElsewhere = (child: object): boolean =>
      graph.referredBy(child).some((next) => next !== holder && affected.has(next));
    return !!shown.references
      .get(holder)
      ?.some(({ object, inList }) => affected.has(object) && (!inList || leadsElsewhere(object)));
  };
  const due = candidates
    .map((each) => ({ ...each, whole: each.whole && hasMissedChange(each.visit) }))
    .filter(isDue);
  // Both sides are previews, so that they differ in nothing but the change.
  const earlier = new RulePreviews(undefined, shown.instances, undefined, affected, orm);
  const later = new RulePreviews(root, shown.instances, shown.effects, affected, orm);
  for (const draft of due.length > 0 ? draftsIn(root) : []) later.accept(draft);
  return inTurn(due.length, run, (position) => {
    const { visit } = due[position];
    const comparison: Comparison = {
      reader: readerOf(visit.plan),
      failed: [],
      isNew: visit.isAdded || shown.effects.given.has(visit.object),
      before: () => earlier.view(visit.object) as Dictionary,
      after: () => later.view(visit.object) as Dictionary,
      skipsAsync: () => (shown.skippedAsync = true),
    };
    const mark = run.problems.length;
    return after(
      judge(due[position], comparison, run),
      () => run.problems.length > mark && placeAlong(visit, mark, run),
    );
  });
}
