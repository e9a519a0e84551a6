import { wrongType } from '../issues/problem';
import { throwSchemaError } from '../issues/schema-errors';
import { isObject, tagOf } from '../values/objects';
import { scalar, type ScalarType } from './contract';

/** What every `Blob` has, on any platform. */
export interface BlobLike {
  readonly size: number;
  readonly type: string;
  arrayBuffer(): Promise<ArrayBuffer>;
  text(): Promise<string>;
}

/** The platform's `File`, found without naming it, since a project may have neither the DOM's types nor Node's. */
export type FileValue = typeof globalThis extends { File: { prototype: infer Instance } }
  ? Instance
  : BlobLike & { readonly name: string };

const NOT_A_FILE = wrongType('file', 'a file');
/** All that CSV and XML can hold, and what a form sends for a file unless it is multipart. */
const ONLY_TEXT = wrongType('file', 'an uploaded file, not text');

export function isBlob(value: unknown): value is BlobLike & { readonly name?: string } {
  return isObject(value) && /^(?:File|Blob)$/.test(tagOf(value)) && typeof value.arrayBuffer === 'function';
}

function checkFile(raw: unknown): unknown {
  if (isBlob(raw)) return raw;
  return typeof raw === 'string' ? ONLY_TEXT : NOT_A_FILE;
}

/** A browser sends a file without a name or content for an input in which nothing was chosen. */
function castFile(raw: unknown): unknown {
  return isBlob(raw) && raw.name === '' && raw.size === 0 ? null : checkFile(raw);
}

/** `JSON.stringify` would make `{}` of it, and its content can only be awaited. */
export function refuseToWriteFile(): never {
  return throwSchemaError(
    'a file cannot be written as JSON, CSV or a column. Mark the field writeOnly, leave it out with "except", or give it "serialize".',
  );
}

/** A file equals only itself, since its content cannot be read without waiting. */
export const fileType: ScalarType = scalar({
  name: 'file',
  holds: 'object',
  // The result of a pure cast is never looked at for emptiness.
  pure: false,
  problem: NOT_A_FILE,
  caster: ({ held }) => (held ? checkFile : castFile),
  dumper: () => refuseToWriteFile,
  jsonSchema: () => ({ type: 'string', format: 'binary' }),
});
