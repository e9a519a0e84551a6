import type { Unwrapped } from '../schema/instance-types';

/** Shown by the compiler when a property cannot hold what its field gives. */
export interface PropertyTypeDoesNotMatch<FieldGives> {
  readonly '~fieldGives': FieldGives;
}

type Held<Property> = NonNullable<Awaited<Property>>;

/** False for a set of literals, every one of which the property must be able to hold. */
type IsOpen<Value> = [Value] extends [string | number]
  ? string extends Value
    ? true
    : number extends Value
      ? true
      : false
  : true;

/** A property may be wider than the field's type, or narrower: a union of literals, a brand, a variant. */
type CanHold<Holding, Value> = [Value] extends [Holding]
  ? true
  : [Holding, IsOpen<Value>] extends [Value, true]
    ? true
    : false;

type Fits<Property, Value> =
  CanHold<Held<Property>, Value> extends true
    ? unknown
    : CanHold<Held<Unwrapped<Property>>, Value> extends true
      ? unknown
      : unknown extends Property
        ? unknown
        : PropertyTypeDoesNotMatch<Value>;

/** A private property is not among the keys, and goes unchecked. So does a free-form one, whose type may be a parameter. */
type FitsKey<Target, Key, Value> = unknown extends Value
  ? unknown
  : Key extends keyof Target
    ? Fits<Target[Key], Value>
    : unknown;

type MemberContext<This, Property> =
  | ClassFieldDecoratorContext<This, Property>
  | ClassGetterDecoratorContext<This, Property>
  | ClassSetterDecoratorContext<This, Property>
  | ClassAccessorDecoratorContext<This, Property>;

/** Whether a property is always there after a cast, may be missing, or was declared `optional`. */
export type Presence = 'always' | 'maybe' | 'optional';

/** What `Field`, `ListOf`, `HasOne`, `HasMany` and `Aggregate` return: a decorator, and a value for `defineSchema`. */
export interface FieldDecorator<Value = unknown, Nullable = boolean, Present extends Presence = Presence> {
  <Target extends object, Key extends string>(
    target: Target & FitsKey<Target, Key, Value>,
    property: Key,
    descriptor?: PropertyDescriptor,
  ): void;
  <This, Property>(value: unknown, context: MemberContext<This, Property> & Fits<Property, Value>): void;
  /** For the compiler only. */
  readonly '~field': { readonly value: Value; readonly nullable: Nullable; readonly presence: Present };
}

/** What `Enforce()` returns: a decorator for a field or a class, and a value for `defineSchema`. */
export interface EnforceDecorator {
  (target: object, property?: string, descriptor?: PropertyDescriptor): void;
  (value: unknown, context: Exclude<DecoratorContext, ClassMethodDecoratorContext>): void;
  /** For the compiler only. */
  readonly '~enforce': true;
}

/** What a `FieldDecorator` says about its field, without the call signatures that make it hard to compare. */
export interface FieldMark<Value = unknown> {
  readonly '~field': { readonly value: Value; readonly nullable: unknown; readonly presence: Presence };
}

type EnforceMark = Pick<EnforceDecorator, '~enforce'>;

/** One field in `defineSchema`: a declaration, alone or in a list with `Enforce()`. */
export type FieldEntry<Value = unknown> =
  FieldMark<Value> | EnforceMark | readonly (FieldMark<Value> | EnforceMark)[];

type Marks<Entry> = Entry extends readonly (infer Item)[] ? Item : Entry;
type About<Entry> = Extract<Marks<Entry>, FieldMark>['~field'];
type EntryValue<Entry> = true extends About<Entry>['nullable']
  ? About<Entry>['value'] | null
  : About<Entry>['value'];
type IsSure<Entry, Sure> = [Extract<Marks<Entry>, EnforceMark>] extends [never]
  ? About<Entry>['presence'] extends Sure
    ? true
    : false
  : true;
type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] } & unknown;

/** The object that a record of field declarations describes. `Sure` says which properties are always there. */
export type ShapeOf<Entries, Sure extends Presence = 'always'> = Flatten<
  {
    -readonly [Key in keyof Entries as IsSure<Entries[Key], Sure> extends true ? Key : never]: EntryValue<
      Entries[Key]
    >;
  } & {
    -readonly [Key in keyof Entries as IsSure<Entries[Key], Sure> extends true ? never : Key]?: EntryValue<
      Entries[Key]
    >;
  }
>;
