import type { JsonSchema } from '../../types/contract';
import { sameStructure } from '../../values/structure';

export const NOT_NULL: JsonSchema = { not: { type: 'null' } };

export function isAnything(schema: JsonSchema): boolean {
  return Object.keys(schema).length === 0;
}

export function orNull(schema: JsonSchema): JsonSchema {
  if (isAnything(schema)) return schema;
  if (
    typeof schema.type !== 'string' ||
    ['const', 'allOf', 'anyOf', 'oneOf', '$ref'].some((keyword) => keyword in schema)
  ) {
    return { anyOf: [schema, { type: 'null' }] };
  }
  if (schema.type === 'null') return schema;
  return {
    ...schema,
    type: [schema.type, 'null'],
    ...(Array.isArray(schema.enum) && { enum: [...(schema.enum as unknown[]), null] }),
  };
}

/** The one value that says as much as both, if there is one. */
function stricter(keyword: string, first: unknown, second: unknown): unknown {
  if (sameStructure(first, second)) return first;
  if (/^(?:min|exclusiveMin)/.test(keyword)) return Math.max(first as number, second as number);
  if (/^(?:max|exclusiveMax)/.test(keyword)) return Math.min(first as number, second as number);
  return undefined;
}

/** Both must hold. Two rules may use one keyword, as a decimal's own pattern and the `pattern` option do. */
export function both(schema: JsonSchema, addition: JsonSchema = {}): JsonSchema {
  const merged = { ...schema, ...addition };
  for (const keyword of Object.keys(addition).filter((keyword) => keyword in schema)) {
    merged[keyword] = stricter(keyword, schema[keyword], addition[keyword]);
    if (merged[keyword] === undefined)
      return { ...schema, allOf: [...((schema.allOf as JsonSchema[] | undefined) ?? []), addition] };
  }
  return merged;
}
