import type { Schema } from '../schema/model';
import { schemaOfInstance } from '../schema/schema-of';
import { groupsOf, namesAny } from './inclusion';
import type { Plan, Step } from './model';
import { variantOf } from './routing';

// An instance is written by the class that its relation or its caller names, and may be of a subclass. That adds no
// field to the output. But a field that the subclass hides must stay hidden, however the instance is reached.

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
