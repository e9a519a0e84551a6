import { Problem } from '../../issues/problem';
import { binaryProblem } from '../../sources/binary';
import { withoutMark, wrongEncoding } from '../../sources/text';
import type { Piece } from '../../streams/pieces';
import { TextBuffer } from '../../streams/text-buffer';
import { DocumentChecker } from './check-document';
import { DocumentDecoder } from './decode';
import { FORBIDDEN_CHARACTER } from './names';
import { ElementParser } from './parse-elements';
import { replaceEach } from './replace';
import { type Position, positionAfter, Scanner } from './scanner';
import type { Listener } from './tree-builder';

/** A construct that is longer than this is not scanned again with every piece. */
const SHORT = 2 ** 12;

export interface FeedSettings {
  readonly encoding: string | undefined;
  readonly maxDepth: number;
  /** Is given the lines of the start tags that the listener hears of next. */
  readonly onLines?: (lines: readonly number[]) => void;
}

function placed({ code, message, params }: Problem, position: Position): Problem {
  return new Problem(code, message, { ...params, ...position }, position);
}

/** Takes a document in pieces, and tells a listener of its elements. Neither they nor a fault depend on where the pieces break. */
export class DocumentFeed {
  /** The text that is not used yet. */
  readonly waiting = new TextBuffer();
  /** Where that starts. */
  private position: Position = { line: 1, column: 1 };
  readonly checker: DocumentChecker;
  private readonly decoder: DocumentDecoder;
  private started = false;
  /** The length of the text that could not be used at the last try. */
  private tried = 0;
  private readonly offsets: number[] = [];
  private stretch = '';

  constructor(listener: Listener, { encoding, maxDepth, onLines }: FeedSettings) {
    const parser = new ElementParser(listener);
    this.decoder = new DocumentDecoder(encoding);
    const settings = {
      maxDepth,
      onStartTag: onLines && ((offset: number): unknown => this.offsets.push(offset)),
    };
    this.checker = new DocumentChecker(settings, (markup, depth) => {
      onLines?.(this.linesOfTags());
      parser.parse(markup, depth);
    });
  }

  /** Without a piece, it ends the document. Throws a `Problem` if the rest cannot be read. */
  push(piece: Piece | undefined): void {
    const { decoder, waiting } = this;
    const text = typeof piece === 'string' ? piece : decoder.decode(piece);
    waiting.add(this.started ? text : withoutMark(text));
    this.started ||= text !== '';
    const fault = decoder.contradicted === undefined ? undefined : wrongEncoding(decoder.contradicted);
    const mayGoOn = text.includes('>') && (this.tried < SHORT || waiting.length >= 2 * this.tried);
    if (mayGoOn || fault || piece === undefined) this.use(piece === undefined, fault);
  }

  /** Gives up on the text that is waiting, and tells on which line it starts. */
  abandon(): number {
    const text = this.waiting.take();
    return positionAfter(this.position, text.slice(0, text.length - text.trimStart().length)).line;
  }

  /** `fault` is what keeps the text from going on. */
  private use(isEnd: boolean, fault: Problem | undefined): void {
    const all = this.waiting.take();
    const cut = isEnd || fault ? all.length : all.lastIndexOf('>') + 1;
    const text = replaceEach(replaceEach(all.slice(0, cut), '\r\n', '\n'), '\r', '\n');
    const forbidden = text.search(FORBIDDEN_CHARACTER);
    if (forbidden >= 0 || fault) {
      const good = forbidden < 0 ? text : text.slice(0, forbidden);
      const binary = this.position.line === 1 ? binaryProblem(text) : undefined;
      if (binary) throw binary;
      this.check(good.slice(0, good.lastIndexOf('>') + 1), false);
      const message = 'is not well-formed XML: it holds a character that XML does not allow';
      throw placed(
        forbidden < 0 && fault ? fault : new Problem('malformed', message),
        positionAfter(this.position, good),
      );
    }
    const used = this.check(text, isEnd);
    this.position = positionAfter(this.position, text.slice(0, used));
    this.tried = text.length - used;
    this.waiting.add(text.slice(used) + all.slice(cut));
  }

  private check(text: string, isLast: boolean): number {
    this.stretch = text;
    return this.checker.check(new Scanner(text, undefined, { start: this.position, isLast }));
  }

  private linesOfTags(): number[] {
    let { line } = this.position;
    let next = this.stretch.indexOf('\n');
    return this.offsets.splice(0).map((offset) => {
      for (; next >= 0 && next < offset; next = this.stretch.indexOf('\n', next + 1)) line++;
      return line;
    });
  }
}
