import type { OrmAdapter, OrmRelation } from '../schema/orm-adapter';
import { type Dictionary, isObject, readProperty, toList } from '../values/objects';
import { memberChanges } from './members';

// The parts of MikroORM that are used, written out so that it need not be installed.

interface Collection {
  isInitialized(fully?: boolean): boolean;
  getItems(): unknown[];
  add(items: readonly unknown[]): void;
  remove(items: readonly unknown[]): void;
  set(items: readonly unknown[]): void;
  addWithoutPropagation(item: unknown): void;
  removeWithoutPropagation(item: unknown): void;
}

interface Reference {
  unwrap(): unknown;
}

interface Property {
  readonly ref?: boolean;
  readonly kind: string;
  readonly lazy?: boolean;
  readonly orphanRemoval?: boolean;
  readonly mappedBy?: string;
}

/** What `wrap(entity, true)` gives, which cannot be called without loading MikroORM. */
interface Helper {
  readonly __meta: { readonly properties: Readonly<Record<string, Property | undefined>> };
  readonly __loadedProperties: ReadonlySet<string>;
  /** The options of the query that found the entity. */
  readonly __serializationContext: { readonly fields?: unknown; readonly exclude?: unknown };
  isInitialized(): boolean;
  isManaged(): boolean;
  toReference(): Reference;
}

function helperOf(entity: unknown): Helper | undefined {
  return isObject(entity) ? (entity.__helper as Helper | undefined) : undefined;
}

function metadataOf({ owner, property }: OrmRelation): Property | undefined {
  return helperOf(owner)?.__meta.properties[property];
}

function isCollection(value: unknown): value is Collection {
  return isObject(value) && typeof value.getItems === 'function' && typeof value.isInitialized === 'function';
}

function isReference(value: unknown): value is Reference {
  return isObject(value) && typeof value.unwrap === 'function' && typeof value.isInitialized === 'function';
}

function read({ owner, property }: OrmRelation): unknown {
  const held = readProperty(owner, property);
  if (isCollection(held)) return held.isInitialized() ? held.getItems() : undefined;
  return isReference(held) ? held.unwrap() : held;
}

function asHeld(relation: OrmRelation, child: unknown): unknown {
  const wantsReference =
    metadataOf(relation)?.ref || isReference(readProperty(relation.owner, relation.property));
  return wantsReference ? (helperOf(child)?.toReference() ?? child) : child;
}

function fill(collection: Collection, children: readonly unknown[], metadata: Property | undefined): void {
  const { removed, added, keepsOrder } = memberChanges(collection.getItems(), children);
  if (removed.length > 0) collection.remove(removed);
  if (added.length > 0) collection.add(added);
  if (keepsOrder) return;
  // `set` removes every child before it adds them again, which a child that needs its parent refuses.
  if (metadata?.kind !== '1:m' || metadata.orphanRemoval) return collection.set(children);
  for (const child of children) collection.removeWithoutPropagation(child);
  for (const child of children) collection.addWithoutPropagation(child);
}

/** Under `useDefineForClassFields` a new child has no accessor of MikroORM's yet, which would put its parent in a `Ref`. */
function wrapParent(child: unknown, parent: object, { mappedBy: property }: Property): void {
  if (property === undefined || !isObject(child) || child[property] !== parent) return;
  const held = asHeld({ owner: child, property, many: false, hasKey: undefined }, parent);
  if (held !== parent) child[property] = held;
}

/** Whether a property is `undefined` because the query passed over it. In a row that was just inserted, it has no value. */
function wasLeftOut(relation: OrmRelation): boolean {
  const [helper, metadata] = [helperOf(relation.owner), metadataOf(relation)];
  if (!helper?.isManaged()) return false;
  if (relation.many && metadata?.kind !== 'embedded') return true;
  if (!metadata || helper.__loadedProperties.has(relation.property)) return false;
  const { fields, exclude } = helper.__serializationContext;
  return !!(metadata.lazy || fields || exclude);
}

const ADAPTER: OrmAdapter = {
  read,

  isLoaded(relation) {
    const held = readProperty(relation.owner, relation.property);
    if (isCollection(held)) return held.isInitialized(true);
    if (held === undefined) return !wasLeftOut(relation);
    // A child that is not populated is an instance with nothing but its key, in a `Ref` or by itself.
    return toList(read(relation)).every((child) => helperOf(child)?.isInitialized() ?? true);
  },

  write(relation, value) {
    const { owner, property } = relation;
    const held = readProperty(owner, property);
    if (!isCollection(held)) {
      (owner as Dictionary)[property] = asHeld(relation, value ?? null);
      return;
    }
    const [children, metadata] = [toList(value ?? undefined), metadataOf(relation)];
    fill(held, children, metadata);
    if (metadata) for (const child of children) wrapParent(child, owner, metadata);
  },

  wrap(relation, value, copy) {
    const held = readProperty(relation.owner, relation.property);
    if (!isCollection(held)) return asHeld(relation, value);
    // Unlike `add`, the constructor tells the children nothing.
    const Like = held.constructor as new (owner: object, items: readonly unknown[]) => Collection;
    return new Like(copy, toList(value ?? undefined));
  },
};

/**
 * For MikroORM's entities. A `Collection` and a `Ref` are read and changed through their own methods.
 * @example const morph = Morph.with({ orm: mikroOrmAdapter() });
 */
export function mikroOrmAdapter(): OrmAdapter {
  return ADAPTER;
}
