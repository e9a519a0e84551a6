import type { JsonSchema } from '../../types/contract';
import { isPlainObject } from '../../values/objects';
import { copyStructure } from '../../values/structure';

/** Each holds a schema or a list of schemas. */
const DIRECT = new Set(
  (
    'items prefixItems additionalItems unevaluatedItems contains additionalProperties unevaluatedProperties ' +
    'propertyNames contentSchema allOf anyOf oneOf not if then else'
  ).split(' '),
);
const NAMED = new Set(['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions']);

export type Change = (schema: JsonSchema) => JsonSchema;

/** A copy in which each schema directly inside this one is changed, and none of its defaults or examples. */
export function mapSubschemas(schema: JsonSchema, change: Change): JsonSchema {
  const inner = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(inner) : isPlainObject(value) ? change(value) : value;
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (DIRECT.has(keyword)) return [keyword, inner(value)];
    if (!NAMED.has(keyword) || !isPlainObject(value)) return [keyword, copyStructure(value, Infinity)];
    return [keyword, Object.fromEntries(Object.entries(value).map(([name, item]) => [name, inner(item)]))];
  });
  return Object.fromEntries(entries) as JsonSchema;
}

/** Changes every schema in a document, from the inside out. */
export function rewrite(schema: JsonSchema, change: Change): JsonSchema {
  return change(mapSubschemas(schema, (inner) => rewrite(inner, change)));
}

/** The schema that `true` or `false` is short for. */
export function spelledOut(schema: unknown): JsonSchema {
  if (typeof schema !== 'boolean') return schema as JsonSchema;
  return schema ? {} : { not: {} };
}

/** Adds schemas that must hold as well. */
export function withAll(schema: JsonSchema, ...others: JsonSchema[]): JsonSchema {
  return { ...schema, allOf: [...others, ...((schema.allOf as JsonSchema[] | undefined) ?? [])] };
}

/** Before 2019, and in OpenAPI 3.0, whatever stands beside a reference is ignored. */
export function withLoneReference({ $ref, ...rest }: JsonSchema): JsonSchema {
  if (typeof $ref !== 'string') return rest;
  const reference = { $ref: $ref.replace('#/$defs/', '#/definitions/') };
  return Object.keys(rest).length === 0 ? reference : withAll(rest, reference);
}
