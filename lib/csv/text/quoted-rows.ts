import { Parser } from 'papaparse';
import { Problem } from '../../issues/problem';
import { exceeds } from '../../sources/byte-length';
import { rowTooLarge } from '../../streams/size';
import { TextBuffer } from '../../streams/text-buffer';
import type { Dialect } from '../dialect';
import { type Row, rowOf, type RowSplitter } from './rows';

const NO_CELLS: string[] = [];
export const STRAY_QUOTE = new Problem(
  'malformed',
  'has text after a closing quote. Double each quote inside a quoted cell. If the file has a sign before such quotes, name it in the "escape" option, and if it quotes no cell, set "quote" to false',
);

export function unclosedQuote(line: number): Problem {
  const message =
    'has a quote that is never closed. If quotes are plain text in this file, set the "quote" option to false';
  return new Problem('malformed', message, {}, { line });
}

/**
 * Gathers lines into rows and has papaparse cut them into cells. papaparse alone knows one kind of line end and
 * no line numbers, takes `a, "b"` for unquoted, and runs on past a stray quote, so it is given only sound rows.
 */
export class QuotedRows implements RowSplitter {
  readonly unfinished = new TextBuffer();
  start = 0;
  /** The line on which the open quote stands, or 0. */
  private quoteLine = 0;
  private fault: Problem | undefined = undefined;
  private rows: Row[] = [];
  private texts: string[] = [];
  /** It is not documented, so papaparse's version is pinned. `Papa.parse` on each batch makes reading twice as slow. */
  private readonly parser: Parser;
  /** The position of the cell at hand, and those that had quotes. */
  private position = 0;
  private literals: number[] | undefined = undefined;

  constructor(
    private readonly delimiter: string,
    private readonly quote: string,
    private readonly dialect: Dialect,
  ) {
    // The "fast" mode is the slower one in V8.
    this.parser = new Parser({ delimiter, newline: '\n', quoteChar: quote, fastMode: false });
  }

  add(line: string, ending: string, number: number): void {
    const { comment, maxRowBytes } = this.dialect;
    const continues = this.quoteLine > 0;
    if (!continues) {
      if (comment !== undefined && line.startsWith(comment)) return;
      this.start = number;
      this.position = 0;
    }
    if (this.unfinished.length + line.length > maxRowBytes) throw rowTooLarge(maxRowBytes, this.start);
    const text = line.includes(this.quote) ? this.followQuotes(line, number) : line;
    if (this.quoteLine > 0) this.unfinished.add(text + ending);
    else if (continues) this.finishRow(this.unfinished.take() + text, true);
    else if (text !== '') this.finishRow(text, false);
  }

  end(): void {
    if (this.quoteLine > 0) throw unclosedQuote(this.quoteLine);
  }

  take(): Row[] {
    const { rows, texts } = this;
    [this.rows, this.texts] = [[], []];
    if (texts.length === 0) return rows;
    texts.push('');
    const { data } = this.parser.parse(texts.join('\n'), 0, true) as { data: string[][] };
    let next = 0;
    for (const row of rows) if (!row.fault) row.cells = data[next++];
    return rows;
  }

  private finishRow(text: string, spans: boolean): void {
    const { fault, start, quote, literals } = this;
    const { maxRowBytes } = this.dialect;
    if (exceeds(text, maxRowBytes)) throw rowTooLarge(maxRowBytes, start);
    const deliberate = text[0] === quote && text[1] === quote && !text.includes(quote, 2);
    const cells = fault ? text.split(this.delimiter) : NO_CELLS;
    this.rows.push(rowOf(cells, start, fault, deliberate, deliberate ? undefined : literals, text, spans));
    this.literals = undefined;
    if (fault) this.fault = undefined;
    else this.texts.push(text);
  }

  private pastPadding(line: string, from: number): number {
    let index = from;
    while ((line[index] === ' ' || line[index] === '\t') && !line.startsWith(this.delimiter, index)) index++;
    return index;
  }

  /** Keeps track of whether the line ends inside quotes, and returns it without the padding around them. */
  private followQuotes(line: string, number: number): string {
    const { delimiter, quote } = this;
    const { trim, nullValue } = this.dialect;
    let kept = '';
    let copied = 0;
    for (let index = 0; index >= 0;) {
      if (this.quoteLine === 0) {
        const opening = trim ? this.pastPadding(line, index) : index;
        if (line[opening] === quote) {
          if (opening > index) [kept, copied] = [kept + line.slice(copied, index), opening];
          this.quoteLine = number;
          index = opening + 1;
          if (nullValue !== undefined) (this.literals ??= []).push(this.position);
        }
      }
      if (this.quoteLine > 0) {
        let closing = line.indexOf(quote, index);
        while (closing >= 0 && line[closing + 1] === quote) closing = line.indexOf(quote, closing + 2);
        if (closing < 0) break;
        index = this.pastPadding(line, closing + 1);
        if (index < line.length && !line.startsWith(delimiter, index)) this.strayQuote(number);
        else if (index > closing + 1) [kept, copied] = [kept + line.slice(copied, closing + 1), index];
        this.quoteLine = 0;
      }
      index = line.indexOf(delimiter, index);
      if (index >= 0) index += delimiter.length;
      this.position++;
    }
    return copied === 0 ? line : kept + line.slice(copied);
  }

  private strayQuote(number: number): void {
    // On a later line it most likely opens another cell, and the lines between were rows of their own.
    if (this.quoteLine < number) throw unclosedQuote(this.quoteLine);
    this.fault = STRAY_QUOTE;
  }
}
