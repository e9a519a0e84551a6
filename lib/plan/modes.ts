/** What kind of record a plan reads. Every difference between the verbs that read is a column here. */
export interface RecordMode {
  /** Values are found under property names and count as cast: no `parse`, `format`, prefix or aggregate. */
  readonly byProperty: boolean;
  /** Issue paths use property names, not input names. */
  readonly pathsByProperty: boolean;
  readonly transforms: boolean;
  /** The program, not a client, gave the values, so `readOnly` does not apply. */
  readonly readsReadOnly: boolean;
  /** Overrules the `unknownKeys` option. */
  readonly unknownKeys?: 'strip' | 'error';
  /** Nothing is coerced or built; the record itself is judged. */
  readonly inspects?: boolean;
  /** Values are copied even where the type would share them. */
  readonly copies?: boolean;
  /** `only`, `except` and `groups` do not apply. */
  readonly readsAll?: boolean;
  /** The source has nothing but text, as a form or a query does. */
  readonly holdsText?: boolean;
  /** Nothing is coerced at any depth, whatever the options say. A union tries its members so first. */
  readonly exact?: boolean;
  /** A schema has named and typed the input already: properties are read first, and `null` is a value. */
  readonly followsSchema?: boolean;
  /** The mode for a record that turns out to be an instance of a declared class, if it is another. */
  readonly instances?: RecordMode;
}

const HELD = { byProperty: true, pathsByProperty: false, unknownKeys: 'strip' } as const;

export const INSTANCE: RecordMode = { ...HELD, transforms: true, readsReadOnly: false };

/** An instance inside a container of a patch, which has just been through its transforms. */
export const FRESH: RecordMode = { ...INSTANCE, transforms: false };

export const INPUT: RecordMode = {
  byProperty: false,
  pathsByProperty: false,
  transforms: true,
  readsReadOnly: false,
  instances: INSTANCE,
};

/** A form, a query or a path. */
export const TEXT: RecordMode = { ...INPUT, holdsText: true };

/** The arguments of a GraphQL field. */
export const ARGUMENTS: RecordMode = { ...INPUT, followsSchema: true };

/** A value that a changeset is given by `put`. */
export const TRUSTED: RecordMode = { ...HELD, transforms: false, readsReadOnly: true, readsAll: true };

export const DEFAULT: RecordMode = { ...TRUSTED, copies: true };

export const CREATE: RecordMode = {
  byProperty: true,
  pathsByProperty: true,
  transforms: true,
  readsReadOnly: true,
  unknownKeys: 'error',
  instances: { ...TRUSTED, pathsByProperty: true },
};

export const VALIDATE: RecordMode = { ...HELD, transforms: false, readsReadOnly: true, inspects: true };

const exactModes = new WeakMap<RecordMode, RecordMode>();

/** Always the same object for one mode, since plans are found by it. */
export function withoutCoercion(mode: RecordMode): RecordMode {
  if (!mode.exact && !exactModes.has(mode)) exactModes.set(mode, { ...mode, exact: true });
  return exactModes.get(mode) ?? mode;
}
