import type { JsonSchema } from '../../types/contract';
import { readProperty, writeProperty } from '../../values/objects';

export interface ObjectSchema extends JsonSchema {
  type: 'object';
  properties: Record<string, JsonSchema>;
  required?: string[];
  allOf?: JsonSchema[];
}

export function emptyObject(): ObjectSchema {
  return { type: 'object', properties: {} };
}

export function orNull(schema: JsonSchema): JsonSchema {
  if (Object.keys(schema).length === 0) return schema;
  if (
    typeof schema.type !== 'string' ||
    ['const', 'allOf', 'anyOf', 'oneOf'].some((keyword) => keyword in schema)
  ) {
    return { anyOf: [schema, { type: 'null' }] };
  }
  return {
    ...schema,
    type: [schema.type, 'null'],
    ...(Array.isArray(schema.enum) && { enum: [...(schema.enum as unknown[]), null] }),
  };
}

/** Both must hold. Two rules may use one keyword, as a decimal's own pattern and the `pattern` option do. */
export function both(schema: JsonSchema, addition: JsonSchema | undefined): JsonSchema {
  if (!addition || !Object.keys(addition).some((keyword) => keyword in schema))
    return { ...schema, ...addition };
  return { ...schema, allOf: [...((schema.allOf as JsonSchema[] | undefined) ?? []), addition] };
}

export function addProperty(
  object: ObjectSchema,
  [key, ...deeper]: readonly string[],
  schema: JsonSchema,
  required: boolean,
): ObjectSchema {
  if (required && !object.required?.includes(key)) (object.required ??= []).push(key);
  const present = readProperty(object.properties, key) as ObjectSchema | undefined;
  // Fields with paths share the objects on the way, and two fields may read one key.
  if (deeper.length > 0)
    writeProperty(
      object.properties,
      key,
      addProperty(present?.properties ? present : emptyObject(), deeper, schema, required),
    );
  else writeProperty(object.properties, key, present ? both(present, schema) : schema);
  return object;
}
