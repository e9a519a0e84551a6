import { byteLength } from '../sources/byte-length';
import type { Call } from './call';
import { guard } from './cells/formulas';
import { DELIMITERS, isBlank } from './dialect';
import { RowWriter } from './row-writer';

const ROWS_BETWEEN_REPORTS = 1000;

/** Matches the cells that would not be read back as they are without quotes. */
function needingQuotes(characters: string): RegExp {
  const escaped = characters.replace(/[\\\]^-]/g, '\\$&');
  return new RegExp(`[\\r\\n"${escaped}]|^\\s|\\s$|^sep=`, 'i');
}

/** The text of one file, a row at a time. */
export class Writing {
  private readonly rowWriter: RowWriter;
  private readonly delimiter: string;
  private readonly needsQuotes: RegExp;
  /** Without a header, for each position the written column, or -1 for one that is only read. */
  private readonly order: readonly number[] | undefined;
  private rows = 0;
  private bytes = 0;

  constructor(private readonly call: Call) {
    const { delimiter = DELIMITERS.csv, quote, headers } = call.dialect;
    this.rowWriter = new RowWriter(call);
    this.delimiter = delimiter;
    const written = this.rowWriter.headers;
    // A reader learns the delimiter from a header of several columns. Otherwise no cell may suggest another.
    const others = !headers || written.length === 1 ? Object.values(DELIMITERS).join('') : '';
    this.needsQuotes = needingQuotes(delimiter + quote + others);
    this.order = headers ? undefined : call.headersByPosition.map((header) => written.indexOf(header));
  }

  /** All that comes before the first row. */
  start(): string {
    const { bom, headers, skipLines = 0, lineEnding, escapeFormulas } = this.call.dialect;
    this.call.options.signal?.throwIfAborted();
    const names = escapeFormulas ? this.rowWriter.headers.map(guard) : this.rowWriter.headers;
    // The same options will pass over that many lines when the file is read.
    return this.counted(
      (bom ? '\ufeff' : '') + lineEnding.repeat(skipLines) + (headers ? this.line(names) : ''),
    );
  }

  row(object: unknown): string {
    this.call.options.signal?.throwIfAborted();
    const cells = this.rowWriter.cells(object, [this.rows++]);
    const text = this.counted(this.line(this.order?.map((column) => cells[column] ?? '') ?? cells));
    if (this.rows % ROWS_BETWEEN_REPORTS === 0) this.report();
    return text;
  }

  report(): void {
    this.call.options.onProgress?.({ rows: this.rows, bytes: this.bytes });
  }

  private counted(text: string): string {
    if (this.call.options.onProgress) this.bytes += byteLength(text);
    return text;
  }

  private line(cells: readonly string[]): string {
    const { delimiter, needsQuotes } = this;
    const { dialect } = this.call;
    const { quote, lineEnding } = dialect;
    // Readers pass over a blank line. The quotes make it a row.
    if (cells.every((cell) => isBlank(cell, dialect)))
      return quote + quote + delimiter.repeat(cells.length - 1) + lineEnding;
    const quoted = cells.map((cell) =>
      needsQuotes.test(cell) ? quote + cell.split(quote).join(quote + quote) + quote : cell,
    );
    return quoted.join(delimiter) + lineEnding;
  }
}
