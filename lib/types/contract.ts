import type { Code } from '../codegen/code';
import type { Problem } from '../issues/problem';
import type { Class } from '../values/objects';
import type { Equality } from '../values/value-index';
import type { Container } from './containers';

/** A JSON Schema document or fragment. */
export type JsonSchema = Record<string, unknown>;

/** The field options that belong to a type. */
export interface TypeOptions {
  readonly format?: string | readonly string[];
  readonly trueValues?: readonly string[];
  readonly falseValues?: readonly string[];
  readonly timeZone?: string;
}

export interface CastSettings extends TypeOptions {
  readonly coerce: boolean;
  /** The value has been through this type already: it comes from an instance, not from outside. */
  readonly held: boolean;
}

/** Returns the value or a `Problem`. `depth` is that of the object which holds the value. */
export type Cast = (raw: unknown, depth: number, maxDepth: number) => unknown;

export type Primitive = 'string' | 'integer' | 'number' | 'boolean';

export type Holding = 'string' | 'number' | 'bigint' | 'boolean' | 'Date' | 'object';

interface Nullable {
  /** It came through `nullable()`. */
  readonly nullable?: boolean;
}

/** A union or a tuple. To most of the library it is one value, which an update replaces whole. */
export interface Composition {
  readonly kind: 'anyOf' | 'tupleOf';
  readonly parts: readonly Type[];
}

/** All that the rest of the library knows about a type. */
export interface ScalarType extends Equality, Nullable {
  readonly kind: 'scalar';
  readonly name: string;
  /** What the property holds, where that is one of a few known things. Rules use it to see if they fit. */
  readonly holds?: Holding;
  /** Whether the value is an object that a database driver gives in place of that, and which is as good. */
  alsoHolds?(value: unknown): boolean;
  /** Blank text is a value, not an empty one. */
  readonly keepsBlank?: boolean;
  /** The cast depends on nothing but its first argument and runs no user code, so it may be tried twice. */
  readonly pure: boolean;
  /** The cast may return a promise. */
  readonly waits?: boolean;
  readonly options?: readonly (keyof TypeOptions)[];
  /** Set for a type that is read and written by its parts, and so has no cast of its own. */
  readonly composition?: Composition;
  /** As an element it takes `null` without `nullable()`: always, or if its cast does. */
  readonly takesNull?: 'always' | 'maybe';
  /** The values of a `oneOf`. */
  readonly members?: readonly unknown[];
  /** What a value of the wrong kind is told. */
  readonly problem: Problem;
  caster(settings: CastSettings): Cast;
  /** An expression that is true only for values which the cast would return unchanged. */
  guard?(value: Code): Code;
  /** The same for a value that an instance holds, where that is not the form in which it comes. */
  heldGuard?(value: Code): Code;
  /** The cast returns every value of this kind unchanged. */
  readonly primitive?: Primitive;
  /** Makes a value JSON-ready, or returns a `Problem`. Without it, primitives are written as they are. */
  dumper?(options: TypeOptions): (value: unknown) => unknown;
  /** A value that shares nothing with this one, for a type whose values are instances. */
  copy?(value: unknown): unknown;
  /** Present on the types that take `min` and `max`. */
  compare?(left: unknown, right: unknown): number;
  jsonSchema(options: TypeOptions, io: 'input' | 'output'): JsonSchema;
}

export interface ContainerType extends Nullable {
  readonly kind: 'container';
  readonly name: string;
  readonly container: Container;
  readonly element: Type;
}

export interface ClassType extends Nullable {
  readonly kind: 'class';
  readonly name: string;
  readonly target: () => Class;
}

export type Type = ScalarType | ContainerType | ClassType;

type ScalarDefinition = Omit<ScalarType, 'kind' | 'pure' | keyof Equality> & Partial<ScalarType>;

/** Fills in what most types share: a pure cast, and equality by fingerprint. */
export function scalar(definition: ScalarDefinition): ScalarType {
  const { fingerprint } = definition;
  return {
    kind: 'scalar',
    pure: true,
    fingerprint: (value) => value,
    equals: fingerprint
      ? (left, right) => fingerprint(left) === fingerprint(right)
      : (left, right) => left === right,
    ...definition,
  };
}

/** Orders numbers, bigints, dates and ISO text. */
export function compareNatively(left: unknown, right: unknown): number {
  if ((left as number) < (right as number)) return -1;
  return (left as number) > (right as number) ? 1 : 0;
}

export function leafOf(type: Type): ScalarType | ClassType {
  return type.kind === 'container' ? leafOf(type.element) : type;
}

/** Reads a value into the form that a property holds, for a type whose cast runs none of the user's code. */
export function heldCaster(type: Type, timeZone?: string): Cast | undefined {
  return type.kind === 'scalar' && type.pure
    ? type.caster({ coerce: true, held: true, timeZone })
    : undefined;
}
