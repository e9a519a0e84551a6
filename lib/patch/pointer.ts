import { isPlainObject } from '../values/objects';

/** The keys of an RFC 6901 pointer, or `undefined` if it is none. */
export function parsePointer(pointer: unknown): string[] | undefined {
  if (typeof pointer !== 'string' || /^[^/]|~(?![01])/.test(pointer)) return undefined;
  const keys = pointer.split('/').slice(1);
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function pointerBelow(pointer: string, key: string | number): string {
  return `${pointer}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

export function indexFrom(key: string): number | undefined {
  return /^(?:0|[1-9]\d*)$/.test(key) ? Number(key) : undefined;
}

/** Only what JSON has: neither a list's `length` nor anything inherited. */
export function memberOf(holder: unknown, key: string): unknown {
  if (Array.isArray(holder)) return indexFrom(key) === undefined ? undefined : holder[Number(key)];
  return isPlainObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

export function valueAt(root: unknown, keys: readonly string[]): unknown {
  return keys.reduce(memberOf, root);
}

export function startsWith(keys: readonly string[], start: readonly string[]): boolean {
  return start.length <= keys.length && start.every((key, index) => key === keys[index]);
}
