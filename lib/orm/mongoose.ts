import { isBareKey } from '../changeset/child-index';
import type { OrmAdapter } from '../schema/orm-adapter';
import { type Dictionary, isNothing, isObject, readProperty, toList } from '../values/objects';
import { memberChanges } from './members';

// The parts of Mongoose that are used, written out so that it need not be installed.

interface SchemaType {
  readonly instance?: string;
  getEmbeddedSchemaType?(): SchemaType | undefined;
}

interface Document {
  readonly $isSubdocument?: boolean;
  /** Its inner state. Only `clone` looks into it. */
  readonly $__: { populated?: Record<string, { value: unknown }>; ownerDocument?: unknown };
  readonly schema: { readonly paths: object; path(name: string): SchemaType | undefined };
  $clone(): Document;
  $getAllSubdocs(): Document[];
  /** These two came with Mongoose 8.5. */
  $createModifiedPathsSnapshot?(): unknown;
  $restoreModifiedPathsSnapshot?(snapshot: unknown): void;
  isSelected(path: string): boolean;
  markModified(path: string): void;
}

interface TrackedArray extends Array<unknown> {
  pull(...items: unknown[]): void;
}

/** A nested path passes for a document, but answers for the paths of the one that it is in. */
function isDocument(value: object): value is Document {
  return typeof (value as Dictionary).$clone === 'function' && !(value as Dictionary).$__isNested;
}

/** A relation that is not populated holds ids. */
function isId(child: unknown): boolean {
  return !isNothing(child) && !(isObject(child) && isDocument(child)) && isBareKey(child);
}

function isPartlySelected(child: unknown): boolean {
  if (!isObject(child) || !isDocument(child) || !child.$isSubdocument) return false;
  return Object.keys(child.schema.paths).some((path) => !child.isSelected(path));
}

/** Mongoose sees no change inside such a value, nor inside the items of a list of them. */
function isMixed({ schema }: Document, property: string): boolean {
  const type = schema.path(property);
  return [type, type?.getEmbeddedSchemaType?.()].some((each) => each?.instance === 'Mixed');
}

function isTracked(value: unknown): value is TrackedArray {
  return Array.isArray(value) && typeof (value as TrackedArray).pull === 'function';
}

/** Mongoose turns these calls into `$push` and `$pull`, and an assignment would replace each subdocument by a copy. */
function fill(array: TrackedArray, children: readonly unknown[]): void {
  const { removed, added, keepsOrder } = memberChanges([...array], children);
  // `pull` takes every item that equals the one it is given, so it needs ids, and each of them once.
  const canPull =
    removed.every((child) => !isObject(child) || child._id) && new Set(array).size === array.length;
  if (keepsOrder && removed.length === 0) array.push(...added);
  else if (keepsOrder && added.length === 0 && canPull) array.pull(...removed);
  else array.splice(0, array.length, ...children);
}

/**
 * `$clone` loses the model that each path was populated from, without which its array takes no new document. And it
 * makes a plain object of the owner that a subdocument remembers, so that no field of the subdocument can be set.
 */
function clone(original: Document): Document {
  const copy = original.$clone();
  const [originals, copies] = [original, copy].map((document) => [document, ...document.$getAllSubdocs()]);
  originals.forEach(({ $__: { populated } }, index) => {
    delete copies[index].$__.ownerDocument;
    const own = copies[index].$__.populated ?? {};
    for (const [path, state] of Object.entries(populated ?? {}))
      own[path] = { ...state, value: own[path]?.value };
  });
  return copy;
}

const ADAPTER: OrmAdapter = {
  key: '_id',

  isLoaded({ owner, property, many, updating }) {
    if (!isDocument(owner)) return true;
    const children = toList(readProperty(owner, property));
    // Mongoose saves a changed array whole, and would lose the fields that were not selected.
    return (
      owner.isSelected(property) &&
      !children.some(isId) &&
      !(many && updating && isPartlySelected(children[0]))
    );
  },

  read({ owner, property }) {
    const held = readProperty(owner, property);
    return isTracked(held) ? [...held] : held;
  },

  write({ owner, property }, value) {
    const held = readProperty(owner, property);
    const mixed = isDocument(owner) && isMixed(owner, property);
    if (isTracked(held) && Array.isArray(value) && !mixed) fill(held, value);
    else (owner as Dictionary)[property] = value;
    if (mixed) owner.markModified(property);
  },

  clone: (entity) => (isDocument(entity) ? clone(entity) : undefined),

  remember(entity) {
    if (!isDocument(entity)) return undefined;
    const snapshot = entity.$createModifiedPathsSnapshot?.();
    return () => entity.$restoreModifiedPathsSnapshot?.(snapshot);
  },
};

/**
 * For Mongoose's documents and their arrays. `_id` is the key of a class that declares none.
 * @example Morph.update(document, body, { schema: OrderFields, orm: mongooseAdapter() })
 */
export function mongooseAdapter(): OrmAdapter {
  return ADAPTER;
}
