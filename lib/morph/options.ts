import type { Messages } from '../issues/issue';
import type { Path } from '../schema/instance-types';
import type { Accessor, Coerce, Naming, UnknownKeys } from '../schema/options';
import type { OrmAdapter } from '../schema/orm-adapter';
import type { Class } from '../values/objects';

/** The options that every verb takes, and `Morph.with` too. A call's wins over `@Schema`, which wins over `Morph.with`. */
export interface MorphOptions {
  /** With `'error'`, an input key that no field reads is an `unknown_key` issue. The default is `'strip'`. */
  unknownKeys?: UnknownKeys;
  /** With `false`, integers, numbers, booleans, `oneOf` and lists must be in their JSON form. `'text'` asks that of all but a form or a query. */
  coerce?: Coerce;
  /** The rules of each field end at the first that fails. */
  stopAtFirst?: boolean;
  /** Maps property names to input names. */
  naming?: Naming;
  /** The zone of a datetime that has no offset, and of a Date's day, for the fields that name none. */
  timeZone?: string;
  /** Includes the fields and checks of these groups. */
  groups?: readonly string[];
  /** Handed to `parse`, `transform`, `validate` and `@Check` methods. */
  context?: unknown;
  /** Reads from a source that is not a plain object. */
  accessor?: Accessor;
  /** Reads and writes the relations of an ORM's entities. See `class-morph/orm`. */
  orm?: OrmAdapter;
  /** Rewords or translates each issue. */
  messages?: Messages;
  /** How deeply objects may nest before the call stops with `too_deep`. The default is 128. */
  maxDepth?: number;
  /** How many issues are gathered before the call stops with `too_many_issues`. The default is 100. */
  maxIssues?: number;
  /** With `false`, no code is generated and `Function` is never called. */
  jit?: boolean;
}

/** The options of a call on one class. */
export interface CastOptions<Instance = unknown, Dotted extends string = string> extends MorphOptions {
  /** Just these dotted property paths. A bare relation means its whole subtree. */
  only?: readonly Path<Required<Instance>, Dotted>[];
  /** All but these dotted property paths. */
  except?: readonly Path<Required<Instance>, Dotted>[];
}

/** The options of `Morph.fromJson`. */
export interface JsonOptions<Instance = unknown, Dotted extends string = string> extends CastOptions<
  Instance,
  Dotted
> {
  /** The encoding of bytes that are neither UTF-8 nor UTF-16. */
  encoding?: string;
}

/** The options of the verbs that start from an existing object. */
export interface UpdateOptions<Instance = unknown, Dotted extends string = string> extends CastOptions<
  Instance,
  Dotted
> {
  /** Uses this class's declarations instead of those of the object's own class. */
  schema?: Class;
}

/** The options of `Morph.dump` and `Morph.toPlain`. */
export interface DumpOptions<Instance = unknown, Dotted extends string = string> extends UpdateOptions<
  Instance,
  Dotted
> {
  /** Leaves out key fields, at every depth. */
  excludeId?: boolean;
  /** Leaves out `createdAt`, `insertedAt` and `updatedAt`, at every depth. */
  excludeTimestamps?: boolean;
}

/** The options of `Morph.filter` and `Morph.deepFilter`. */
export interface FilterOptions<Instance = unknown, Dotted extends string = string> extends CastOptions<
  Instance,
  Dotted
> {
  /** With `false`, `@HasOne` and `@HasMany` fields are dropped. */
  relations?: boolean;
  /** With `'output'`, `readOnly` fields are kept and `writeOnly` ones dropped instead. */
  io?: 'input' | 'output';
}

/** The options of `Morph.jsonSchema`. */
export interface JsonSchemaOptions<Instance = unknown, Dotted extends string = string> extends CastOptions<
  Instance,
  Dotted
> {
  /** `'input'`, the default, describes what `cast` reads; `'output'` what `dump` writes. */
  io?: 'input' | 'output';
  /** The dialect. The default is `'draft-2020-12'`. */
  target?: 'draft-2020-12' | 'draft-07' | 'openapi-3.0';
}
