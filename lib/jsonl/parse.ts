import type { Reader } from '../engine/contract';
import { fail } from '../engine/outcome';
import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import { parseJsonFor } from '../morph/json-input';
import { CASTS, read } from '../morph/reading';
import { exceeds } from '../sources/byte-length';
import type { TextInput } from '../sources/text';
import { PieceDecoder } from '../streams/decoding';
import { failureOf, LineReader } from '../streams/line-reader';
import { DEFAULT_MAX_ROW_BYTES } from '../streams/options';
import type { Piece } from '../streams/pieces';
import { type ChunkSource, readAllRows, type RowFormat, streamRows } from '../streams/reading';
import { rowTooLarge } from '../streams/size';
import type { Class } from '../values/objects';
import { type Call, callOf, type JsonLinesOptions } from './options';

interface Row {
  readonly text: string;
  readonly line: number;
}

const ONE_DOCUMENT = 'starts a JSON document of several lines. Read it with Morph.fromJson';

export class JsonLinesFormat implements RowFormat<Row, string> {
  failure: Problem[] | undefined = undefined;
  private readonly reader: Reader;
  private readonly lines: LineReader;
  private readonly rows: Row[] = [];

  constructor({ target, options }: Call) {
    const { encoding, maxRowBytes = DEFAULT_MAX_ROW_BYTES } = options;
    this.reader = CASTS.get(target, options);
    const take = (text: string, _: string, line: number): void => {
      if (exceeds(text, maxRowBytes)) throw rowTooLarge(maxRowBytes, line, 'Raise');
      const value = text.trim();
      if (line === 1 && (value === '[' || value === '{'))
        throw new Problem('malformed', ONE_DOCUMENT, {}, { line });
      if (value !== '') this.rows.push({ text, line });
    };
    this.lines = new LineReader(new PieceDecoder(encoding), take, (length, line) => {
      if (length > maxRowBytes) throw rowTooLarge(maxRowBytes, line, 'Raise');
    });
  }

  scan(piece?: Piece): Row[] {
    this.failure = failureOf(() => this.lines.push(piece));
    return this.rows.splice(0);
  }

  read({ text, line }: Row, run: Run): unknown {
    const data = parseJsonFor(this.reader.plan, false, text);
    if (!(data instanceof Problem)) return read(this.reader, false, data, run);
    const position = { line, column: data.details?.column };
    const message = data.message.replace(/For one on each line.*/, 'Put each on a line of its own');
    return fail(run, new Problem(data.code, message, position, position));
  }

  inputOf({ text }: Row): string {
    return text;
  }
}

/**
 * Reads JSON Lines, one object on each line, into instances. Blank lines are passed over.
 * @throws MorphError with the issues of all lines, unless `onInvalidRow` takes them.
 */
export function parseJsonLines<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  input: TextInput,
  options?: JsonLinesOptions<NoInfer<Instance>, Dotted>,
): Instance[] {
  const call = callOf('parseJsonLines', target, options);
  return readAllRows(call, new JsonLinesFormat(call), input) as Instance[];
}

/**
 * Reads instances from a Node stream, a web stream or any iterable of text or bytes, in constant memory. It waits
 * for async rules. Leaving the loop early closes the source.
 * @throws MorphError at the first bad line, unless `onInvalidRow` takes it.
 */
export function streamJsonLines<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  source: ChunkSource,
  options?: JsonLinesOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<Instance> {
  const call = callOf('streamJsonLines', target, options);
  return streamRows(call, new JsonLinesFormat(call), source);
}
