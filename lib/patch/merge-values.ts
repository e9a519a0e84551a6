import { type Dictionary, isPlainObject, writeProperty } from '../values/objects';
import { memberOf } from './pointer';

/** RFC 7396 on plain values. What is deeper than `levels` stays as it was sent, for its type to refuse. */
export function mergeValues(base: unknown, patch: unknown, levels: number): unknown {
  if (!isPlainObject(patch) || levels <= 0) return patch;
  const merged: Dictionary = isPlainObject(base) ? { ...base } : {};
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete merged[key];
    else if (value !== undefined)
      writeProperty(merged, key, mergeValues(memberOf(merged, key), value, levels - 1));
  }
  return merged;
}

/** Whether some of `base` is still there after the merge. */
export function keepsSome(base: unknown, patch: unknown): boolean {
  if (!isPlainObject(base) || !isPlainObject(patch)) return false;
  return Object.entries(base).some(([key, value]) => {
    const sent = memberOf(patch, key);
    return sent === undefined || keepsSome(value, sent);
  });
}
