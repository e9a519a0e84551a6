import type { KeyPath } from '../../sources/source';
import type { JsonSchema } from '../../types/contract';
import { readProperty, writeProperty } from '../../values/objects';
import { both } from './keywords';

/** One value of a record, under a key or at the end of a path. */
export interface Leaf {
  readonly path: KeyPath;
  readonly schema: JsonSchema;
  readonly required: boolean;
  readonly nullable?: boolean;
}

/** A record's values, and what must hold between them. Flat relations add theirs to their parent's. */
export interface Layout {
  readonly leaves: readonly Leaf[];
  readonly conditions: readonly JsonSchema[];
}

export interface ObjectSchema extends JsonSchema {
  type: 'object';
  properties: Record<string, JsonSchema>;
  required?: string[];
}

export function objectOf({ leaves, conditions }: Layout): ObjectSchema {
  const properties: Record<string, JsonSchema> = {};
  for (const key of new Set(leaves.map(({ path }) => path[0]))) {
    // Fields with paths share the objects on the way, and two fields may read one key.
    const here = leaves.filter(({ path }) => path[0] === key);
    const deeper = here.flatMap((leaf) =>
      leaf.path.length > 1 ? { ...leaf, path: leaf.path.slice(1) } : [],
    );
    const schemas = here.flatMap(({ path, schema }) => (path.length === 1 ? [schema] : []));
    if (deeper.length > 0) schemas.push(objectOf({ leaves: deeper, conditions: [] }));
    writeProperty(properties, key, schemas.reduce(both));
  }
  const required = [...new Set(leaves.flatMap(({ path, required }) => (required ? path[0] : [])))];
  return {
    type: 'object',
    properties,
    ...(required.length > 0 && { required }),
    ...(conditions.length > 0 && { allOf: [...conditions] }),
  };
}

/** The record has all of these paths, each with a value that fits `schema`. */
export function hasAll(paths: readonly KeyPath[], schema: JsonSchema = {}): JsonSchema {
  return objectOf({ leaves: paths.map((path) => ({ path, schema, required: true })), conditions: [] });
}

export function hasSome(paths: readonly KeyPath[], schema?: JsonSchema): JsonSchema {
  const forms = paths.map((path) => hasAll([path], schema));
  return forms.length === 1 ? forms[0] : forms.length > 0 ? { anyOf: forms } : { not: {} };
}

/** Refuses every key but those listed. An alias or an echoed read-only key is allowed, but not described. */
export function closed(object: ObjectSchema, knownKeys: Iterable<string>): ObjectSchema {
  const properties = { ...object.properties };
  for (const key of knownKeys) writeProperty(properties, key, readProperty(properties, key) ?? {});
  return { ...object, properties, additionalProperties: false };
}
