import { throwSchemaError } from '../../issues/schema-errors';
import { isObject } from '../../values/objects';
import { sideTable } from '../../values/side-table';
import type { Settings } from '../settings';
import type { Target } from './target';

// Nest runs a global pipe before a parameter's own, and tells neither about the other. So each MorphPipe
// leaves a note on the value that it returns.

export interface Note {
  /** What the pipe was given. */
  readonly raw: unknown;
  readonly settings: Settings;
  /** What the value was cast to, if it was. */
  readonly target?: Target;
}

const notes = sideTable<Note>();

export function withNote(value: unknown, note: Note): unknown {
  if (isObject(value)) notes.set(value, note);
  return value;
}

export function noteOn(value: unknown): Note | undefined {
  return isObject(value) ? notes.get(value) : undefined;
}

const TRAPS = [
  'get',
  'set',
  'has',
  'ownKeys',
  'getOwnPropertyDescriptor',
  'defineProperty',
  'deleteProperty',
  'getPrototypeOf',
];

/** Stands in for input that nobody has checked. A later MorphPipe can open it; any other use throws. */
export function seal(note: Note, message: string): unknown {
  // Every `await` asks for `then`.
  const trap = (_: object, key: unknown): undefined =>
    key === 'then' ? undefined : throwSchemaError(message);
  // A list, since `Array.isArray` cannot be trapped: whoever expects one then goes on to use it, and learns why not.
  return withNote(new Proxy([], Object.fromEntries(TRAPS.map((name) => [name, trap]))), note);
}
