import { Problem } from '../issues/problem';
import { withoutMark } from '../sources/text';
import type { Dialect } from './dialect';
import type { Table, TableSearch } from './table-search';
import { PieceDecoder } from './text/decoding';
import { LineSplitter } from './text/lines';
import { type Row, RowSplitter } from './text/rows';
import { rowTooLarge } from './text/size';

export type Piece = string | Uint8Array;

/** Turns the pieces of a file into rows of cells. It keeps no more than the row that is not complete yet. */
export class Scanner {
  table: Table | undefined = undefined;
  /** Why nothing after the rows returned so far can be read. */
  failure: Problem | undefined = undefined;
  private rows: RowSplitter | undefined = undefined;
  private started = false;
  private readonly decoder: PieceDecoder;
  private readonly lines = new LineSplitter((text, ending, number) => {
    if (this.rows) this.rows.add(text, ending, number);
    else this.open(this.search.add([text, ending, number]));
  });

  constructor(
    private readonly dialect: Dialect,
    private readonly search: TableSearch,
  ) {
    this.decoder = new PieceDecoder(dialect.encoding);
  }

  /** The rows that the piece completes. Without a piece, it ends the file. */
  scan(piece?: Piece): Row[] {
    try {
      this.push(typeof piece === 'string' ? piece : this.decoder.decode(piece));
      if (piece === undefined) this.end();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.failure = error;
    }
    return this.rows?.take() ?? [];
  }

  private push(text: string): void {
    const { lines, decoder } = this;
    const { maxRowBytes } = this.dialect;
    lines.push(this.started ? text : withoutMark(text));
    this.started ||= text !== '';
    const earlier = this.rows?.unfinished.length ?? 0;
    if (lines.unfinished.length > 0 && earlier + lines.unfinished.length > maxRowBytes)
      throw rowTooLarge(maxRowBytes, this.rows && earlier > 0 ? this.rows.start : lines.number);
    if (decoder.contradicted === undefined) return;
    lines.releaseReturn();
    throw decoder.faultAt(lines.number);
  }

  private end(): void {
    this.lines.end();
    if (!this.rows) this.open(this.search.end());
    this.rows?.end();
  }

  private open(table: Table | undefined): void {
    if (!table) return;
    this.table = table;
    this.rows = new RowSplitter(table.delimiter, this.dialect);
    for (const line of table.data) this.rows.add(...line);
  }
}
