import { Problem } from '../issues/problem';
import { binaryProblem } from '../sources/binary';
import {
  createDecoder,
  type Decoder,
  markedEncoding,
  SNIFFED_BYTES,
  unmarkedUtf16,
  wrongEncoding,
} from '../sources/text';
import { CodePageWatch, endsWesternWord } from './code-page';
import { chooseCodePage, SAMPLE_BYTES } from './code-page-choice';
import { concatenate } from './pieces';

const NO_BYTES = new Uint8Array(0);
const SPACE = Uint8Array.of(32);
const ASCII = new TextDecoder();
const LONGEST_NAME = 256;

/**
 * How many bytes tell UTF-16 from the rest: the first line, since a cell further down may hold a NUL. But a first
 * line that is not UTF-8 may be a title in UTF-16 without one ASCII character, and so without zeros.
 */
function headLength(bytes: Uint8Array): number {
  const lineEnd = bytes
    .subarray(0, SNIFFED_BYTES)
    .findIndex((byte, index) => index > 1 && (byte === 10 || byte === 13));
  if (lineEnd < 0) return SNIFFED_BYTES;
  const isUtf8 = attempt(createDecoder('utf-8'), bytes.subarray(0, lineEnd + 1)) !== undefined;
  return isUtf8 || markedEncoding(bytes) ? lineEnd + 1 : SNIFFED_BYTES;
}

function asciiLength(bytes: Uint8Array): number {
  let length = 0;
  while (length < bytes.length && bytes[length] < 0x80) length++;
  return length;
}

function sequenceLength(lead: number): number {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
}

function attempt(decoder: Decoder, bytes?: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes bytes that arrive in pieces. The text, and the place of a fault, do not depend on where they break. */
export class PieceDecoder {
  /** Set once the bytes contradict this encoding. The text up to there has been returned. */
  contradicted: string | undefined = undefined;
  /** The last characters before the first that is not ASCII. */
  private before = '';
  private held: Uint8Array = NO_BYTES;
  private sniffed = false;
  /** A decoder that fails does not say where. The second is one piece behind the first, and can retrace it. */
  private decoders: readonly [scout: Decoder, follower: Decoder] | undefined = undefined;
  /** Set if a code page is guessed. It gives the index of the first byte that speaks against the guess, or -1. */
  private objection: ((bytes: Uint8Array) => number) | undefined = undefined;
  private readonly names: readonly string[];

  constructor(
    private readonly stated: string | undefined,
    /** Words that the start of the file is likely to have. Those beyond ASCII tell its code page. */
    names: readonly string[] = [],
  ) {
    this.names = names.filter((name) => /[\u0080-\uffff]/.test(name));
  }

  /** Without bytes, it ends the text. Throws a `Problem` for a binary file. */
  decode(piece?: Uint8Array): string {
    const last = piece === undefined;
    const bytes = concatenate(this.held, piece ?? NO_BYTES);
    this.held = NO_BYTES;
    if (!this.sniffed) {
      const length = headLength(bytes);
      if (bytes.length < length && !last) return this.hold(bytes);
      this.sniff(bytes.subarray(0, length));
    }
    if (this.decoders) return this.convert(bytes, last);
    const length = asciiLength(bytes);
    const [text, rest] = [ASCII.decode(bytes.subarray(0, length)), bytes.subarray(length)];
    this.before = (this.before + text.slice(-LONGEST_NAME)).slice(-LONGEST_NAME);
    if (rest.length === 0) return text;
    // The guess looks one byte past a pair.
    if (rest.length < Math.max(sequenceLength(rest[0]), 3) && !last) return text + this.hold(rest);
    if (this.isUtf8(rest)) this.use('utf-8');
    else if (this.names.length > 0 && rest.length < SAMPLE_BYTES && !last) return text + this.hold(rest);
    else this.guessCodePage(rest);
    return text + this.convert(rest, last);
  }

  /** What is wrong with the bytes after the text returned so far, which are on this line. */
  faultAt(line: number): Problem {
    const problem = wrongEncoding(this.contradicted as string, line);
    if (!this.objection) return problem;
    const message = `is not UTF-8, and does not look like ${this.contradicted}. Name its encoding in the "encoding" option`;
    return new Problem(problem.code, message, problem.params, { line });
  }

  private hold(bytes: Uint8Array): string {
    // A copy, since a source may fill the same memory again.
    this.held = bytes.slice();
    return '';
  }

  private use(encoding: string): void {
    this.decoders = [createDecoder(encoding), createDecoder(encoding)];
    // Primed, so that they leave a U+FEFF alone: the one at the start of the file is removed from the text.
    const space =
      encoding === 'utf-16le' ? Uint8Array.of(32, 0) : encoding === 'utf-16be' ? Uint8Array.of(0, 32) : SPACE;
    for (const decoder of this.decoders) decoder.decode(space);
  }

  private sniff(head: Uint8Array): void {
    const binary = binaryProblem(head);
    if (binary) throw binary;
    const stated = this.stated && createDecoder(this.stated).encoding;
    // "utf-16" stands for little-endian, but names no byte order to the people who use it.
    const named = stated === undefined || stated === 'utf-16le' ? (unmarkedUtf16(head) ?? stated) : stated;
    const encoding = markedEncoding(head) ?? named;
    if (encoding) this.use(encoding);
    this.sniffed = true;
  }

  private isUtf8(bytes: Uint8Array): boolean {
    const sequence = bytes.subarray(0, sequenceLength(bytes[0]));
    const character = attempt(createDecoder('utf-8'), concatenate(SPACE, sequence))?.slice(1);
    return !!character && !endsWesternWord(this.before, bytes);
  }

  private guessCodePage(bytes: Uint8Array): void {
    const chosen = chooseCodePage(this.before, bytes.subarray(0, SAMPLE_BYTES), this.names);
    this.use(chosen?.encoding ?? 'windows-1252');
    const watch = new CodePageWatch(this.before);
    this.objection = chosen
      ? (next): number => next.findIndex(chosen.isDoubtful)
      : (next): number => watch.objection(next);
  }

  private convert(bytes: Uint8Array, last: boolean): string {
    const [scout, follower] = this.decoders as readonly [Decoder, Decoder];
    const objection = this.objection?.(bytes) ?? -1;
    if (objection < 0 && attempt(scout, bytes) !== undefined && (!last || attempt(scout) !== undefined))
      return follower.decode(bytes) + (last ? follower.decode() : '');
    this.contradicted = scout.encoding;
    let text = '';
    for (let index = 0; index < bytes.length && index !== objection; index++) {
      const next = attempt(follower, bytes.subarray(index, index + 1));
      if (next === undefined) break;
      text += next;
    }
    return text;
  }
}
