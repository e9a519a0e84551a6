import { childPlan, type Plan, stepsOfFamily } from '../../plan/model';
import { schemaOfInstance } from '../../schema/schema-of';
import { isObject, toList } from '../../values/objects';
import { planOf } from '../plans';
import type { Settings } from '../settings';
import type { Path } from './schema-types';

// A result need not show its class: it may be a row under `@Serialize`, or the copy that an interceptor has made. So
// the plan that it would be dumped by is kept with its place in the query.

interface ResultPlan {
  readonly plan: Plan;
  /** An instance goes by its own class instead. */
  readonly isForCopies: boolean;
}

const plans = new WeakMap<Path, ResultPlan>();

export function keepResultPlan(path: Path, plan: Plan): void {
  plans.set(path, { plan, isForCopies: false });
}

/** Keeps the plan of an instance, or of a list of one class, and hands the result on. */
export function noteClassOf(result: unknown, path: Path, settings: Settings): unknown {
  const [schema, ...others] = new Set(toList(result).filter(isObject).map(schemaOfInstance));
  if (schema && others.length === 0)
    plans.set(path, { plan: planOf(schema.target, 'output', settings), isForCopies: true });
  return result;
}

/** The items of a list have the plan of the list. */
function planAt(path: Path | undefined): ResultPlan | undefined {
  return path && (typeof path.key === 'number' ? planAt(path.prev) : plans.get(path));
}

/** Whether the plan of a field's object leaves its property out. The plan of its children is kept for their fields. */
export function isLeftOut(path: Path, properties: readonly string[], isInInstance: boolean): boolean {
  const above = planAt(path.prev);
  if (!above || (above.isForCopies && isInInstance)) return false;
  const steps = stepsOfFamily(above.plan).filter(({ property }) => properties.includes(property));
  const shown = steps.find(({ included }) => included);
  const child = shown && childPlan(shown);
  if (child) plans.set(path, { ...above, plan: child });
  return steps.length > 0 && !shown;
}
