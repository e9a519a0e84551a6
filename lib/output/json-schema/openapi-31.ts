import type { JsonSchema } from '../../types/contract';
import { sameStructure } from '../../values/structure';
import { BOUNDS } from './openapi-30';
import { rewrite } from './subschemas';

const ANNOTATIONS = ['title', 'description', 'default', 'example', 'deprecated', 'readOnly', 'writeOnly'];

function withNullType({ nullable, ...schema }: JsonSchema): JsonSchema {
  if (nullable !== true) return schema;
  const { enum: members, ...rest } = schema;
  if (sameStructure(members, [null])) return { ...rest, type: 'null' };
  if (['$ref', 'allOf', 'anyOf', 'oneOf'].some((keyword) => keyword in schema)) {
    const part = (annotates: boolean): JsonSchema =>
      Object.fromEntries(Object.entries(schema).filter(([key]) => ANNOTATIONS.includes(key) === annotates));
    return { ...part(true), anyOf: [part(false), { type: 'null' }] };
  }
  return {
    ...schema,
    ...(typeof schema.type === 'string' && { type: [schema.type, 'null'] }),
    ...(Array.isArray(members) && { enum: [...new Set([...members, null])] }),
  };
}

function withNumericBounds(given: JsonSchema): JsonSchema {
  const schema = { ...given };
  for (const [exclusive, inclusive] of BOUNDS) {
    if (typeof schema[exclusive] !== 'boolean') continue;
    const moves = schema[exclusive] && inclusive in schema;
    if (moves) schema[exclusive] = schema[inclusive];
    delete schema[moves ? inclusive : exclusive];
  }
  return schema;
}

/** From OpenAPI 3.0, in which Swagger's decorators are written too. */
export function toOpenApi31(schema: JsonSchema): JsonSchema {
  return rewrite(schema, (inner) => withNullType(withNumericBounds(inner)));
}
