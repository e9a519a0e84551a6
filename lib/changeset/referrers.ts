import { after, inTurn } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import type { Run } from '../issues/run';
import { childPlan, type Plan, type Step } from '../plan/model';
import { isRelation, type Schema } from '../schema/model';
import type { OrmAdapter } from '../schema/orm-adapter';
import { peekField, relatedSchema, unwrapProperty } from '../schema/relations';
import { familyOf, schemaOfInstance } from '../schema/schema-of';
import { type Dictionary, isObject, toList } from '../values/objects';
import { existingOf, membersOf } from './children';
import { dependsOnOthers, validationOf } from './dependent-rules';
import { type Draft, draftsIn, valueIn } from './draft';
import { type Comparison, recheckChecks, recheckField } from './recheck';
import { RulePreviews } from './rule-previews';

// A referrer is an object that an update does not change, but that leads to one which it does: a line that knows its
// order, or an order whose line is updated by itself. Its rules may read the change, and `validate` would run them.

/** An existing object that `validate` would reach after the update, and the way to it. */
interface Visit {
  readonly object: Dictionary;
  readonly plan: Plan;
  readonly from?: { readonly visit: Visit; readonly step: Step; readonly index: number };
}

function hasWholeObjectRules({ checks, fields }: Schema): boolean {
  return (
    checks.length > 0 ||
    fields.some(
      (field) =>
        field.storage === 'getter' ||
        field.constraints.length > 0 ||
        field.options.requiredIf ||
        (isRelation(field) && field.options.validate),
    )
  );
}

const leadsToRules = new WeakMap<Schema, boolean>();

/** Whether any class that a class's relations lead to has such rules. Most have none, and their updates walk nothing. */
export function mayHaveReferrers(root: Schema): boolean {
  let found = leadsToRules.get(root);
  if (found !== undefined) return found;
  const relatives = ({ fields }: Schema): Schema[] =>
    fields
      .filter((field) => isRelation(field) && !field.options.link)
      .flatMap((field) => familyOf(relatedSchema(field)));
  const reached = new Set(relatives(root));
  for (const schema of reached) for (const relative of relatives(schema)) reached.add(relative);
  const owned = root.fields.filter((field) => isRelation(field) && !field.options.link);
  const mayShareChild = owned.length > 1 && owned.some(({ options }) => options.validate);
  leadsToRules.set(root, (found = mayShareChild || [...reached].some(hasWholeObjectRules)));
  return found;
}

/** A relation's children after the update. A new one is `undefined`, so that the others keep their index. */
function childrenAfter(object: Dictionary, step: Step, draft: Draft | undefined): readonly unknown[] {
  const entry = draft?.entries?.find((each) => each?.step.property === step.property);
  if (!entry?.changed) return toList(valueIn(object, step));
  const members = entry.children ? membersOf(object, entry, entry.children) : [];
  return members.map((member) => (member.draft ? existingOf(member.draft) : member.kept));
}

function visitsFrom(root: Draft, previews: RulePreviews): Map<object, Visit> {
  const visits = new Map<object, Visit>();
  const add = (object: unknown, declared: Plan, from?: Visit['from']): void => {
    const plan = isObject(object) && !visits.has(object) && validationOf(declared, object, from ? 2 : 1);
    if (plan) visits.set(object, { object, plan, from });
  };
  add(root.target, root.reader.plan);
  for (const [object, visit] of visits) {
    for (const step of visit.plan.steps) {
      if (!step.included || !step.relation || step.field.options.link) continue;
      childrenAfter(visit.object, step, previews.changing.get(object)?.draft).forEach((child, index) =>
        add(child, childPlan(step) as Plan, { visit, step, index }),
      );
    }
  }
  return visits;
}

/** Which objects refer to which, by a field or by any other property. */
class Graph {
  private readonly referrers = new Map<object, object[]>();
  private readonly referred = new Map<object, object[]>();

  constructor(
    starts: readonly object[],
    private readonly visits: ReadonlyMap<object, Visit>,
    private readonly orm: OrmAdapter | undefined,
  ) {
    for (const start of starts) this.referrers.set(start, []);
    for (const object of this.referrers.keys()) {
      const neighbours = this.neighboursOf(object);
      this.referred.set(object, neighbours);
      for (const neighbour of neighbours) {
        if (!this.referrers.has(neighbour)) this.referrers.set(neighbour, []);
        this.referrers.get(neighbour)?.push(object);
      }
    }
  }

  /** These objects and all that lead to one of them, each with its schema. */
  leadingTo(objects: Iterable<object>): Map<object, Schema> {
    const found = new Set(objects);
    for (const object of found) for (const referrer of this.referrers.get(object) ?? []) found.add(referrer);
    return new Map(
      [...found].flatMap((object) =>
        toList(this.schemaOf(object)).map((schema) => [object, schema] as const),
      ),
    );
  }

