import { throwSchemaError } from '../issues/schema-errors';
import { declarationsOf } from '../schema/declarations';
import type { Schema } from '../schema/model';
import { completePrefix } from '../schema/naming';
import { relatedSchema } from '../schema/relations';
import { familyOf, schemaOf } from '../schema/schema-of';
import type { Locator } from '../sources/source';
import { type Dictionary, isPlainObject, lineageOf, readProperty } from '../values/objects';
import type { FieldRequest } from './model';
import { inputNames, namingOf } from './names';

// A `@Rest` must never be a way around a field: not for input into one that is read-only, nor for output of one that
// is hidden. So it goes by what the class declares, whatever the call leaves out.

/** Whether a key is one that the `@Rest` may not hold. */
export type IsReserved = (key: string) => boolean;

export function reservedKeysOf(fieldRequest: FieldRequest): IsReserved {
  const { request } = fieldRequest;
  const keys = new Set(['__proto__', ...(request.removeWhen === undefined ? [] : [request.removeWhen])]);
  const prefixes: string[] = [];
  const schemas = new Set<Schema>(familyOf(request.schema));
  for (const schema of schemas) {
    // A field that a derived class has left out is still no other key.
    for (const ancestor of lineageOf(schema.target))
      for (const source of declarationsOf(ancestor)?.derivation?.sources ?? []) schemas.add(schemaOf(source));
    for (const field of schema.fields.filter(({ rest }) => !rest)) {
      const { property, options, aggregation } = field;
      const namings = [
        namingOf({ ...fieldRequest, request: { ...request, schema }, field }),
        namingOf(fieldRequest),
      ];
      for (const [key] of namings.flatMap((naming) => inputNames(field, naming))) keys.add(key);
      keys.add(property);
      if (options.prefix) prefixes.push(completePrefix(options.prefix));
      // The keys of these stand in the same record.
      const inline = aggregation
        ? schemaOf(aggregation.parts())
        : options.prefix === ''
          ? relatedSchema(field)
          : undefined;
      for (const member of inline ? familyOf(inline) : []) schemas.add(member);
    }
  }
  return (key) => keys.has(key) || prefixes.some((prefix) => key.startsWith(prefix));
}

export function otherKeysIn(record: Dictionary, isReserved: IsReserved): Dictionary {
  return Object.fromEntries(
    Object.entries(record).filter(([key, value]) => value !== undefined && !isReserved(key)),
  );
}

export function restLocator(
  { request: { mode, source, inline }, field }: FieldRequest,
  isReserved: IsReserved,
): Locator {
  const { property } = field;
  if (mode.byProperty) {
    const find = (record: unknown): unknown => {
      const held = readProperty(record as object, property);
      return isPlainObject(held) ? otherKeysIn(held, isReserved) : held;
    };
    return { find, pathIn: () => (mode.pathsByProperty ? [property] : []) };
  }
  if (source.kind !== 'object' || inline)
    throwSchemaError(
      '@Rest needs an object of its own, whose keys can be listed: no CSV, XML, accessor or prefix. Leave it out with "except".',
    );
  const find = (record: unknown): unknown => {
    const others = otherKeysIn(record as Dictionary, isReserved);
    return Object.keys(others).length > 0 ? others : undefined;
  };
  return { find, pathIn: () => [] };
}
