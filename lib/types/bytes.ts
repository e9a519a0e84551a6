import { js } from '../codegen/code';
import { wrongType } from '../issues/problem';
import { tagOf } from '../values/objects';
import { BASE64_PATTERN, fromBase64, toBase64 } from './base64';
import { scalar, type ScalarType } from './contract';

const NOT_BYTES = wrongType('bytes', 'bytes or base64 text');

/** A Buffer is one too. */
function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && tagOf(value) === 'Uint8Array';
}

/** A copy, as of a Date: the caller may fill its buffer again, and a small Buffer is a view of a shared pool. */
function copyBytes(raw: unknown): unknown {
  return isBytes(raw) ? new Uint8Array(raw) : NOT_BYTES;
}

function castBytes(raw: unknown): unknown {
  if (typeof raw === 'string') return fromBase64(raw) ?? NOT_BYTES;
  return copyBytes(tagOf(raw) === 'ArrayBuffer' ? new Uint8Array(raw as ArrayBuffer) : raw);
}

/** Also takes base64 text, which a plain row may hold. */
function dumpBytes(value: unknown): unknown {
  const bytes = isBytes(value) ? value : castBytes(value);
  return isBytes(bytes) ? toBase64(bytes) : NOT_BYTES;
}

function sameBytes(left: unknown, right: unknown): boolean {
  if (!isBytes(left) || !isBytes(right)) return left === right;
  return left.length === right.length && left.every((byte, index) => byte === right[index]);
}

export const bytesType: ScalarType = scalar({
  name: 'bytes',
  holds: 'object',
  // No bytes are written as '', which must read back.
  keepsBlank: true,
  problem: NOT_BYTES,
  caster: () => castBytes,
  heldGuard: (value) => js`${isBytes}(${value})`,
  dumper: () => dumpBytes,
  equals: sameBytes,
  fingerprint: (value) => (isBytes(value) ? toBase64(value) : value),
  // The format "byte" allows only the standard alphabet, padded.
  jsonSchema: (_, io) =>
    io === 'output' ? { type: 'string', format: 'byte' } : { type: 'string', pattern: BASE64_PATTERN },
});
