import { type Dictionary, readProperty } from '../values/objects';
import { type Field, instantiate, isStored, type Schema } from './model';

function shadow(object: Dictionary, property: string, value: unknown): void {
  Object.defineProperty(object, property, { value, enumerable: true, writable: true, configurable: true });
}

export function storedFields(schema: Schema): readonly Field[] {
  return schema.fields.filter((field) => isStored(field, schema));
}

export function storedValues(schema: Schema, object: object): Dictionary {
  const entries = storedFields(schema).map(
    ({ property }) => [property, readProperty(object, property)] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A throwaway instance whose values have passed no setter and no `construct`, so they need not be valid. */
export function sketch(schema: Schema, values: Dictionary): Dictionary {
  const { target, options, fields } = schema;
  const object = options.construct
    ? (Object.create(target.prototype as object) as Dictionary)
    : instantiate(target);
  // Without its constructor it has no private state, and a getter that was left to read some would throw.
  if (options.construct) for (const { property } of fields) shadow(object, property, undefined);
  for (const [property, value] of Object.entries(values)) shadow(object, property, value);
  return object;
}

/** A throwaway instance to run a class's methods on, with each field from the first of `objects` that has it. */
export function standIn(schema: Schema, objects: readonly object[]): Dictionary {
  const values: Dictionary = Object.assign(
    {},
    ...objects.map((object) => storedValues(schema, object)).reverse(),
  );
  if (schema.options.construct) return sketch(schema, values);
  const instance = Object.assign(instantiate(schema.target), values);
  for (const { property, options, kind, enforced } of storedFields(schema)) {
    if (readProperty(instance, property) !== undefined) continue;
    const isList = (kind === 'listOf' || kind === 'hasMany') && !options.optional && !enforced;
    const fallback: unknown = typeof options.default === 'function' ? options.default() : options.default;
    if (fallback !== undefined || isList) instance[property] = fallback === undefined ? [] : fallback;
  }
  return instance;
}
