import { groupsOf, namesAny } from '../../plan/inclusion';
import { isDeclared } from '../../schema/declarations';
import type { Field, Schema } from '../../schema/model';
import { schemaOf, schemaOfInstance } from '../../schema/schema-of';
import { type Class, isObject, isThenable, tagOf } from '../../values/objects';
import { graphqlFieldsOf } from '../internals/graphql';
import { hide, hideInError } from '../output/hiding';
import { settingsOf } from '../output/scope';
import type { Settings } from '../settings';
import { type GraphqlType, namedType, type Path, type Resolver, type SchemaField } from './schema-types';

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

/** Those of the nearest resolver above that has a `MorphInterceptor`. */
function settingsAt(path: Path | undefined, otherwise: Settings): Settings {
  return path ? (settingsOf(path) ?? settingsAt(path.prev, otherwise)) : otherwise;
}

/** A field is hidden by the class of its GraphQL type, and by that of the object which it is read from. */
export function hidingField(
  resolve: Resolver,
  { name }: SchemaField,
  owner: Class | undefined,
  settings: Settings,
): Resolver {
  const property =
    (owner && graphqlFieldsOf(owner).find(({ schemaName }) => schemaName === name)?.name) ?? name;
  const declared = guardedFieldOf(owner && isDeclared(owner) ? schemaOf(owner) : undefined, property);
  const hides = (field: Field | undefined, path: Path): boolean =>
    field !== undefined &&
    (field.options.writeOnly === true ||
      !namesAny(settingsAt(path, settings).options.groups, groupsOf(field, 'output')));
  return (source, values, context, info) => {
    const held = isObject(source) ? guardedFieldOf(schemaOfInstance(source), property) : undefined;
    return hides(declared, info.path) || hides(held, info.path)
      ? null
      : resolve(source, values, context, info);
  };
}

const BUILT_IN_SCALARS = new Set(['Int', 'Float', 'String', 'Boolean', 'ID', 'DateTime']);

/** Whether a value of this type may be sent whole, as one of a JSON scalar is. */
export function isCustomScalar(type: GraphqlType): boolean {
  const named = namedType(type);
  return tagOf(named) === 'GraphQLScalarType' && !BUILT_IN_SCALARS.has(named.name as string);
}

export function hidingInScalar(resolve: Resolver, settings: Settings): Resolver {
  return (source, values, context, info) => {
    const hidden = (value: unknown): unknown => hide(value, settingsAt(info.path, settings));
    const value = resolve(source, values, context, info);
    return isThenable(value) ? value.then(hidden) : hidden(value);
  };
}

/** GraphQL sends the `extensions` of an error, and the body of an `HttpException`. */
export function hidingInErrors(resolve: Resolver, settings: Settings): Resolver {
  return (source, values, context, info) => {
    const rethrow = (error: unknown): never => {
      throw hideInError(error, settingsAt(info.path, settings));
    };
    try {
      const value = resolve(source, values, context, info);
      return isThenable(value) ? value.then(undefined, rethrow) : value;
    } catch (error) {
      return rethrow(error);
    }
  };
}
