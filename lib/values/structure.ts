import { type Dictionary, isDate, isMap, isObject, isPlainObject, isSet, writeProperty } from './objects';

/** Past this depth values count as different, which ends cycles and costs at most one needless assignment. */
export const DEEPEST_COMPARISON = 512;

function comparableForm(value: object): unknown {
  if (isDate(value)) return value.getTime();
  if (isSet(value) || isMap(value)) return [...value];
  const { toJSON } = value as Dictionary;
  return typeof toJSON === 'function' ? toJSON.call(value) : undefined;
}

/** Equality by content. An instance that may hide state equals only itself, unless it has `toJSON`. */
export function sameStructure(left: unknown, right: unknown, depth = 0): boolean {
  if (left === right || Object.is(left, right)) return true;
  if (!isObject(left) || !isObject(right) || depth > DEEPEST_COMPARISON) return false;
  if (Array.isArray(left) || Array.isArray(right)) {
    if (!Array.isArray(left) || !Array.isArray(right) || left.length !== right.length) return false;
    return left.every((item, index) => sameStructure(item, right[index], depth + 1));
  }
  if (isPlainObject(left) && isPlainObject(right)) {
    const keys = Object.keys(left);
    if (keys.length !== Object.keys(right).length) return false;
    return keys.every((key) => Object.hasOwn(right, key) && sameStructure(left[key], right[key], depth + 1));
  }
  if (left.constructor?.name !== right.constructor?.name) return false;
  const form = comparableForm(left);
  return form !== undefined && sameStructure(form, comparableForm(right), depth + 1);
}

/** Text that is the same for values of the same structure, so they can be found without a search. */
export function structureFingerprint(value: unknown, seen = new Set<unknown>()): string {
  const visit = (item: unknown, depth: number): string | undefined => {
    if (!isObject(item)) return String(item);
    if (seen.has(item) || depth > DEEPEST_COMPARISON) return undefined;
    if (!Array.isArray(item) && !isPlainObject(item)) return visit(comparableForm(item), depth + 1);
    seen.add(item);
    let text = '';
    for (const key of Object.keys(item).sort()) {
      const part = visit((item as Dictionary)[key], depth + 1);
      if (part === undefined) return undefined;
      text += `${key}:${part},`;
    }
    seen.delete(item);
    return `{${text}}`;
  };
  return visit(value, 0) ?? '';
}

export const TOO_DEEP_TO_COPY = Symbol('too deep to copy');

/** Copies lists, plain objects, dates, sets and maps to a depth of `levels`; other instances are kept. */
export function copyStructure(value: unknown, levels: number): unknown {
  let exceeded = false;
  const copy = (item: unknown, left: number): unknown => {
    if (!isObject(item) || exceeded) return item;
    if (isDate(item)) return new Date(item.getTime());
    if ((exceeded = left <= 0)) return item;
    const inner = (member: unknown): unknown => copy(member, left - 1);
    if (Array.isArray(item)) return item.map(inner);
    if (isSet(item)) return new Set([...item].map(inner));
    if (isMap(item)) return new Map([...item].map(([key, member]) => [key, inner(member)]));
    if (!isPlainObject(item)) return item;
    const result: Dictionary = {};
    for (const key of Object.keys(item)) writeProperty(result, key, inner(item[key]));
    return result;
  };
  const copied = copy(value, levels);
  return exceeded ? TOO_DEEP_TO_COPY : copied;
}

/** A copy of lists, maps and plain objects; the value itself if it contains a cycle. */
export function detached(value: unknown): unknown {
  const copy = copyStructure(value, DEEPEST_COMPARISON);
  return copy === TOO_DEEP_TO_COPY ? value : copy;
}

/** Whether two values are the same object, or lists of the same objects in the same order. */
export function sameMembers(left: unknown, right: unknown): boolean {
  if (!Array.isArray(left) || !Array.isArray(right)) return left === right;
  return left.length === right.length && left.every((member, index) => member === right[index]);
}
