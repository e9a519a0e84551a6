import { throwSchemaError } from '../../issues/schema-errors';
import { childPlan, type Plan, stepsOfFamily } from '../../plan/model';
import { ElementLocator } from '../locator';
import { findsElements, type Path, type Step, stepsOf } from '../path/step';

// A stream holds one row, and the start tags of the elements around it. A path that looks at more would find nothing,
// and so is refused.

/** Throws unless a start tag and those above it tell whether the element may be a row. */
export function checkRowPath(path: Path): void {
  const fits = ({ axis, predicates, next }: Step): boolean =>
    axis !== 'parent' && predicates.every(({ kind }) => kind === 'attribute' || (kind === 'child' && !next));
  if (!findsElements(path) || !path.branches.flatMap(stepsOf).every(fits))
    throwSchemaError(
      `the path "${path.text}" cannot be streamed. It must lead down to elements, by no position, and test a child only in its last step.`,
    );
}

/** How far below the row's own element a path ends at the least. `undefined` if it needs what a stream does not hold. */
function depthAfter(branch: Step, start: number): number | undefined {
  const steps = stepsOf(branch);
  let depth = start;
  for (const [index, { axis, deep, predicates, next }] of steps.entries()) {
    const isRootElement = axis === 'child' && steps[index - 1]?.axis === 'root' && predicates.length === 0;
    const readsStartTag = axis === 'attribute' || axis === 'name';
    if (depth < 0 && readsStartTag && !deep) return start;
    if (axis === 'root') depth = -Infinity;
    else if (axis === 'parent') depth--;
    else if (depth < 0 && axis !== 'self' && (deep || !isRootElement || !next)) return undefined;
    else if (axis === 'child' || axis === 'member') depth++;
  }
  return depth < 0 ? undefined : depth;
}

/** Throws if a field of the class, or of one below it, looks outside the row. */
export function checkReach(plan: Plan, start = 0, checked = new Map<Plan, number>()): void {
  if ((checked.get(plan) ?? Infinity) <= start) return;
  checked.set(plan, start);
  for (const step of stepsOfFamily(plan).filter(({ included }) => included)) {
    const { locator, label } = step;
    const branches = locator instanceof ElementLocator ? locator.paths.flatMap((path) => path.branches) : [];
    const depths = branches.map(
      (branch) =>
        depthAfter(branch, start) ??
        throwSchemaError(
          `${label}: its path leaves the element that is streamed. Of the elements around it, a stream keeps only names and attributes, as in "../@id". Stream an element further up, or use parseXml.`,
        ),
    );
    const child = childPlan(step);
    if (child) checkReach(child, depths.length > 0 ? Math.min(...depths) : start, checked);
  }
}
