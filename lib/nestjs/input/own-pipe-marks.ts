import type { Class } from '../../values/objects';

/** A parameter of a class type that is left to a `MorphPipe` of its own. */
export interface OwnPipeMark {
  readonly type: Class;
  readonly reader: object;
}

const marks = new WeakMap<object, OwnPipeMark>();

/**
 * A type for the handler's metadata that tells the global pipe to stand back: the type is all that Nest tells a
 * pipe about the handler. To any other pipe it is an empty subclass.
 */
export function markedType(mark: OwnPipeMark): Class {
  class Marked extends mark.type {}
  Object.defineProperty(Marked, 'name', { value: mark.type.name });
  marks.set(Marked, mark);
  return Marked;
}

export function markOn(type: unknown): OwnPipeMark | undefined {
  return marks.get(type as object);
}
