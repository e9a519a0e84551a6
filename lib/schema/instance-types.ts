import type { Class } from '../values/objects';

type AnyFunction = (...parameters: never[]) => unknown;

interface AnyBlob {
  readonly size: number;
  arrayBuffer(): Promise<unknown>;
}

/** What a path or a patch does not look into. A value that is written as text, such as a Decimal, is one. */
export type Leaf =
  | string
  | number
  | bigint
  | boolean
  | symbol
  | Date
  | Uint8Array
  | AnyBlob
  | { toJSON(): string }
  | AnyFunction
  | ReadonlySet<unknown>
  | ReadonlyMap<unknown, unknown>;

/** Wrap a relation's property type in this to keep an import cycle from throwing under `emitDecoratorMetadata`. */
export type Relation<Related> = Related;

/** What a property holds, out of a Promise or of an ORM's `Collection` or `Ref`. */
export type Unwrapped<Value> = unknown extends Value
  ? Value
  : Value extends PromiseLike<infer Held>
    ? Held
    : Value extends { getItems(...parameters: never[]): (infer Child)[]; isInitialized(): boolean }
      ? Child[]
      : Value extends { unwrap(): infer Child; isInitialized(): boolean }
        ? Child
        : Value;

/** An instance without its methods. */
export type DataOf<Instance> = {
  [
    Key in keyof Instance as unknown extends Instance[Key]
      ? Key
      : Instance[Key] extends AnyFunction
        ? never
        : Key
  ]: Instance[Key];
};

/** The names of an instance's properties, without its methods. */
export type DataKey<Instance> = keyof DataOf<Instance> & keyof Instance & string;

type PartialValue<Value> = Value extends Leaf
  ? Value
  : Value extends readonly (infer Element)[]
    ? PartialValue<Element>[]
    : Value extends object
      ? DeepPartial<Value>
      : Value;

/** An instance's data with every property optional, at any depth. */
export type DeepPartial<Instance> = {
  -readonly [Key in keyof DataOf<Instance>]?: PartialValue<Unwrapped<DataOf<Instance>[Key]>>;
};

/** A value as JSON holds it. `Also` is true if the value itself will do too. */
type JsonForm<Value, Also> = unknown extends Value
  ? Value
  : Value extends string | number | boolean | symbol | AnyBlob | null | undefined
    ? Value
    : Value extends bigint | Uint8Array | { toJSON(): string }
      ? string | (Also extends true ? Value : never)
      : Value extends ReadonlyMap<unknown, infer Member>
        ? Record<string, JsonForm<Member, Also>>
        : Value extends readonly (infer Element)[] | ReadonlySet<infer Element>
          ? JsonForm<Element, Also>[]
          : { -readonly [Key in keyof DataOf<Value>]: JsonForm<Unwrapped<DataOf<Value>[Key]>, Also> };

/** What a cast of a class reads, by property names: its data, with text allowed for dates and bigints. */
export type InputOf<Given> = JsonForm<Given extends Class<infer Instance> ? Instance : Given, true>;

/** What a dump writes, by property names. The compiler cannot see which fields are hidden. */
export type OutputOf<Given> = JsonForm<Given extends Class<infer Instance> ? Instance : Given, false>;

export type InstancesOf<Classes> = Classes extends readonly [Class<infer First>, ...infer Rest]
  ? DataOf<First> & InstancesOf<Rest>
  : unknown;

/** The instance behind a property that holds one or a list of them. */
export type ChildOf<Value> = Value extends Leaf | null | undefined
  ? never
  : Value extends readonly (infer Element)[]
    ? ChildOf<Element>
    : Value;

type Keys<Instance> = Instance extends unknown ? DataKey<Instance> : never;
type Step<Instance, Key> = Instance extends unknown
  ? Key extends keyof Instance
    ? ChildOf<Unwrapped<Instance[Key]>>
    : never
  : never;

/** The instance at the end of a dotted path of relations. */
export type ChildAt<Instance, Dotted extends string> = Dotted extends `${infer Head}.${infer Rest}`
  ? ChildAt<Step<Instance, Head>, Rest>
  : Step<Instance, Dotted>;

/** The path itself if it is right, else the right ones that start as it does. */
type Nearest<Instance, Dotted extends string> = Dotted extends `${infer Head}.${infer Rest}`
  ? [Step<Instance, Head>] extends [never]
    ? Keys<Instance>
    : `${Head}.${Nearest<Step<Instance, Head>, Rest>}`
  : Keys<Instance>;

/**
 * Checks one dotted property path against a class. It follows the text that was written instead of listing
 * every path, so recursive classes cost the compiler nothing.
 */
export type Path<Instance, Dotted extends string> = string extends Dotted
  ? string
  : [Keys<Instance>] extends [never]
    ? Dotted
    : Dotted extends Nearest<Instance, Dotted>
      ? Dotted
      : NoInfer<Nearest<Instance, Dotted>>;

/** A path that ends at a relation. */
export type RelationPath<Instance, Dotted extends string> = string extends Dotted
  ? string
  : [ChildAt<Instance, Dotted>] extends [never]
    ? NoInfer<Exclude<Nearest<Instance, Dotted>, Dotted>>
    : Dotted;
