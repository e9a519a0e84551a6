import { throwSchemaError, unknownName, within } from '../issues/schema-errors';
import { isRelation, type Schema } from './model';
import { relatedSchema } from './relations';
import { familyOf } from './schema-of';

function follow(
  schemas: readonly Schema[],
  [property, ...rest]: readonly string[],
  toRelation: boolean,
): void {
  const all = schemas.flatMap(familyOf).flatMap(({ fields }) => fields);
  const fields = all.filter((field) => field.property === property);
  if (fields.length === 0) unknownName('field', property, [...new Set(all.map((field) => field.property))]);
  if (rest.length === 0 && !toRelation) return;
  const relations = fields.filter(isRelation);
  if (relations.length === 0)
    throwSchemaError(`"${property}" is not a relation. A path leads through @HasOne and @HasMany fields.`);
  if (rest.length > 0) follow(relations.map(relatedSchema), rest, toRelation);
}

/** Splits a dotted path of properties, after making sure that the class or one of its variants has it. */
export function checkedPath(schema: Schema, path: string, toRelation = false): string[] {
  if (typeof path !== 'string') throwSchemaError(`${schema.name}: a path must be a dotted string.`);
  const properties = path.split('.');
  within(`${schema.name}, path "${path}"`, () => follow([schema], properties, toRelation));
  return properties;
}
