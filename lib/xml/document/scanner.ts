import type { IssueCode, IssueParams } from '../../issues/issue';
import { Problem } from '../../issues/problem';
import { ANY_NAME } from './names';

const NAME = new RegExp(ANY_NAME, 'y');

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Is thrown where a part of a document ends within a tag, a comment or the like. */
export const INCOMPLETE = Symbol('incomplete');

/** A stretch of a document. Unless it is the last, it ends after a `>`, so that no name or reference is cut. */
export interface Stretch {
  readonly start: Position;
  readonly isLast: boolean;
}

/** Where in the document an entity is used, which is where its faults are reported. */
interface Use {
  readonly scanner: Scanner;
  readonly offset: number;
}

const WHOLE: Stretch = { start: { line: 1, column: 1 }, isLast: true };

/** Where a text ends that starts at a position. Its line ends are LF. */
export function positionAfter({ line, column }: Position, text: string): Position {
  let [count, last] = [0, -1];
  for (let next = text.indexOf('\n'); next >= 0; next = text.indexOf('\n', next + 1), count++) last = next;
  return { line: line + count, column: count > 0 ? text.length - last : column + text.length };
}

/** Finds a token from ever later offsets without searching any stretch twice. */
class Lookahead {
  private found = -1;

  constructor(
    private readonly text: string,
    private readonly token: string,
  ) {}

  /** The length of the text, if there is no more. */
  from(offset: number): number {
    if (this.found < offset) {
      const found = this.text.indexOf(this.token, offset);
      this.found = found < 0 ? this.text.length : found;
    }
    return this.found;
  }
}

/** A place in a document or in the text of an entity, and a copy of that text with edits. Faults are thrown as a `Problem`. */
export class Scanner {
  at = 0;
  readonly tags: Lookahead;
  readonly references: Lookahead;
  readonly sectionEnds: Lookahead;
  private readonly pieces: string[] = [];
  private copied = 0;
  /** `at`, `copied` and the number of pieces at the last `commit`. */
  private readonly committed = [0, 0, 0];

  constructor(
    readonly text: string,
    private readonly use?: Use,
    private readonly stretch = WHOLE,
  ) {
    this.tags = new Lookahead(text, '<');
    this.references = new Lookahead(text, '&');
    this.sectionEnds = new Lookahead(text, ']]>');
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  take(token: string): boolean {
    const found = this.sees(token);
    if (found) this.at += token.length;
    return found;
  }

  expect(token: string): void {
    if (!this.take(token)) this.expected(`"${token}"`);
  }

  /** Whether there was any. */
  skipSpace(): boolean {
    const { text, at: start } = this;
    // The other control characters were refused before the scan.
    while (this.at < text.length && text.charCodeAt(this.at) <= 0x20) this.at++;
    return this.at > start;
  }

  expectSpace(): void {
    if (!this.skipSpace()) this.expected('white space');
  }

  /** For a sticky pattern. */
  match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    return pattern.test(this.text) ? this.text.slice(start, (this.at = pattern.lastIndex)) : undefined;
  }

  optionalName(): string | undefined {
    return this.match(NAME);
  }

  name(): string {
    return this.match(NAME) ?? this.expected('a name');
  }

  /** Passes an opening quote, and gives the offset of the closing one. */
  openQuote(): number {
    const quote = this.text[this.at];
    if (quote !== '"' && quote !== "'") this.expected('a value in quotes');
    const end = this.text.indexOf(quote, this.at + 1);
    if (end < 0) this.failAtEnd('a quote is not closed');
    this.at++;
    return end;
  }

  /** Passes the next `token`, which ends the `noun` that began at `start`. */
  skipPast(token: string, noun: string, start: number): void {
    const found = this.text.indexOf(token, this.at);
    if (found < 0) this.failAtEnd(`${noun} is not closed`, start);
    this.at = found + token.length;
  }

  /** Edits come in the order of the text. */
  replace(start: number, end: number, replacement: string): void {
    this.pieces.push(this.text.slice(this.copied, start), replacement);
    this.copied = end;
  }

  /** The text from `start` to here, with the edits since the last call. */
  edited(start: number): string {
    const pieces = this.pieces.splice(0);
    if (pieces.length === 0) return this.text.slice(start, this.at);
    pieces.push(this.text.slice(this.copied, this.at));
    return pieces.join('');
  }

  /** Starts a copy here, and drops any edits before it. */
  startCopy(): number {
    this.pieces.length = 0;
    return (this.copied = this.at);
  }

  /** Notes that all before this place is good. */
  commit(): void {
    this.committed[0] = this.at;
    this.committed[1] = this.copied;
    this.committed[2] = this.pieces.length;
  }

  /** Goes back to the last `commit`. Only `edited` may follow. */
  rewind(): void {
    [this.at, this.copied, this.pieces.length] = this.committed;
  }

  /** The offset in the document's own text that a place here stands for. */
  outerOffset(offset: number): number {
    return this.use ? this.use.scanner.outerOffset(this.use.offset) : offset;
  }

  expected(what: string): never {
    return this.done ? this.failAtEnd('it ends too early') : this.fail(`expected ${what}`);
  }

  /** For a fault that more text could mend. */
  failAtEnd(reason: string, offset = this.at): never {
    if (!this.stretch.isLast) throw INCOMPLETE;
    return this.fail(reason, offset);
  }

  fail(reason: string, offset = this.at): never {
    const where = this.use ? ', in the text of an entity' : '';
    return this.refuse('malformed', `is not well-formed XML: ${reason}${where}`, {}, offset);
  }

  refuse(code: IssueCode, message: string, params: IssueParams, offset = this.at): never {
    if (this.use) return this.use.scanner.refuse(code, message, params, this.use.offset);
    const position = positionAfter(this.stretch.start, this.text.slice(0, offset));
    throw new Problem(code, message, { ...params, ...position }, position);
  }
}
