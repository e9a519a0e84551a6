// Without it, the compiler's emitted types are thrown away and `@Field()` cannot see them.
import 'reflect-metadata';
import { throwSchemaError } from '../issues/schema-errors';
import { type Class, lineageOf, unwrappedClass } from '../values/objects';
import { foreign, shared } from '../values/package-copies';
import type { Aggregation, Check, FieldKind } from './model';
import type { AnyOptions, SchemaOptions } from './options';

// Without this symbol, tsc gives standard decorators no metadata object. swc and esbuild fall back on the same one.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

export interface FieldDeclaration {
  readonly kind: FieldKind;
  readonly type: unknown;
  readonly options: AnyOptions;
  readonly aggregation?: Aggregation;
  readonly rest?: true;
}

/** Where a derived class takes its fields from. */
export interface Derivation {
  readonly sources: readonly Class[];
  readonly partial: boolean;
  /** The children of the patch stay whole. */
  readonly shallow?: boolean;
  readonly keeps: (property: string) => boolean;
  /** Another library made the class, and put copies of the sources' class-validator decorators on it. */
  readonly hasCopiedConstraints?: true;
  /** Throws if the derivation itself is wrong. */
  readonly check?: () => void;
}

/** What was written on one class, unchecked. */
export class Declarations {
  readonly fields: [property: string, declaration: FieldDeclaration][] = [];
  readonly checks: Omit<Check, 'owner' | 'partial'>[] = [];
  readonly enforced: string[] = [];
  enforcesAll = false;
  options: SchemaOptions = {};
  derivation: Derivation | undefined;
  plain = false;
  /** A schema was resolved from these, and would not see a change. */
  sealed = false;
}

/** Keyed by class, or by the metadata object that stands for it under standard decorators. */
const store = shared('declarations', new WeakMap<object, Declarations>());

function refuseOtherCopy(target: Class, metadata: object | false): void {
  const declares = (other: unknown): boolean =>
    [target, metadata].some((key) => (other as Set<unknown>).has(key));
  if (foreign('declarations').some(declares))
    throwSchemaError(
      `${target.name} was declared with another version of class-morph: there are two copies in this process, and they do not fit. Install one version; "npm ls class-morph" shows who asks for each.`,
    );
}

export function declarationsOf(given: Class): Declarations | undefined {
  const target = unwrappedClass(given);
  const metadata = Object.hasOwn(target, METADATA) && (target as unknown as Record<symbol, object>)[METADATA];
  const found = (metadata ? store.get(metadata) : undefined) ?? store.get(target);
  if (foreign('declarations').length > 0) refuseOtherCopy(target, metadata);
  return found;
}

/** The record to write to, for a class or for a standard decorator's metadata object. */
export function declare(holder: object): Declarations {
  const known = typeof holder === 'function' ? declarationsOf(holder as Class) : store.get(holder);
  if (known?.sealed)
    throwSchemaError(
      `${(holder as Class).name} is in use already. Declare all of a class before its first use.`,
    );
  const declarations = known ?? new Declarations();
  store.set(typeof holder === 'function' ? unwrappedClass(holder as Class) : holder, declarations);
  return declarations;
}

export function isDeclared(target: Class): boolean {
  return lineageOf(target).some((ancestor) => declarationsOf(ancestor) !== undefined);
}
