import { classOf, isDate, isObject } from '../values/objects';
import { contentsOf, isCollection } from './collections';
import { assignsToItself, hasPrivateState } from './source-text';

// A setter often computes with something that its object holds: a price, a pattern, a URL. Such a value leads
// nowhere else, so its methods may run in the sandbox.

/** A built-in value keeps its state where a proxy cannot stand in for it, so the sandbox works on a copy. */
export function copyOfBuiltIn(value: object): object | undefined {
  if (isDate(value)) return new Date(value.getTime());
  if (value instanceof RegExp) return new RegExp(value);
  if (value instanceof URL) return new URL(value.href);
  if (value instanceof URLSearchParams) return new URLSearchParams(value);
  return value instanceof Uint8Array ? Uint8Array.prototype.slice.call(value) : undefined;
}

/** Whether a copy of a built-in value no longer equals it. */
export function hasDiverged(source: object, copy: object): boolean {
  const contents = (value: object): unknown => (isDate(value) ? value.getTime() : `${value as URL}`);
  return !Object.is(contents(source), contents(copy));
}

/** A formatter or a Temporal value, which has no way to change. */
export function isImmutableBuiltIn(value: object): boolean {
  return /^\[object (?:Intl|Temporal)\./.test(Object.prototype.toString.call(value));
}

/** An instance with nothing but private state, which only its constructor sets. No guard could stand in for it. */
export function isImmutableInstance(value: object): boolean {
  const target = classOf(value);
  if (!target || !hasPrivateState(target) || copyOfBuiltIn(value)) return false;
  return (Object.keys(value).length === 0 || Object.isFrozen(value)) && !assignsToItself(target);
}

/** More objects than any value is made of. */
const MOST_PARTS = 200;

/**
 * Whether an object is nothing but data, as a Decimal is. One that holds a function may have a listener or a
 * connection behind it, and one that leads to an entity may be an ORM's.
 */
export function isSelfContained(root: object, isEntity: (object: object) => boolean): boolean {
  const parts = new Set([root]);
  for (const part of parts) {
    if (parts.size > MOST_PARTS || isEntity(part)) return false;
    if (copyOfBuiltIn(part) || isImmutableBuiltIn(part)) continue;
    const target = classOf(part);
    if (target && hasPrivateState(target)) return false;
    for (const member of isCollection(part) ? contentsOf(part) : storedIn(part)) {
      if (typeof member === 'function') return false;
      if (isObject(member)) parts.add(member);
    }
  }
  return true;
}

/** What an object stores, with the getter in place of a value that only a getter gives. */
function storedIn(object: object): unknown[] {
  return Reflect.ownKeys(object)
    .filter((key) => key !== 'constructor')
    .map((key): unknown => {
      const descriptor = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      return descriptor.get ?? descriptor.value;
    });
}
