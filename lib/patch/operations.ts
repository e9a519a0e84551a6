import { Problem } from '../issues/problem';
import { isPlainObject } from '../values/objects';
import { memberOf, parsePointer, startsWith } from './pointer';

/** One operation of an RFC 6902 patch. */
export type PatchOperation =
  | { op: 'add' | 'replace' | 'test'; path: string; value: unknown }
  | { op: 'remove'; path: string }
  | { op: 'move' | 'copy'; from: string; path: string };

/** An operation of the right shape, with its pointers as keys. */
export interface Operation {
  readonly op: PatchOperation['op'];
  readonly path: readonly string[];
  readonly from: readonly string[];
  readonly value: unknown;
}

const NAMES: readonly unknown[] = ['add', 'remove', 'replace', 'move', 'copy', 'test'];

function malformed(message: string): Problem {
  return new Problem('malformed', message);
}

export function readOperation(raw: unknown): Operation | Problem {
  if (!isPlainObject(raw)) return malformed('must be an object');
  if (!NAMES.includes(memberOf(raw, 'op'))) return malformed(`must have an "op" among ${NAMES.join(', ')}`);
  const op = raw.op as Operation['op'];
  const path = parsePointer(memberOf(raw, 'path'));
  const from = op === 'move' || op === 'copy' ? parsePointer(memberOf(raw, 'from')) : [];
  const value = memberOf(raw, 'value');
  if (!path) return malformed('must have a JSON Pointer as its "path"');
  if (!from) return malformed('must have a JSON Pointer as its "from"');
  if (value === undefined && (op === 'add' || op === 'replace' || op === 'test'))
    return malformed('must have a "value"');
  if (op === 'move' && path.length > from.length && startsWith(path, from))
    return malformed('must not move a value into itself');
  if (op === 'remove' && path.length === 0) return malformed('must not remove the whole document');
  return { op, path, from, value };
}
