import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Changeset } from '../changeset/changeset-types';
import type { Issue, Result } from '../issues/issue';
import type { SchemaDescription } from '../output/describe';
import type { DeepPartial, InputOf, OutputOf } from '../schema/instance-types';
import type { TextInput } from '../sources/text';
import type { JsonSchema } from '../types/contract';
import type { Class } from '../values/objects';
import type {
  CastOptions,
  DumpOptions,
  FilterOptions,
  JsonOptions,
  JsonSchemaOptions,
  MorphOptions,
  UpdateOptions,
} from './options';

// The signatures are in one file so that these helpers need no export. A library's declarations would else name
// them by a path that the package does not offer.

/** A class, or a class in brackets for a list of its instances. */
type Target = Class | readonly [Class];

/** The instances of a target's class. */
type Each<Given> = Given extends readonly [Class<infer Instance>]
  ? Instance
  : Given extends Class<infer Instance>
    ? Instance
    : never;

/** A list of values if the target is one. */
type Like<Given, Value> = Given extends readonly unknown[] ? Value[] : Value;

type Made<Given> = Like<Given, Each<Given>>;

type Written = Record<string, unknown>;

/** What `Morph.standard` returns: a Standard Schema and a Standard JSON Schema. */
export interface MorphStandardSchema<Output, Input = unknown> {
  readonly '~standard': StandardSchemaV1.Props<Input, Output> & StandardJSONSchemaV1.Props<Input, Output>;
}

/** The verbs. Each is checked against its signature where it is written, in `verbs/`. */
export interface Verbs {
  /**
   * Makes an instance from outside data, or with `[Class]` a list of them.
   * @throws MorphError with every issue, if the data is bad.
   */
  cast<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Made<Given>;
  /** `cast` with a result instead of a throw. */
  tryCast<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Result<Made<Given>>;
  /** `cast`, waiting for async rules. */
  castAsync<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Promise<Made<Given>>;
  /** `tryCast`, waiting for async rules. */
  tryCastAsync<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: CastOptions<Each<Given>, Dotted>,
  ): Promise<Result<Made<Given>>>;
  /** Builds an instance from values under property names. A missing enforced field and an unknown key are issues. */
  create<Instance extends object>(
    this: void,
    target: Class<Instance>,
    values: NoInfer<DeepPartial<Instance>>,
    options?: MorphOptions,
  ): Instance;

  /** Parses JSON text or bytes and casts it. Bad JSON is a `malformed` issue. */
  fromJson<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    json: TextInput,
    options?: JsonOptions<Each<Given>, Dotted>,
  ): Made<Given>;

  /** The issues of an existing instance, at any depth. Nothing is coerced or changed. */
  validate<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: UpdateOptions<Instance, Dotted>,
  ): Issue[];
  /** `validate`, waiting for async rules. */
  validateAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Issue[]>;

  /**
   * Changes an instance in place, all or nothing. What is absent from the data stays as it is.
   * @throws MorphError with every issue, if the data is bad.
   */
  update<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Instance;
  /** `update` with a result instead of a throw. */
  tryUpdate<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Result<Instance>;
  /** `update`, waiting for async rules. It then assigns only its own changes. */
  updateAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Instance>;
  /** `tryUpdate`, waiting for async rules. */
  tryUpdateAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Result<Instance>>;
  /** `update` on a copy. The original stays as it was, and children that did not change are shared. */
  merge<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Instance;
  /** `merge` with a result instead of a throw. */
  tryMerge<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Result<Instance>;
  /** `merge`, waiting for async rules. */
  mergeAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Instance>;
  /** `tryMerge`, waiting for async rules. */
  tryMergeAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Promise<Result<Instance>>;

  /** Stages data for a new instance of a class, to be validated further and then applied. */
  changeset<Instance extends object, const Dotted extends string = never>(
    this: void,
    target: Class<Instance>,
    data: unknown,
    options?: CastOptions<Instance, Dotted>,
  ): Changeset<Instance>;
  /** Stages an update of an instance, to be validated further and then applied. */
  changeset<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance & { readonly prototype?: undefined },
    data: unknown,
    options?: UpdateOptions<Instance, Dotted>,
  ): Changeset<Instance>;

  /** A plain object of just the fields that `cast` would read, under the keys they came with. Nothing is cast. */
  filter<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: FilterOptions<Each<Given>, Dotted>,
  ): Like<Given, Written>;
  /** `filter` through every relation. A relation of the wrong shape is dropped. */
  deepFilter<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: FilterOptions<Each<Given>, Dotted>,
  ): Like<Given, Written>;

  /** A list of instances as plain objects under property names, with values as they are. */
  toPlain<Instance extends object, const Dotted extends string = never>(
    this: void,
    instances: readonly Instance[],
    options?: DumpOptions<Instance, Dotted>,
  ): Written[];
  /** An instance as a plain object under property names, with values as they are. */
  toPlain<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: DumpOptions<Instance, Dotted>,
  ): Written;
  /** A list of instances as JSON-ready objects under input names: the inverse of `cast`. */
  dump<Instance extends object, const Dotted extends string = never>(
    this: void,
    instances: readonly Instance[],
    options?: DumpOptions<Instance, Dotted>,
  ): Written[];
  /** An instance as a JSON-ready object under input names: the inverse of `cast`. */
  dump<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: DumpOptions<Instance, Dotted>,
  ): Written;
  /** `dump` of a list, after waiting for each async `compute` and `serialize`. */
  dumpAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instances: readonly Instance[],
    options?: DumpOptions<Instance, Dotted>,
  ): Promise<Written[]>;
  /** `dump`, after waiting for each async `compute` and `serialize`. */
  dumpAsync<Instance extends object, const Dotted extends string = never>(
    this: void,
    instance: Instance,
    options?: DumpOptions<Instance, Dotted>,
  ): Promise<Written>;

  /** A class's resolved fields, as read-only data. */
  describe(this: void, target: Class): SchemaDescription;
  /** The JSON Schema of what `cast` reads in its canonical form, or of what `dump` writes. */
  jsonSchema<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    options?: JsonSchemaOptions<Each<Given>, Dotted>,
  ): JsonSchema;

  /** A Standard Schema that casts, and whose input is typed: by property names, or by the second type argument. */
  standard<
    const Given extends Target,
    Input = Like<Given, InputOf<Each<Given>>>,
    const Dotted extends string = string,
  >(
    this: void,
    target: Given,
    options: CastOptions<Each<Given>, Dotted> & { io: 'input' },
  ): MorphStandardSchema<Made<Given>, NoInfer<Input>>;
  /** A Standard Schema that dumps, for tRPC's `.output()`. The second type argument names the type of the dump. */
  standard<
    const Given extends Target,
    Output = Like<Given, OutputOf<Each<Given>>>,
    const Dotted extends string = string,
  >(
    this: void,
    target: Given,
    options: CastOptions<Each<Given>, Dotted> & { io: 'output' },
  ): MorphStandardSchema<NoInfer<Output>, Like<Given, DeepPartial<Each<Given>>>>;
  /** The class as a Standard Schema and Standard JSON Schema, for tRPC, Hono, Nest and form libraries. */
  standard<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    options?: CastOptions<Each<Given>, Dotted>,
  ): MorphStandardSchema<Made<Given>>;
}
