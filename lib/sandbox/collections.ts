import { type Dictionary, isMap, isPlainObject, isSet, putProperty } from '../values/objects';

// Lists, sets and maps keep their contents where a proxy cannot stand in for them, so the sandbox copies them.

export type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || isSet(value) || isMap(value);
}

/** Everything that a collection refers to, in a fixed order. */
export function contentsOf(collection: Collection): unknown[] {
  return isMap(collection) ? [...collection].flat() : [...collection];
}

/** A collection or plain object with the same members, of the built-in kind even if the original is reactive. */
export function shallowCopy(holder: object): object {
  if (Array.isArray(holder)) return [...(holder as unknown[])];
  if (isSet(holder)) return new Set(holder);
  if (isMap(holder)) return new Map(holder);
  return Object.setPrototypeOf({ ...holder }, Object.getPrototypeOf(holder) as object | null) as object;
}

export function isStructure(value: unknown): value is object {
  return isCollection(value) || isPlainObject(value);
}

/** Replaces in place each member of a collection, or each value that an object stores. No setter runs. */
export function replaceMembers(holder: object, replace: (member: unknown) => unknown): void {
  if (isSet(holder) || isMap(holder)) {
    const before = contentsOf(holder);
    const after = before.map(replace);
    if (after.every((member, index) => Object.is(member, before[index]))) return;
    holder.clear();
    if (isSet(holder)) for (const member of after) holder.add(member);
    else for (let index = 0; index < after.length; index += 2) holder.set(after[index], after[index + 1]);
    return;
  }
  for (const key of Reflect.ownKeys(holder)) {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(holder, key) as Dictionary;
    const replacement = replace(value);
    if (!Object.is(replacement, value)) putProperty(holder, key, replacement, enumerable as boolean);
  }
}
