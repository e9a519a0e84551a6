import { MorphError } from '../issues/errors';
import { createIssue, Problem } from '../issues/problem';
import type { LineWriter } from '../streams/writing';
import type { Call } from './call';
import { guard } from './cells/formulas';
import { fixedJoiner } from './fixed/lines';
import { slotsOf } from './fixed/slots';
import { RowWriter } from './row-writer';
import { DelimitedJoiner, type RowJoiner } from './text/joining';

/** The text of one CSV file. */
export class CsvLineWriter implements LineWriter {
  private readonly rowWriter: RowWriter;
  private readonly joiner: RowJoiner;

  constructor(private readonly call: Call) {
    const { dialect } = call;
    this.rowWriter = new RowWriter(call, dialect.headers ? undefined : call.columnsByPosition);
    const { headers } = this.rowWriter;
    this.joiner =
      dialect.format === 'fixed'
        ? fixedJoiner(slotsOf(call), headers, dialect)
        : new DelimitedJoiner(
            dialect.headers && dialect.escapeFormulas ? headers.map(guard) : headers,
            dialect,
          );
  }

  start(): string {
    const { bom, headers, skipLines = 0, lineEnding } = this.call.dialect;
    // The same options will pass over that many lines when the file is read.
    const above = (bom ? '\ufeff' : '') + lineEnding.repeat(skipLines);
    return headers ? above + this.line(() => this.joiner.header(), []) : above;
  }

  row(object: unknown, index: number): string {
    const cells = this.rowWriter.cells(object, [index]);
    return this.line(() => this.joiner.row(cells), [index]);
  }

  private line(join: () => string, path: readonly number[]): string {
    const { dialect, settings } = this.call;
    try {
      return join() + dialect.lineEnding;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      throw new MorphError([
        createIssue(error, [...path, ...(error.details?.path ?? [])], settings.messages),
      ]);
    }
  }
}
