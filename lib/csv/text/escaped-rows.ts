import type { Problem } from '../../issues/problem';
import { exceeds } from '../../sources/byte-length';
import { rowTooLarge } from '../../streams/size';
import type { Dialect } from '../dialect';
import { STRAY_QUOTE, unclosedQuote } from './quoted-rows';
import { type Row, rowOf, type RowSplitter } from './rows';

/** What a letter stands for after a backslash, as databases write them. */
export const ESCAPED_LETTERS: Readonly<Record<string, string | undefined>> = { n: '\n', r: '\r', t: '\t' };

/** Cuts rows that have an escape character, or no quotes. papaparse can turn off neither, and unescapes only quotes. */
export class EscapedRows implements RowSplitter {
  readonly unfinished = { length: 0 };
  start = 0;
  private rows: Row[] = [];
  private cells: string[] = [];
  private cell = '';
  private literals: number[] = [];
  private fault: Problem | undefined = undefined;
  /** The line on which the open quote stands, or 0. */
  private quoteLine = 0;
  private isAfterQuote = false;

  constructor(
    private readonly delimiter: string,
    private readonly dialect: Dialect,
  ) {}

  add(line: string, ending: string, number: number): void {
    const { comment, maxRowBytes, escape, quote } = this.dialect;
    const { unfinished } = this;
    if (unfinished.length === 0) {
      if (line === '' || (comment !== undefined && line.startsWith(comment))) return;
      this.start = number;
    }
    if (exceeds(line, maxRowBytes - unfinished.length)) throw rowTooLarge(maxRowBytes, this.start);
    if (unfinished.length === 0 && !(escape && line.includes(escape)) && !(quote && line.includes(quote)))
      return void this.rows.push(rowOf(line.split(this.delimiter), number));
    const goesOn = this.cut(line, number) || this.quoteLine > 0;
    if (!goesOn)
      return this.finishRow(quote !== false && line.replaceAll(this.delimiter, '') === quote + quote);
    this.cell += ending;
    unfinished.length += line.length + 1;
  }

  end(): void {
    if (this.quoteLine > 0) throw unclosedQuote(this.quoteLine);
    if (this.unfinished.length > 0) this.finishRow(false);
  }

  take(): Row[] {
    return this.rows.splice(0);
  }

  /** Whether the end of the line is escaped. */
  private cut(line: string, number: number): boolean {
    const { delimiter } = this;
    const { escape, quote } = this.dialect;
    for (let index = 0; index < line.length; index++) {
      const character = line[index];
      if (character === escape) {
        if (++index === line.length) return true;
        this.unescape(line[index]);
      } else if (this.quoteLine > 0) {
        if (character !== quote) this.cell += character;
        else if (line[index + 1] === quote) this.cell += line[++index];
        else [this.quoteLine, this.isAfterQuote] = [0, true];
      } else if (line.startsWith(delimiter, index)) {
        this.finishCell();
        index += delimiter.length - 1;
      } else if (this.isAfterQuote) {
        if (character.trim() === '') continue;
        this.fault = STRAY_QUOTE;
        this.cell += character;
      } else if (character === quote && (this.dialect.trim ? this.cell.trim() : this.cell) === '') {
        [this.cell, this.quoteLine] = ['', number];
        this.markLiteral();
      } else this.cell += character;
    }
    return false;
  }

  private unescape(character: string): void {
    const { escape } = this.dialect;
    const letter = escape === '\\' ? ESCAPED_LETTERS[character] : undefined;
    // Before any other letter it means nothing, and stays: in a path, say, or in \N.
    if (letter === undefined && /[\p{L}\d]/u.test(character)) this.cell += escape + character;
    else {
      this.cell += letter ?? character;
      this.markLiteral();
    }
  }

  private markLiteral(): void {
    if (this.literals.at(-1) !== this.cells.length) this.literals.push(this.cells.length);
  }

  private finishCell(): void {
    this.cells.push(this.cell);
    [this.cell, this.isAfterQuote] = ['', false];
  }

  private finishRow(deliberate: boolean): void {
    this.finishCell();
    this.rows.push(
      rowOf(this.cells, this.start, this.fault, deliberate, deliberate ? undefined : this.literals),
    );
    [this.cells, this.literals, this.fault, this.unfinished.length] = [[], [], undefined, 0];
  }
}
