import { throwSchemaError } from '../issues/schema-errors';
import { isDeclared } from '../schema/declarations';
import { type Class, lineageOf } from '../values/objects';
import { isMappedType, mappingOf } from './internals/mapped-type';

const REMEDY = 'Import PartialType, PickType, OmitType and IntersectionType from class-morph instead.';

/** The Morph class that a class comes from through Nest's mapped types, or `null` if that cannot be found out. */
function lostSourceOf(target: Class): Class | null | undefined {
  const [root] = lineageOf(target);
  if (isDeclared(root) || !isMappedType(root)) return undefined;
  const sources = mappingOf(root)?.sources;
  if (!sources) return null;
  return sources.find(isDeclared) ?? sources.map(lostSourceOf).find((source) => source !== undefined);
}

const cleared = new WeakSet<Class>();

/** Nest's mapped types lose Morph's declarations, so their fields would be dropped or go unchecked. */
export function refuseNestMappedType(target: Class): void {
  if (cleared.has(target)) return;
  const source = lostSourceOf(target);
  if (source === null)
    throwSchemaError(
      `${target.name} is derived with one of Nest's mapped types from a class that this runtime does not show, so its rules are unknown. ${REMEDY}`,
    );
  if (source)
    throwSchemaError(
      `${target.name} is derived from ${source.name} with one of Nest's mapped types, which lose Morph's fields, so its rules are unknown. ${REMEDY}`,
    );
  cleared.add(target);
}
