import { groupsOf, namesAny } from '../plan/inclusion';
import { type Plan, type Step, type ValuePlan } from '../plan/model';
import { isReadOnly } from '../plan/presence';

/** How each member of a `@Rest` is read. */
export function elementOf({ value }: Step): ValuePlan | undefined {
  return value?.kind === 'container' ? value.element : undefined;
}

/** Whether a plan for output leaves out a field under this key that input may have. */
export function takesUnseen(plan: Plan, key: string): boolean {
  return plan.steps.some((step) => {
    const { field, names, inline } = step;
    if (inline) return takesUnseen(inline, key);
    if (step.included || step.rest || names[0].length > 1 || names[0][0] !== key) return false;
    const isChosen =
      plan.selection.has(field.property) && namesAny(plan.planner.merged.groups, groupsOf(field, 'input'));
    return step.lock !== undefined || (isChosen && !isReadOnly(field, plan.schema));
  });
}
