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

/** Copies lists, plain objects, dates, sets and maps; other instances are kept. */
export function copyStructure(value: unknown, descend: (depth: number) => void, depth = 1): unknown {
  if (!isObject(value)) return value;
  if (isDate(value)) return new Date(value.getTime());
  descend(depth);
  const copy = (item: unknown): unknown => copyStructure(item, descend, depth + 1);
  if (Array.isArray(value)) return value.map(copy);
  if (isSet(value)) return new Set([...value].map(copy));
  if (isMap(value)) return new Map([...value].map(([key, item]) => [key, copy(item)]));
  if (!isPlainObject(value)) return value;
  const result: Dictionary = {};
  for (const key of Object.keys(value)) writeProperty(result, key, copy(value[key]));
  return result;
}
