import type { OrmAdapter, OrmRelation } from '../schema/orm-adapter';
import { isTypedAsPromise } from '../schema/relations';
import {
  descriptorOf,
  type Dictionary,
  isNothing,
  isPlainObject,
  isThenable,
  readProperty,
} from '../values/objects';
import { emptyEmbedded, isColumn } from './typeorm-metadata';

/** A class that declares no key may still be an entity, and to take a stored one for new would delete its children. */
function isStored({ owner, hasKey }: OrmRelation): boolean {
  return hasKey ?? ('id' in owner ? !isNothing(owner.id) : !isPlainObject(owner));
}

/** To read a lazy relation is to query it, so it is known by its getter where that can be done. */
function isLazy({ owner, property }: OrmRelation): boolean {
  const { get, set } = descriptorOf(owner, property) ?? {};
  // TypeORM defines the accessor on the class, and again on each entity that it loads.
  const isDefinedTwice =
    Object.hasOwn(owner, property) && descriptorOf(Object.getPrototypeOf(owner), property)?.get;
  if (get && set && (isDefinedTwice || isTypedAsPromise(owner, property))) return true;
  return isThenable(readProperty(owner, property));
}

const ADAPTER: OrmAdapter = {
  clearsWithNull: true,

  isLoaded(relation) {
    const { owner, property, column } = relation;
    if (column && !isColumn(owner, property)) return true;
    return !isLazy(relation) && !(readProperty(owner, property) === undefined && isStored(relation));
  },

  load({ owner, property }) {
    const held = readProperty(owner, property);
    return isThenable(held) ? held : undefined;
  },

  write({ owner, property }, value) {
    // TypeORM takes `undefined` for "no change".
    const stored = value ?? emptyEmbedded(owner, property) ?? null;
    // Its setter for a lazy relation takes the rows at once, where a promise would reach it only later.
    const holdsPromise = isThenable(descriptorOf(owner, property)?.value);
    (owner as Dictionary)[property] = holdsPromise ? Promise.resolve(stored) : stored;
  },

  wrap(relation, value) {
    if (isLazy(relation)) return Promise.resolve(value);
    return value ?? emptyEmbedded(relation.owner, relation.property) ?? value;
  },
};

/**
 * For TypeORM's entities. A relation that is `undefined` in a stored entity is not loaded, and an `Async` verb loads a
 * lazy relation that its input names.
 * @example const morph = Morph.with({ orm: typeormAdapter() });
 */
export function typeormAdapter(): OrmAdapter {
  return ADAPTER;
}
