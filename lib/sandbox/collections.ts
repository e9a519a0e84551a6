import { type Dictionary, isMap, isObject, isPlainObject, isSet, putProperty } from '../values/objects';

// Lists, sets and maps keep their contents where a proxy cannot stand in for them, so the sandbox copies them.

export type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || isSet(value) || isMap(value);
}

/** Everything that a collection refers to, in a fixed order. */
export function contentsOf(collection: Collection): unknown[] {
  return isMap(collection) ? [...collection].flat() : [...collection];
}

/** What a collection or an object stores. No getter runs. */
export function membersOf(holder: object): unknown[] {
  if (isCollection(holder)) return contentsOf(holder);
  return Object.values(Object.getOwnPropertyDescriptors(holder)).map(({ value }): unknown => value);
}

/** A collection or an object with the same members, of the built-in kind even if the original is reactive. */
export function shallowCopy(holder: object): object {
  if (Array.isArray(holder)) return [...(holder as unknown[])];
  if (isSet(holder)) return new Set(holder);
  if (isMap(holder)) return new Map(holder);
  const copy = Object.setPrototypeOf({ ...holder }, Object.getPrototypeOf(holder) as object | null) as object;
  if (isPlainObject(holder)) return copy;
  for (const [key, { value, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(holder)))
    if (!enumerable) putProperty(copy, key, value, false);
  return copy;
}

export function isStructure(value: unknown): value is object {
  return isCollection(value) || isPlainObject(value);
}

/** Replaces in place each member of a collection, or each value that an object stores. No setter runs. */
export function replaceMembers(
  holder: object,
  replace: (member: unknown, key?: string | symbol) => unknown,
): void {
  if (isSet(holder) || isMap(holder)) {
    const before = contentsOf(holder);
    const after = before.map((member) => replace(member));
    if (after.every((member, index) => Object.is(member, before[index]))) return;
    holder.clear();
    if (isSet(holder)) for (const member of after) holder.add(member);
    else for (let index = 0; index < after.length; index += 2) holder.set(after[index], after[index + 1]);
    return;
  }
  for (const key of Reflect.ownKeys(holder)) {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(holder, key) as Dictionary;
    const replacement = replace(value, Array.isArray(holder) ? undefined : key);
    if (!Object.is(replacement, value)) putProperty(holder, key, replacement, enumerable as boolean);
  }
}

/** Reads that are answered by the source, so that a look at one member does not cost a copy of all. */
function lookUp(source: Collection, key: string | symbol, guard: (member: unknown) => unknown): unknown {
  if (Array.isArray(source))
    return key in Array.prototype && key !== 'length'
      ? Reflect.get(Array.prototype, key)
      : guard(Reflect.get(source, key));
  if (key === 'size') return source.size;
  return key === Symbol.toStringTag ? (isMap(source) ? 'Map' : 'Set') : undefined;
}

/** What stands for a collection in a sandbox. */
export interface CollectionGuard {
  readonly guard: Collection;
  /** The copy that takes the writes, once there has been a need for one. */
  copy(): Collection | undefined;
}

export function guardCollection(source: Collection, guard: (member: unknown) => unknown): CollectionGuard {
  const copy = (Array.isArray(source) ? [] : isMap(source) ? new Map() : new Set()) as Collection;
  let isFilled = false;
  const filled = (): Collection => {
    if (isFilled) return copy;
    isFilled = true;
    if (isMap(source))
      for (const [key, member] of source) (copy as typeof source).set(guard(key), guard(member));
    else if (isSet(source)) for (const member of source) (copy as typeof source).add(guard(member));
    else for (const member of source) (copy as typeof source).push(guard(member));
    return copy;
  };
  const method = (name: 'get' | 'has') => (key: unknown) =>
    isFilled || isObject(key)
      ? (filled() as Map<unknown, unknown>)[name](key)
      : guard((source as Map<unknown, unknown>)[name](key));
  const get = (_: Collection, key: string | symbol): unknown => {
    if (Array.isArray(source)) return isFilled ? Reflect.get(copy, key) : lookUp(source, key, guard);
    if (key === 'has' || (key === 'get' && isMap(source))) return method(key);
    const value: unknown = (isFilled ? undefined : lookUp(source, key, guard)) ?? Reflect.get(filled(), key);
    return typeof value === 'function' && key !== 'constructor' ? value.bind(copy) : value;
  };
  return {
    copy: () => (isFilled ? copy : undefined),
    guard: new Proxy(copy, {
      get,
      has: (_, key) => key in (isFilled ? copy : source),
      set: (_, key, value) => Reflect.set(filled(), key, value),
      defineProperty: (_, key, descriptor) => Reflect.defineProperty(filled(), key, descriptor),
      deleteProperty: (_, key) => Reflect.deleteProperty(filled(), key),
      ownKeys: () => Reflect.ownKeys(filled()),
      getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(filled(), key),
    }),
  };
}
