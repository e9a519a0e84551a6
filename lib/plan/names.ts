import type { Field } from '../schema/model';
import { applyNaming } from '../schema/naming';
import type { Naming } from '../schema/options';
import type { KeyPath } from '../sources/source';
import { toList } from '../values/objects';
import type { FieldRequest } from './model';

export function inputNames(
  { options: { from, aliases = [] }, property }: Field,
  naming: Naming | undefined,
  prefix = '',
): KeyPath[] {
  const [first, ...deeper] = toList(from ?? applyNaming(naming, property));
  return [[prefix + first, ...deeper], ...aliases.map((alias) => [prefix + alias])];
}

/** The nearest naming wins: the call's, the class's, that of the class it came from, and last that of `Morph.with`. */
export function namingOf({ planner, request, field }: FieldRequest): Naming | undefined {
  return (
    planner.call.naming ??
    request.schema.options.naming ??
    field.naming ??
    request.naming ??
    planner.merged.naming
  );
}

/** The keys that outside data has for a field. The first is the one written. */
export function namesOf(fieldRequest: FieldRequest): KeyPath[] {
  const { mode, prefix } = fieldRequest.request;
  const names = inputNames(fieldRequest.field, namingOf(fieldRequest), prefix);
  const own = prefix + fieldRequest.field.property;
  return mode.followsSchema ? [[own], ...names.filter((path) => path.length > 1 || path[0] !== own)] : names;
}
