import { type Class, type Dictionary, isObject, isPlainObject, lineageOf, tagOf } from '../values/objects';
import { common } from './nest';

// By name, since a test sandbox swaps these globals.
const BYTE_CLASSES = /^(?:Uint8Array|ArrayBuffer|Blob|Stream|ReadableStream)$/;

export function isBytesClass(target: Class): boolean {
  return lineageOf(target).some(
    (ancestor) =>
      BYTE_CLASSES.test(ancestor.name) &&
      (ancestor.name !== 'Stream' || 'pipe' in (ancestor.prototype as object)) &&
      (ancestor.name !== 'Blob' || 'arrayBuffer' in (ancestor.prototype as object)),
  );
}

/** Whether the value is a file, a stream or a buffer, which no parser makes from JSON or a form. */
export function isBytesOrStream(value: unknown): boolean {
  return isObject(value) && !Array.isArray(value) && (Symbol.asyncIterator in value || isBytes(value));
}

/** The same for what Nest sends as it is: not every async iterable, since one may give objects. */
export function isBytes(value: Dictionary): boolean {
  if (isPlainObject(value as unknown)) return false;
  return (
    ArrayBuffer.isView(value) ||
    value instanceof common.StreamableFile ||
    (typeof value.pipe === 'function' && typeof value.on === 'function') ||
    /^(?:ArrayBuffer|Blob|File|Response)$/.test(tagOf(value))
  );
}
