import { type Dictionary, tagOf } from '../../values/objects';

// The few parts of graphql-js's types that are used, written out so that the package is not needed.

export interface Path {
  readonly prev: Path | undefined;
  readonly key: string | number;
}

export interface Info {
  readonly fieldName: string;
  readonly path: Path;
  readonly returnType: GraphqlType;
}

export type Resolver = (source: unknown, values: Dictionary, context: unknown, info: Info) => unknown;

/** A named type, or a list or non-null wrapper around `ofType`. */
export interface GraphqlType {
  readonly name?: string;
  readonly ofType?: GraphqlType;
  getInterfaces?(): readonly GraphqlType[];
  getFields?(): Record<string, SchemaField>;
}

export interface SchemaField {
  readonly name: string;
  readonly type: GraphqlType;
  readonly args: readonly { readonly name: string; readonly type: GraphqlType }[];
  resolve?: Resolver;
  subscribe?: Resolver;
}

export interface GraphqlSchema {
  getTypeMap(): Record<string, GraphqlType>;
}

export function namedType(type: GraphqlType): GraphqlType {
  return type.ofType ? namedType(type.ofType) : type;
}

const BUILT_IN_SCALARS = new Set(['Int', 'Float', 'String', 'Boolean', 'ID', 'DateTime']);

/** Whether a value of this type may be sent whole, as one of a JSON scalar is. */
export function isCustomScalar(type: GraphqlType): boolean {
  const named = namedType(type);
  return tagOf(named) === 'GraphQLScalarType' && !BUILT_IN_SCALARS.has(named.name as string);
}
