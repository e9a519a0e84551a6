import type { PathSegment } from '../../issues/issue';
import { childPlan, type Plan, stepsOfFamily } from '../../plan/model';
import { isDate, isObject } from '../../values/objects';
import { sameStructure } from '../../values/structure';
import type { ValidationError } from '../../validation-errors/tree';

type Path = readonly PathSegment[];

/** The paths at which two results differ. An absent property equals an `undefined` one. */
export function pathsOfDifferences(old: unknown, made: unknown, depth = 0): Path[] {
  const isOpen = (value: unknown): value is Record<string, unknown> =>
    isObject(value) && !isDate(value) && !ArrayBuffer.isView(value);
  if (!isOpen(old) || !isOpen(made) || Array.isArray(old) !== Array.isArray(made) || depth > 32)
    return sameStructure(old, made) ? [] : [[]];
  return [...new Set([...Object.keys(old), ...Object.keys(made)])].flatMap((key) =>
    pathsOfDifferences(old[key], made[key], depth + 1).map((path) => [key, ...path]),
  );
}

export function pathsOfErrors(errors: readonly Partial<ValidationError>[]): Path[] {
  return errors.flatMap(({ property = '', constraints, children = [] }) => [
    ...(constraints ? [[property]] : []),
    ...pathsOfErrors(children).map((path) => [property, ...path]),
  ]);
}

/** A path by its fields, with `*` for an index or any other key. Those come from the client, and may be anything. */
export function declaredPath(plan: Plan | undefined, [first, ...rest]: Path): string[] {
  if (first === undefined) return [];
  const step =
    plan &&
    stepsOfFamily(plan).find(
      ({ property, names }) => property === first || names.some(([key]) => key === first),
    );
  if (!step) return ['*'];
  const isList = step.field.type.kind === 'container' && rest.length > 0;
  const child = childPlan(step);
  return [
    step.property,
    ...(isList ? ['*'] : []),
    ...(child ? declaredPath(child, rest.slice(Number(isList))) : []),
  ];
}
