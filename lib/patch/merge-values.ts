import { leavesOf, type Step, stepsOfFamily, type ValuePlan } from '../plan/model';
import { type Dictionary, isPlainObject, writeProperty } from '../values/objects';
import { memberOf } from './pointer';

/** The field under a key, if the value is an instance. */
function stepAt(plan: ValuePlan | undefined, key: string): Step | undefined {
  if (plan?.kind === 'scalar') return plan.parts?.map((part) => stepAt(part, key)).find(Boolean);
  const steps = plan?.kind === 'object' ? stepsOfFamily(plan.plan).flatMap(leavesOf) : [];
  return steps.find(({ names }) => names.some((name) => name.length === 1 && name[0] === key));
}

/**
 * RFC 7396 on the plain form of a value, but a `nullable` field of an instance in it is given its `null`. What is
 * deeper than `levels` stays as it was sent, for its type to refuse.
 */
export function mergeValues(base: unknown, patch: unknown, levels: number, plan?: ValuePlan): unknown {
  if (!isPlainObject(patch) || levels <= 0) return patch;
  const merged: Dictionary = isPlainObject(base) ? { ...base } : {};
  for (const [sent, value] of Object.entries(patch)) {
    const key = (plan?.kind === 'container' ? plan.type.container.spell?.(sent) : undefined) ?? sent;
    const step = stepAt(plan, key);
    const member = plan?.kind === 'container' ? plan.element : step?.value;
    if (value === null && step?.whenEmpty !== null) delete merged[key];
    else if (value !== undefined)
      writeProperty(merged, key, mergeValues(memberOf(merged, key), value, levels - 1, member));
  }
  return merged;
}

/** Whether some of `base` is still there after the merge. */
export function keepsSome(base: unknown, patch: unknown): boolean {
  if (!isPlainObject(base) || !isPlainObject(patch)) return false;
  return Object.entries(base).some(([key, value]) => {
    const sent = memberOf(patch, key);
    return sent === undefined || keepsSome(value, sent);
  });
}
