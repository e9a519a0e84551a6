import type * as TS from 'typescript';
import type { Classes, SourceClass } from '../source/classes';
import { ts } from '../typescript';

export type Kind = 'string' | 'number' | 'boolean' | 'bigint' | 'Date';

/** What a TypeScript type says about a value, null and undefined aside. */
export interface Shape {
  readonly type: TS.Type;
  /** The scalars that it may be. */
  readonly kinds: readonly Kind[];
  /** It is nothing but those. */
  readonly isScalar: boolean;
  /** It is `any` or `unknown`, or cannot be found. */
  readonly isOpen: boolean;
  readonly hasNull: boolean;
  readonly element: Shape | undefined;
  readonly instanceOf: SourceClass | undefined;
}

function kindOf(type: TS.Type): Kind | undefined {
  const { TypeFlags } = ts;
  if (type.isIntersection()) return type.types.map(kindOf).find(Boolean);
  if (type.flags & TypeFlags.StringLike) return 'string';
  if (type.flags & TypeFlags.NumberLike) return 'number';
  if (type.flags & TypeFlags.BooleanLike) return 'boolean';
  if (type.flags & TypeFlags.BigIntLike) return 'bigint';
  return type.getSymbol()?.name === 'Date' ? 'Date' : undefined;
}

/** A list may hold itself. */
const MOST_LEVELS = 3;

export function shapeOf(declared: TS.Type, checker: TS.TypeChecker, classes: Classes, level = 0): Shape {
  const { TypeFlags } = ts;
  const isOpen = (declared.flags & (TypeFlags.Any | TypeFlags.Unknown)) !== 0;
  const type = isOpen ? declared : checker.getNonNullableType(declared);
  const kinds = (type.isUnion() ? type.types : [type]).map(kindOf);
  const isList = /^(?:Readonly)?Array$/.test(type.getSymbol()?.name ?? '') && level < MOST_LEVELS;
  return {
    type,
    kinds: [...new Set(kinds.filter((kind) => kind !== undefined))],
    isScalar: !kinds.includes(undefined),
    isOpen,
    hasNull: declared.isUnion() && declared.types.some(({ flags }) => flags & TypeFlags.Null),
    element: isList
      ? shapeOf(checker.getTypeArguments(type as TS.TypeReference)[0], checker, classes, level + 1)
      : undefined,
    instanceOf: classes.ofType(type),
  };
}
