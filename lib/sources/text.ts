import { throwSchemaError } from '../issues/schema-errors';
import { Problem } from '../issues/problem';
import { tagOf } from '../values/objects';
import { binaryProblem } from './binary';

/** Text, or its bytes in any of the usual holders. */
export type TextInput = string | Uint8Array | ArrayBuffer;

export function toBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (tagOf(input) === 'ArrayBuffer') return new Uint8Array(input as ArrayBuffer);
  return throwSchemaError(`Expected text or bytes, but got ${tagOf(input)}.`);
}

export function withoutMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** The encoding that a byte-order mark states. */
export function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** How many leading bytes `unmarkedUtf16` looks at. */
export const SNIFFED_BYTES = 256;

/** UTF-16 without a mark shows itself by the zero halves of its punctuation, which text in bytes never has. */
export function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  const lineEnds = [0, 0];
  for (let index = 0; index < length; index++) {
    if (bytes[index] !== 0) continue;
    zeros[index % 2]++;
    const otherHalf = bytes[index ^ 1];
    if (otherHalf === 10 || otherHalf === 13) lineEnds[index % 2]++;
  }
  // East Asian text has few zeros, and some of its letters have them on the other side. Its line ends tell.
  if (Math.abs(lineEnds[1] - lineEnds[0]) > 1) return lineEnds[1] > lineEnds[0] ? 'utf-16le' : 'utf-16be';
  if (Math.max(...zeros) * 32 < length || zeros[0] === zeros[1]) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export interface Decoder {
  readonly encoding: string;
  /** Throws on bytes that the encoding does not have. Without bytes, it ends the text. */
  decode(bytes?: Uint8Array): string;
}

export function createDecoder(encoding: string): Decoder {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign and curly quotes.
    return {
      encoding: decoder.encoding,
      decode: (bytes) => decoder.decode(bytes, { stream: bytes !== undefined }),
    };
  } catch {
    return throwSchemaError(
      `unknown encoding "${encoding}". Use a name such as "utf-8" or "windows-1252". For one that TextDecoder lacks, such as those of DOS, decode the bytes first and pass the text.`,
    );
  }
}

export function wrongEncoding(encoding: string, line?: number): Problem {
  const message = `is not valid ${encoding}. Name its encoding in the "encoding" option`;
  return new Problem('malformed', message, { encoding, option: 'encoding' }, { line });
}

/** The whole text, without its mark. A mark overrules `stated`, which overrules what the bytes suggest. */
export function decodeText(input: TextInput, stated: string | undefined): string | Problem {
  if (typeof input === 'string') return withoutMark(input);
  const bytes = toBytes(input);
  const binary = binaryProblem(bytes);
  if (binary) return binary;
  // "utf-16" names no byte order.
  const named = /^utf-?16$/i.test(stated ?? '') ? (unmarkedUtf16(bytes) ?? 'utf-16le') : stated;
  const decoder = createDecoder(markedEncoding(bytes) ?? named ?? unmarkedUtf16(bytes) ?? 'utf-8');
  try {
    return decoder.decode(bytes) + decoder.decode();
  } catch {
    const lenient = new TextDecoder(decoder.encoding).decode(bytes);
    const position = positionOf(lenient, Math.max(lenient.indexOf('\uFFFD'), 0));
    const { code, message, params } = wrongEncoding(decoder.encoding);
    return new Problem(code, message, { ...params, ...position }, position);
  }
}

/** The line and column, both from 1, of an offset in the text. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index);
    if (code === 10 || (code === 13 && text.charCodeAt(index + 1) !== 10))
      [line, start] = [line + 1, index + 1];
  }
  return { line, column: offset - start + 1 };
}
