import { declarationsOf } from '../../schema/declarations';
import type { JsonSchema } from '../../types/contract';
import { type Class, type Dictionary, lineageOf } from '../../values/objects';
import { isHidden, statedProperties, statedProperty } from './internals';

/** Whether a schema, or the options of an `@ApiProperty`, describe an upload or a list of them. */
export function isFile({ type, format, items }: Dictionary): boolean {
  return format === 'binary' || type === 'file' || (items !== undefined && isFile(items as Dictionary));
}

/** The compiler emits Object for a file's type, and OpenAPI 3 has no `file`. */
export function asFile(schema: JsonSchema): JsonSchema {
  if (schema.type === 'array') return { ...schema, items: asFile(schema.items as JsonSchema) };
  return { ...schema, type: 'string', format: 'binary' };
}

/** The options of each `@ApiProperty` for an upload, also from the classes that this one is derived from. */
export function statedFiles(target: Class): Map<string, Dictionary> {
  const derived = lineageOf(target).flatMap((ancestor) => {
    const derivation = declarationsOf(ancestor)?.derivation;
    if (!derivation) return [];
    return derivation.sources
      .flatMap((source) => [...statedFiles(source)])
      .filter(([property]) => derivation.keeps(property))
      .map(
        ([property, options]) =>
          [property, { ...options, ...(derivation.partial && { required: false }) }] as const,
      );
  });
  const own = statedProperties(target)
    .map((property) => [property, statedProperty(target, property) as Dictionary] as const)
    .filter(([property, options]) => isFile(options) && !isHidden(target, property));
  return new Map([...derived, ...own]);
}
