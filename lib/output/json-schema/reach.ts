import { childPlan, type Plan, plansIn, type Step } from '../../plan/model';
import { isFlat } from './flat';

export function variantsOf({ choice }: Plan): Plan[] {
  return [...new Set(choice?.plans.values())];
}

/** The plans whose schemas stand inside this one's as objects of their own. */
export function plansBelow(plan: Plan): Plan[] {
  if (plan.choice) {
    const variants = variantsOf(plan);
    const below = plan.inline ? variants.flatMap(plansBelow) : variants;
    return plan.choice.untagged ? [...below, ...plansBelow(plan.choice.untagged.plan)] : below;
  }
  return plan.steps.flatMap((step) => {
    const child = step.included ? childPlan(step) : undefined;
    if (isFlat(step, plan)) return child ? plansBelow(child) : [];
    return step.included ? plansIn(step.value).filter(({ inline, linked }) => !inline && !linked) : [];
  });
}

/** These plans and those below them at any depth, each once. */
export function plansFrom(roots: Iterable<Plan>): Set<Plan> {
  const reached = new Set(roots);
  for (const plan of reached) for (const below of plansBelow(plan)) reached.add(below);
  return reached;
}

/** `dump` leaves out a reference back to an ancestor, so a relation that could be one may be missing. */
export function mayReferBack(step: Step, owner: Plan): boolean {
  const reached = new Set(plansIn(step.value));
  for (const plan of reached) {
    if (plan.schema === owner.schema) return true;
    for (const below of [...variantsOf(plan), ...plan.steps.flatMap(({ value }) => plansIn(value))])
      reached.add(below);
  }
  return false;
}
