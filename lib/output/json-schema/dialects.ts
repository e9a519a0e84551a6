import type { JsonSchema } from '../../types/contract';
import { isPlainObject } from '../../values/objects';
import { copyStructure } from '../../values/structure';

export type Dialect = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

const SINGLE = ['items', 'additionalProperties', 'not', 'propertyNames'];
const LISTED = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const NAMED = ['properties', '$defs'];

/** Rewrites every schema in a document from the inside out, and none of its defaults or examples. */
function rewrite(schema: JsonSchema, change: (schema: JsonSchema) => JsonSchema): JsonSchema {
  const inner = (value: unknown): unknown => (isPlainObject(value) ? rewrite(value, change) : value);
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (LISTED.includes(keyword)) return [keyword, (value as unknown[]).map(inner)];
    if (NAMED.includes(keyword))
      return [
        keyword,
        Object.fromEntries(Object.entries(value as object).map(([name, item]) => [name, inner(item)])),
      ];
    return [keyword, SINGLE.includes(keyword) ? inner(value) : copyStructure(value, Infinity)];
  });
  return change(Object.fromEntries(entries) as JsonSchema);
}

function toDraft7({ $ref, $defs, prefixItems, ...rest }: JsonSchema): JsonSchema {
  const schema = {
    ...rest,
    ...(prefixItems !== undefined && { items: prefixItems, additionalItems: rest.items ?? true }),
    ...($defs !== undefined && { definitions: $defs }),
  };
  if (typeof $ref !== 'string') return schema;
  const reference = { $ref: $ref.replace('#/$defs/', '#/definitions/') };
  // Before 2019, whatever stands beside a reference is ignored.
  return Object.keys(schema).length === 0
    ? reference
    : { ...schema, allOf: [reference, ...((rest.allOf as unknown[] | undefined) ?? [])] };
}

function toOpenApi(given: JsonSchema): JsonSchema {
  const { examples, const: constant, ...schema } = toDraft7(given);
  // Tuples and rules on keys, which come from custom types and Standard Schemas, have no form here.
  if (Array.isArray(schema.items)) schema.items = {};
  delete schema.additionalItems;
  delete schema.propertyNames;
  if (Array.isArray(examples)) schema.example = examples[0];
  if (constant !== undefined) schema.enum = [constant];
  if (schema.type === 'null') return { ...schema, type: 'object', nullable: true, enum: [null] };
  if (Array.isArray(schema.type) && schema.type.length === 2 && schema.type[1] === 'null')
    Object.assign(schema, { type: schema.type[0] as unknown, nullable: true });
  for (const [exclusive, inclusive, sign] of [
    ['exclusiveMinimum', 'minimum', 1],
    ['exclusiveMaximum', 'maximum', -1],
  ] as const) {
    const limit = schema[exclusive];
    if (typeof limit !== 'number') continue;
    if (sign * Number(schema[inclusive]) > sign * limit) delete schema[exclusive];
    else Object.assign(schema, { [inclusive]: limit, [exclusive]: true });
  }
  return schema;
}

/** From draft 2020-12. The result shares nothing with the given document. */
export function toDialect(document: JsonSchema, dialect: Dialect): JsonSchema {
  if (dialect === 'openapi-3.0') return rewrite(document, toOpenApi);
  if (dialect === 'draft-07')
    return { $schema: 'http://json-schema.org/draft-07/schema#', ...rewrite(document, toDraft7) };
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...rewrite(document, (schema) => schema),
  };
}
