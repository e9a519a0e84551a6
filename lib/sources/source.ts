import type { IssueParams, PathSegment } from '../issues/issue';
import type { Run } from '../issues/run';
import type { Field, Schema } from '../schema/model';

export type KeyPath = readonly string[];

/** A field as one plan sees it. */
export interface Site {
  readonly schema: Schema;
  readonly field: Field;
  /** Its input name and then its aliases, with naming and `prefix` applied. */
  readonly names: readonly KeyPath[];
  /** What the flat relations above it put before its name. */
  readonly prefix: string;
  /** False for a field that the plan neither reads nor writes. */
  readonly included: boolean;
}

/** Finds one field's raw value in a record of the source. */
export interface Locator {
  /**
   * The raw value, or `undefined` for absent and `null` for empty. A `Problem`, alone or as an item of a
   * list, is reported as it is.
   */
  find(record: unknown, run: Run): unknown;
  /** The path of an issue about this field. */
  pathIn(record: unknown, run: Run): readonly PathSegment[];
  /** Set when `find` is exactly `record[key]`, which generated code then does itself. */
  readonly key?: string;
  /** Set when that holds for a plain object only. */
  readonly plainKey?: string;
  /** Added to the params of the field's issues. */
  readonly params?: IssueParams;
}

/**
 * A format only finds values. Types, presence, rules and issues are the plan's. A source is one lasting object,
 * since plans are cached by it; what belongs to one file travels in the records.
 */
export interface Source {
  /**
   * `object`: records are objects with keys that can be listed. `accessor`: records are anything.
   * In both, an instance of a declared class is read by property. `format`: records are the format's own.
   */
  readonly kind: 'object' | 'accessor' | 'format';
  /** Called once for each field of each plan. Throws `MorphSchemaError` if the format cannot hold the field. */
  locate(site: Site): Locator;
  /** The whole prefix under which a `@HasOne` is read from its parent's record, or undefined if it has its own. */
  prefixOf(site: Site): string | undefined;
  /** The format cannot tell a missing value from an empty one, so a flat relation that is all empty is empty. */
  readonly blanksAreMissing?: boolean;
  /** Issue paths are property names, so a flat relation or an aggregate adds its own like any other field. */
  readonly pathsByProperty?: boolean;
  /** Reads a key that no field declares. */
  readKey?(record: unknown, key: string, run: Run): unknown;
}
