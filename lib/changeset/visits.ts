import { readerOf } from '../engine/readers';
import type { Run } from '../issues/run';
import { childPlan, type Plan, type Step } from '../plan/model';
import { sameValue } from '../schema/equality';
import { type Dictionary, isObject, toList } from '../values/objects';
import { sameMembers } from '../values/structure';
import { existingOf, membersOf } from './children';
import { validationOf } from './dependent-rules';
import { type Draft, type Entry, valueIn } from './draft';
import type { RulePreviews } from './rule-previews';

/** An object that `validate` would reach after the update, and the way to it. */
export interface Visit {
  readonly object: Dictionary;
  readonly plan: Plan;
  readonly from?: { readonly visit: Visit; readonly step: Step; readonly index: number };
  /** A setter has put it there, so that no rule has judged it yet. */
  readonly isAdded: boolean;
}

function changeOf(object: object, { property }: Step, { changing }: RulePreviews): Entry | undefined {
  const draft = changing.get(object)?.draft;
  return draft?.entries?.find((entry) => entry?.changed && entry.step.property === property);
}

/** A relation's children as the input leaves them. A new one is `undefined`, so that the others keep their index. */
function childrenByInput(object: Dictionary, step: Step, previews: RulePreviews): readonly unknown[] {
  const entry = changeOf(object, step, previews);
  if (!entry) return toList(valueIn(object, step));
  const members = entry.children ? membersOf(object, entry, entry.children) : [];
  return members.map((member) => (member.draft ? existingOf(member.draft) : member.kept));
}

/** The same as the setters leave them, if they change the object. A new child that they write into is there. */
function childrenBySetters(
  object: object,
  { property }: Step,
  { effects }: RulePreviews,
): unknown[] | undefined {
  const values = effects.changed.get(object)?.values;
  if (!values) return undefined;
  return toList(values[property]).map((child) => {
    const draft = effects.given.get(child as object);
    return draft && !effects.changed.has(child as object) ? existingOf(draft) : child;
  });
}

/** The fields in which setters leave something else than the input does. */
export function stepsSetBySetters({ object, plan }: Visit, previews: RulePreviews): Step[] {
  const values = previews.effects.changed.get(object)?.values;
  if (!values) return [];
  return plan.steps.filter((step) => {
    if (!step.included || !step.assignable) return false;
    if (step.relation)
      return !sameMembers(childrenBySetters(object, step, previews), childrenByInput(object, step, previews));
    const entry = changeOf(object, step, previews);
    return !sameValue(step.field.type, values[step.property], entry ? entry.outcome : valueIn(object, step));
  });
}

/** A relation's children, each with whether a setter has added it. */
type ChildrenOf = (object: Dictionary, step: Step) => (readonly [child: unknown, isAdded: boolean])[];

function asTheyAre(object: Dictionary, step: Step): ReturnType<ChildrenOf> {
  return toList(valueIn(object, step)).map((child) => [child, false]);
}

/** All that `validate` reaches from an object which `declared` updates. */
export function visitsOf(
  declared: Plan,
  root: unknown,
  childrenOf: ChildrenOf = asTheyAre,
): Map<object, Visit> {
  const visits = new Map<object, Visit>();
  const add = (object: unknown, updating: Plan, from?: Visit['from'], isAdded = false): void => {
    const plan = isObject(object) && !visits.has(object) && validationOf(updating, object, from ? 2 : 1);
    if (plan) visits.set(object, { object, plan, from, isAdded });
  };
  add(root, declared);
  for (const visit of visits.values()) {
    for (const step of visit.isAdded ? [] : visit.plan.steps) {
      if (!step.included || !step.relation || step.field.options.link) continue;
      childrenOf(visit.object, step).forEach(([child, isAdded], index) =>
        add(child, childPlan(step) as Plan, { visit, step, index }, isAdded),
      );
    }
  }
  return visits;
}

/** The same as it would be after the update. */
export function visitsAfter(root: Draft, previews: RulePreviews): Map<object, Visit> {
  return visitsOf(root.reader.plan, root.target, (object, step) => {
    const byInput = childrenByInput(object, step, previews);
    const bySetters = childrenBySetters(object, step, previews);
    const known = bySetters && new Set(byInput);
    const isAdded = (child: unknown): boolean =>
      !!known && !known.has(child) && !previews.effects.given.has(child as object);
    return (bySetters ?? byInput).map((child) => [child, isAdded(child)]);
  });
}

/** Puts the path of a visit before the issues since `mark`. */
export function placeAlong({ from }: Visit, mark: number, run: Run): void {
  for (let edge = from; edge; edge = edge.visit.from) {
    const { visit, step, index } = edge;
    if (step.relation?.many) run.place(mark, [index]);
    readerOf(visit.plan).slots[step.index].place(mark, visit.object, run);
  }
}
