import type { ObjectSchema } from '../../output/json-schema/layout';
import type { JsonSchema } from '../../types/contract';
import type { Dictionary } from '../../values/objects';
import type { Input, Reviewed } from '../startup/review';
import { schemaOfPrimitive } from './api-property';
import type { Catalog } from './catalog';
import { bodyParameter, referenceTo } from './internals';

function schemaOf({ element, many, plan }: Input, catalog: Catalog): JsonSchema {
  const one = plan ? referenceTo(catalog.typeOf(plan).name) : (schemaOfPrimitive(element) as JsonSchema);
  return many ? { type: 'array', items: one } : one;
}

function isRequired({ many, plan }: Input, catalog: Catalog): boolean {
  return many || (!!plan && !!(catalog.schemaOf(plan) as ObjectSchema).required?.length);
}

export function isBodyKey({ metadata }: Input): boolean {
  return metadata.type === 'body' && !!metadata.data;
}

/** The body of a route that takes it key by key, for which Swagger has no form of its own. */
export function keyedBodyOf({ handler, inputs }: Reviewed, catalog: Catalog): Dictionary[] {
  const keys = inputs.filter(isBodyKey);
  const takesWhole = handler.parameters.some(({ metadata }) => metadata.type === 'body' && !metadata.data);
  if (keys.length === 0 || takesWhole) return [];
  const required = keys.filter((key) => isRequired(key, catalog)).map(({ metadata }) => metadata.data);
  const properties = Object.fromEntries(
    keys.map((key) => [key.metadata.data as string, schemaOf(key, catalog)]),
  );
  const schema = { type: 'object', properties, ...(required.length > 0 && { required }) };
  return [bodyParameter(schema, required.length > 0)];
}
