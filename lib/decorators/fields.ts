import { throwSchemaError } from '../issues/schema-errors';
import type { FieldDeclaration } from '../schema/declarations';
import type { FieldKind } from '../schema/model';
import type { AnyOptions, FieldOptions, HasManyOptions, HasOneOptions, ListOptions } from '../schema/options';
import { redact } from '../schema/redact';
import { EMITTED_TYPE } from '../schema/resolve-field';
import { isStandardSchema } from '../types/standard-schema';
import type { ElementType, FieldType, ValueOf } from '../types/type-input';
import { type Class, isPlainObject } from '../values/objects';
import type { FieldDecorator } from './decorator-types';
import { siteOf } from './site';

const NAMES: Readonly<Record<FieldKind, string>> = {
  field: 'Field',
  listOf: 'ListOf',
  hasOne: 'HasOne',
  hasMany: 'HasMany',
  aggregate: 'Aggregate',
};

/** When each decorator was made that was then applied out of turn. Every toolchain makes them in source order. */
const early = new WeakMap<FieldDeclaration, number>();
let made = 0;

/** Only records. Everything is checked at first use, when the class has a name and its imports have loaded. */
export function fieldDecorator(declaration: FieldDeclaration): never {
  const serial = made++;
  const decorate = (...parameters: unknown[]): void => {
    const name = NAMES[declaration.kind];
    const { declarations, member, isMethod, comesEarly, withPrototype } = siteOf(name, parameters);
    if (member === undefined || isMethod)
      throwSchemaError(`@${name} is on ${member ?? 'a class'}. Put it on a property or an accessor.`);
    const { fields } = declarations;
    const follower = comesEarly ? -1 : fields.findIndex(([, other]) => (early.get(other) ?? -1) > serial);
    fields.splice(follower < 0 ? fields.length : follower, 0, [member, declaration]);
    if (comesEarly) early.set(declaration, serial);
    if (declaration.options?.redact) withPrototype((prototype) => redact(prototype, member));
  };
  return decorate as never;
}

/** Lets the compiler see the three options that decide a property's type in `defineSchema`. */
export interface Shaping<Optional, Nullable, Default> {
  optional?: Optional;
  nullable?: Nullable;
  default?: Default;
}

export type PresenceOf<Optional, Default, Otherwise = 'maybe'> = [Default] extends [undefined]
  ? true extends Optional
    ? 'optional'
    : Otherwise
  : 'always';

/**
 * Declares one value.
 * @example \@Field('integer', { min: 1 }) quantity!: number;
 */
export function Field<
  Input extends FieldType,
  Optional extends boolean = false,
  Nullable extends boolean = false,
  const Default = undefined,
>(
  type: Input,
  options?: FieldOptions<ValueOf<Input>> & Shaping<Optional, Nullable, Default>,
): FieldDecorator<ValueOf<Input>, NoInfer<Nullable>, NoInfer<PresenceOf<Optional, Default>>>;
/** Declares one value of the type that `emitDecoratorMetadata` emitted. Naming the type works everywhere. */
export function Field(options?: FieldOptions): FieldDecorator;
export function Field(first?: unknown, second?: unknown): FieldDecorator {
  const typeless = arguments.length === 0 || (arguments.length === 1 && isOptions(first));
  const options = ((typeless ? first : second) ?? {}) as AnyOptions;
  return fieldDecorator({ kind: 'field', type: typeless ? EMITTED_TYPE : first, options });
}

function isOptions(value: unknown): boolean {
  return isPlainObject(value) && !isStandardSchema(value);
}

/**
 * Declares a list of values. Casting and rule options apply to each element.
 * @example \@ListOf('string', { maxLength: 20, maxItems: 5 }) tags!: string[];
 */
export function ListOf<
  Element extends ElementType,
  Optional extends boolean = false,
  Nullable extends boolean = false,
  Default = undefined,
>(
  type: Element,
  options?: ListOptions<ValueOf<Element>> & Shaping<Optional, Nullable, Default>,
): FieldDecorator<ValueOf<Element>[], NoInfer<Nullable>, NoInfer<PresenceOf<Optional, Default, 'always'>>> {
  return fieldDecorator({ kind: 'listOf', type, options: (options ?? {}) as AnyOptions });
}

/**
 * Declares a nested instance.
 * @example \@HasOne(() => Address) shipTo?: Address;
 */
export function HasOne<
  Child extends object,
  Optional extends boolean = false,
  Nullable extends boolean = false,
  Default = undefined,
>(
  target: () => Class<Child>,
  options?: HasOneOptions<NoInfer<Child>> & Shaping<Optional, Nullable, Default>,
): FieldDecorator<Child, NoInfer<Nullable>, NoInfer<PresenceOf<Optional, Default>>> {
  return fieldDecorator({ kind: 'hasOne', type: target, options: (options ?? {}) as AnyOptions });
}

/**
 * Declares a list of nested instances. An update matches them by key.
 * @example \@HasMany(() => Line) lines!: Line[];
 */
export function HasMany<
  Child extends object,
  Optional extends boolean = false,
  Nullable extends boolean = false,
  Default = undefined,
>(
  target: () => Class<Child>,
  options?: HasManyOptions<NoInfer<Child>> & Shaping<Optional, Nullable, Default>,
): FieldDecorator<Child[], NoInfer<Nullable>, NoInfer<PresenceOf<Optional, Default, 'always'>>> {
  return fieldDecorator({ kind: 'hasMany', type: target, options: (options ?? {}) as AnyOptions });
}

/** Another name for `Field`, for a file that GraphQL's compiler plugin reads: it rewrites any decorator named `Field`. */
export const MorphField = Field;
