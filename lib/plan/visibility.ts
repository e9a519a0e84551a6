import type { Schema } from '../schema/model';
import { schemaOfInstance } from '../schema/schema-of';
import type { Container, Contents } from '../types/containers';
import { isObject } from '../values/objects';
import { groupsOf, namesAny } from './inclusion';
import type { Plan, Step } from './model';
import { variantOf } from './routing';

// An instance is not always written by its own class: its relation may name a parent class, or its field a record.
// What its own class hides must stay hidden, however the instance is reached.

function withoutHidden(plan: Plan, { fields }: Schema): Plan {
  const isHidden = ({ included, property, tags, field: declared }: Step): boolean => {
    const own = included && !tags ? fields.find((field) => field.property === property) : undefined;
    if (!own || own.options === declared.options) return false;
    return own.options.writeOnly === true || !namesAny(plan.planner.merged.groups, groupsOf(own, 'output'));
  };
  if (!plan.steps.some(isHidden)) return plan;
  const steps = plan.steps.map((step) => (isHidden(step) ? { ...step, included: false } : step));
  return { ...plan, steps, choice: undefined };
}

const bySubclass = new WeakMap<Plan, WeakMap<Schema, Plan>>();

/** The plan that writes this object: that of its variant, less what its own class hides. */
export function writingPlanOf(declared: Plan, object: object): Plan {
  const plan = variantOf(declared, object);
  const { schema, planner, mode } = plan;
  if (object.constructor === schema.target || planner.purpose.io !== 'output' || mode.readsAll) return plan;
  const own = object instanceof schema.target ? schemaOfInstance(object) : undefined;
  if (!own) return plan;
  const known = bySubclass.get(plan) ?? new WeakMap<Schema, Plan>();
  if (!known.has(own)) bySubclass.set(plan, known.set(own, withoutHidden(plan, own)));
  return known.get(own) as Plan;
}

/** The contents of a container. A record may be given an instance, whose hidden properties are no members of it. */
export function visibleContentsOf(
  container: Container,
  held: unknown,
  { planner, mode }: Plan,
): Contents | undefined {
  const own = container.keyed && isObject(held) && !mode.readsAll ? schemaOfInstance(held) : undefined;
  if (!own || planner.purpose.io !== 'output') return container.open(held);
  const { steps } = writingPlanOf(planner.whole(own), held as object);
  const isShown = ([key]: [string, unknown]): boolean =>
    steps.some(({ included, property }) => included && property === key);
  return container.open(Object.fromEntries(Object.entries(held as object).filter(isShown)));
}
