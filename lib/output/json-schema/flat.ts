import { isSpread } from '../../engine/interpreted/write';
import { type Plan, type Step, stepsOfFamily } from '../../plan/model';
import type { KeyPath } from '../../sources/source';
import { NOT_NULL, orNull } from './keywords';
import { hasAll, hasSome, type Layout, objectOf } from './layout';

export function isOutput({ planner }: Plan): boolean {
  return planner.purpose.io === 'output';
}

/** A flat relation or an aggregate, whose keys stand among its parent's. */
export function isFlat(step: Step, plan: Plan): boolean {
  return isOutput(plan) ? isSpread(step) : step.inline !== undefined;
}

/** Where the values of these steps stand in their record. */
export function pathsOf(steps: readonly Step[], plan: Plan): KeyPath[] {
  const paths = steps
    .filter(({ included, rest }) => included && !rest)
    .flatMap((step) =>
      isFlat(step, plan) ? pathsOf(stepsOfFamily(step.inline as Plan), plan) : [step.names[0]],
    );
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}

/** What the input must have, beyond its required leaves, for the field to count as given. */
function withEvidence(inner: Layout, step: Step, required: boolean): Layout {
  const { leaves, conditions } = inner;
  const paths = leaves.map(({ path }) => path);
  // An aggregate of nothing but nulls is itself empty.
  if (step.field.aggregation && step.whenEmpty && leaves.some(({ nullable }) => nullable))
    return { leaves, conditions: [...conditions, hasSome(paths, NOT_NULL)] };
  if (!required || leaves.some((leaf) => leaf.required)) return inner;
  return { leaves, conditions: [...conditions, hasSome(paths)] };
}

/** The keys of a flat field hold together: all that it needs, or none, or null in each. */
export function flatLayout(own: Layout, step: Step, plan: Plan, required: boolean): Layout {
  const nullable = step.whenEmpty === null;
  const inner = isOutput(plan) ? own : withEvidence(own, step, required);
  if (required && !nullable) return inner;
  const paths = inner.leaves.map(({ path }) => path);
  const leaves = inner.leaves.map((leaf) => ({
    ...leaf,
    required: required && leaf.required,
    ...(nullable && !leaf.nullable && { nullable, schema: orNull(leaf.schema) }),
  }));
  // What the parent's own properties say need not be said again.
  const demanded = inner.leaves.flatMap((leaf) => (leaf.required ? { ...leaf, schema: {} } : []));
  if (!nullable && demanded.length + inner.conditions.length === 0) return { leaves, conditions: [] };
  const forms = [
    objectOf(nullable ? inner : { ...inner, leaves: demanded }),
    ...(nullable && paths.length > 0 ? [hasAll(paths, { type: 'null' })] : []),
    ...(required ? [] : [{ not: hasSome(paths) }]),
  ];
  return { leaves, conditions: [{ anyOf: forms }] };
}
