import { groupsOf, namesAny } from '../../plan/inclusion';
import { isDeclared } from '../../schema/declarations';
import type { Field, Schema } from '../../schema/model';
import { schemaOf, schemaOfInstance } from '../../schema/schema-of';
import { type Class, isObject, isThenable } from '../../values/objects';
import { graphqlFieldsOf } from '../internals/graphql';
import { hide, hideInError } from '../output/hiding';
import { settingsAt } from '../output/scope';
import type { Settings } from '../settings';
import { isLeftOut } from './result-plans';
import type { Path, Resolver, SchemaField } from './schema-types';

// GraphQL sends only what its schema has, so an undeclared property is no secret here. A hidden field is kept back
// where it is resolved, which leaves the object whole for the resolvers of its other fields.

const mayHide = new WeakMap<Schema, ReadonlyMap<string, Field>>();

function guardedFieldOf(schema: Schema | undefined, property: string): Field | undefined {
  if (!schema) return undefined;
  if (!mayHide.has(schema)) {
    const fields = schema.fields.filter((field) => field.options.writeOnly || groupsOf(field, 'output'));
    mayHide.set(schema, new Map(fields.map((field) => [field.property, field])));
  }
  return mayHide.get(schema)?.get(property);
}

/** The class's own field comes before one of an interface that it implements without extending it. */
function declaredFieldOf(owners: readonly Class[], property: string): Field | undefined {
  const schemas = owners.filter(isDeclared).map(schemaOf);
  const nearest = schemas.find(({ fields }) => fields.some((field) => field.property === property));
  return guardedFieldOf(nearest, property);
}

/**
 * A field is hidden by the classes of its GraphQL type and its interfaces, which are the `owners`, by that of the
 * object which it is read from, and by the plan of the result that this object is part of.
 */
export function hidingField(
  resolve: Resolver,
  { name }: SchemaField,
  owners: readonly Class[],
  settings: Settings,
): Resolver {
  const renamed = owners.flatMap(graphqlFieldsOf).find(({ schemaName }) => schemaName === name)?.name;
  // The other name may be that of a resolver's method, and no property at all.
  const properties = [...new Set([renamed ?? name, name])];
  const declared = properties.flatMap((property) => declaredFieldOf(owners, property) ?? []);
  const hides = (field: Field | undefined, path: Path): boolean =>
    field !== undefined &&
    (field.options.writeOnly === true ||
      !namesAny((settingsAt(path) ?? settings).options.groups, groupsOf(field, 'output')));
  return (source, values, context, info) => {
    const { path } = info;
    const schema = isObject(source) ? schemaOfInstance(source) : undefined;
    const isHidden =
      declared.some((field) => hides(field, path)) ||
      properties.some((property) => hides(guardedFieldOf(schema, property), path)) ||
      isLeftOut(path, properties, schema !== undefined);
    return isHidden ? null : resolve(source, values, context, info);
  };
}

export function hidingInScalar(resolve: Resolver, settings: Settings): Resolver {
  return (source, values, context, info) => {
    const hidden = (value: unknown): unknown => hide(value, settingsAt(info.path) ?? settings);
    const value = resolve(source, values, context, info);
    return isThenable(value) ? value.then(hidden) : hidden(value);
  };
}

/** GraphQL sends the `extensions` of an error, and the body of an `HttpException`. */
export function hidingInErrors(resolve: Resolver, settings: Settings): Resolver {
  return (source, values, context, info) => {
    const rethrow = (error: unknown): never => {
      throw hideInError(error, settingsAt(info.path) ?? settings);
    };
    try {
      const value = resolve(source, values, context, info);
      return isThenable(value) ? value.then(undefined, rethrow) : value;
    } catch (error) {
      return rethrow(error);
    }
  };
}