  referredBy(object: object): readonly object[] {
    return this.referred.get(object) ?? [];
  }

  private schemaOf(object: object): Schema | undefined {
    return this.visits.get(object)?.plan.schema ?? schemaOfInstance(object);
  }

  private neighboursOf(object: object): object[] {
    const schema = this.schemaOf(object);
    if (!schema) return [];
    const declared = schema.fields
      .filter(isRelation)
      .map((field) => peekField(object, field, schema, this.orm));
    const others = Object.keys(object).map((key) => unwrapProperty(object, key, this.orm));
    return [...new Set([...declared, ...others].flat())].filter(
      (value) => isObject(value) && this.schemaOf(value),
    ) as object[];
  }
}

function stepsToRecheck({ steps }: Plan): Step[] {
  return steps.filter(
    (step) => dependsOnOthers(step) || (step.included && step.relation && step.value?.validators.length),
  );
}

/** Whether a relation that has a rule, and that the input does not name, holds a child which changes by way of another. */
function sharesChangedChild({ object, plan }: Visit, { changing }: RulePreviews): boolean {
  const entries = changing.get(object)?.draft.entries ?? [];
  return stepsToRecheck(plan).some(
    (step) =>
      step.relation &&
      !entries.some((entry) => entry?.step.property === step.property) &&
      toList(valueIn(object, step)).some((child) => changing.has(child as object)),
  );
}

function placeAlong({ from }: Visit, mark: number, run: Run): void {
  for (let edge = from; edge; edge = edge.visit.from) {
    const { visit, step, index } = edge;
    if (step.relation?.many) run.place(mark, [index]);
    readerOf(visit.plan).slots[step.index].place(mark, visit.object, run);
  }
}

/** Runs the rules that could not see a change while the drafts were reviewed. `shown` has the previews that they saw. */
export function reviewReferrers(root: Draft, shown: RulePreviews, run: Run): unknown {
  const { schema, orm } = root.reader.plan;
  if (!root.target || !root.changed || (shown.references.size === 0 && !mayHaveReferrers(schema)))
    return undefined;
  const visits = visitsFrom(root, shown);
  const reviewed = new Set(draftsIn(root).map(({ target }) => target as object));
  const hasSeenAll = (object: object): boolean =>
    reviewed.has(object) && shown.hasShown(object) && !shown.references.has(object);
  const candidates = [...visits.values()].filter(
    (visit) =>
      sharesChangedChild(visit, shown) ||
      (!hasSeenAll(visit.object) && visit.plan.mergeChecks.length + stepsToRecheck(visit.plan).length > 0),
  );
  if (candidates.length === 0) return undefined;

  const read = [...shown.references.values()].flat().map(({ object }) => object);
  const graph = new Graph([...candidates.map(({ object }) => object), ...read], visits, orm);
  const affected = graph.leadingTo(shown.changing.keys());
  const hasMissedChange = ({ object: holder }: Visit): boolean => {
    if (!shown.hasShown(holder)) return affected.has(holder);
    // A child in a list nearly always refers back to its holder, and that is nothing which the holder has missed.
    const leadsElsewhere = (child: object): boolean =>
      graph.referredBy(child).some((next) => next !== holder && affected.has(next));
    return !!shown.references
      .get(holder)
      ?.some(({ object, inList }) => affected.has(object) && (!inList || leadsElsewhere(object)));
  };
  const due = candidates.filter((visit) => hasMissedChange(visit) || sharesChangedChild(visit, shown));
  // Both sides are previews, so that they differ in nothing but the change.
  const [earlier, later] = [undefined, root].map(
    (draft) => new RulePreviews(draft, shown.instances, affected, orm),
  );
  for (const draft of due.length > 0 ? draftsIn(root) : []) later.accept(draft);
  return inTurn(due.length, run, (position) => {
    const visit = due[position];
    const { object, plan } = visit;
    const comparison: Comparison = {
      reader: readerOf(plan),
      failed: [],
      before: () => earlier.view(object) as Dictionary,
      after: () => later.view(object) as Dictionary,
      skipsAsync: () => (shown.skippedAsync = true),
    };
    const [mark, steps] = [run.problems.length, stepsToRecheck(plan)];
    const fields = inTurn(steps.length, run, (index) => recheckField(steps[index], comparison, run));
    const checks = after(
      fields,
      () => run.failedSince(mark) || recheckChecks(plan.mergeChecks, comparison, run),
    );
    return after(checks, () => run.problems.length > mark && placeAlong(visit, mark, run));
  });
}
