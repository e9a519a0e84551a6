import type { IssueCode, IssueParams } from '../../issues/issue';
import { Problem } from '../../issues/problem';
import { positionOf } from '../../sources/text';
import { ANY_NAME } from './names';

const NAME = new RegExp(ANY_NAME, 'y');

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

  constructor(
    readonly text: string,
    /** For an entity: where in the document it is used, which is where its faults are reported. */
    private readonly use?: { readonly scanner: Scanner; readonly offset: number },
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
    if (end < 0) this.fail('a quote is not closed');
    this.at++;
    return end;
  }

  /** Passes the next `token`, which ends the `noun` that began at `start`. */
  skipPast(token: string, noun: string, start: number): void {
    const found = this.text.indexOf(token, this.at);
    if (found < 0) this.fail(`${noun} is not closed`, start);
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

  expected(what: string): never {
    return this.fail(this.done ? 'it ends too early' : `expected ${what}`);
  }

  fail(reason: string, offset = this.at): never {
    const where = this.use ? ', in the text of an entity' : '';
    return this.refuse('malformed', `is not well-formed XML: ${reason}${where}`, {}, offset);
  }

  refuse(code: IssueCode, message: string, params: IssueParams, offset = this.at): never {
    if (this.use) return this.use.scanner.refuse(code, message, params, this.use.offset);
    const position = positionOf(this.text, offset);
    throw new Problem(code, message, { ...params, ...position }, position);
  }
}
