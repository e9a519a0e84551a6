import type { Dictionary } from '../../values/objects';

// The few parts of graphql-js's types that are used, written out so that the package is not needed.

export interface Path {
  readonly prev: Path | undefined;
}

export interface Info {
  readonly fieldName: string;
  readonly path: Path;
}

export type Resolver = (source: unknown, values: Dictionary, context: unknown, info: Info) => unknown;

/** A named type, or a list or non-null wrapper around `ofType`. */
export interface GraphqlType {
  readonly name?: string;
  readonly ofType?: GraphqlType;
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
