import { throwSchemaError } from '../../issues/schema-errors';
import type { Class } from '../../values/objects';

// class-validator is reached through its global store and never imported: loading it takes longer than
// loading everything else, and a program that uses its decorators has loaded it already.

export interface ValidationArguments {
  readonly targetName: string;
  readonly property: string;
  readonly object: object;
  readonly value: unknown;
  readonly constraints: readonly unknown[] | undefined;
}

export interface Entry {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly constraintCls?: Class;
  readonly constraints?: readonly unknown[];
  readonly message?: string | ((details: ValidationArguments) => string);
  readonly groups?: readonly string[];
  readonly always?: boolean;
  readonly each?: boolean;
  readonly context?: unknown;
  readonly validateIf?: (object: object, value: unknown) => boolean;
  /** Ours: it comes from the `constraints` option, and so belongs to one declaration. */
  readonly isOption?: true;
  /** Ours: a patch has inherited it, so it judges a value but demands none. */
  readonly inPatch?: true;
}

export interface ConstraintInstance {
  validate(value: unknown, details: ValidationArguments): unknown;
  defaultMessage?(details: ValidationArguments): string;
}

export interface Implementation {
  readonly name?: string;
  readonly async?: boolean;
  readonly target: new () => ConstraintInstance;
  readonly instance: ConstraintInstance;
}

interface Store {
  readonly validationMetadatas: Map<unknown, Entry[]>;
  getTargetValidatorConstraints(constraint: unknown): Implementation[];
}

function store(): Store | undefined {
  return (globalThis as { classValidatorMetadataStorage?: Store }).classValidatorMetadataStorage;
}

/** The entries on this very class, in the order they were written. The store's own look-up hides a parent's. */
export function ownEntries(target: Class): Entry[] {
  const all = store()?.validationMetadatas;
  if (Array.isArray(all)) throwSchemaError('class-validator is older than 0.14. Upgrade it.');
  // Decorators are applied from the bottom up.
  return [...(all?.get(target) ?? [])].reverse();
}

/** Has class-validator find these entries on a class too. They are in the order of `ownEntries`. */
export function addEntries(target: Class, entries: readonly Entry[]): void {
  const all = store()?.validationMetadatas;
  all?.set(target, [
    ...(all.get(target) ?? []),
    ...entries.toReversed().map((entry) => ({ ...entry, target })),
  ]);
}

/** class-validator drops what a property inherits if the class has an entry of that type for it. All rules are of one type. */
export function isOverridden(entry: Entry, own: readonly Entry[]): boolean {
  return (
    !entry.isOption &&
    !own.includes(entry) &&
    own.some(({ type, propertyName }) => type === entry.type && propertyName === entry.propertyName)
  );
}

/** The entries that decorators given as values would make. */
export function entriesOf(
  decorators: readonly ((prototype: object, property: string) => void)[],
  property: string,
): Entry[] {
  class Holder {}
  return decorators.flatMap((decorate) => {
    decorate(Holder.prototype, property);
    const entries = ownEntries(Holder);
    store()?.validationMetadatas.delete(Holder);
    return entries.length > 0
      ? entries.map((entry) => ({ ...entry, isOption: true as const }))
      : throwSchemaError('"constraints" takes class-validator decorators, called: [IsEmail()].');
  });
}

export function implementationsOf(entry: Entry): Implementation[] {
  const found = store()?.getTargetValidatorConstraints(entry.constraintCls) ?? [];
  if (found.length > 0) return found;
  // class-validator passes such a rule without running it.
  return throwSchemaError(
    entry.constraintCls
      ? `the constraint ${entry.constraintCls.name} is not registered. Add @ValidatorConstraint() to it.`
      : 'a constraint class is undefined, which an import cycle can cause. Move it to a file of its own.',
  );
}
