import { DecimalMarks } from './cells/decimal-marks';
import { mayBeEscaped, unguard, withoutTextFormula } from './cells/formulas';
import type { Spelling } from './cells/read-cell';
import type { Dialect } from './dialect';
import { type Row, rowOf } from './text/rows';

/** Where the columns of a class are in one file. */
export interface Placement {
  /** For each column the position of its cell, or -1. */
  readonly positions: readonly number[];
  /** For a column whose header is repeated, all its positions. */
  readonly repeats: readonly (readonly number[] | undefined)[];
  /** The headers as the file has them, by position. */
  readonly headers: readonly string[];
  /** How many cells a row may fill. */
  readonly width: number;
}

/** The record that the plan reads: one file, at its current row. */
export class Sheet implements Spelling {
  row: Row = rowOf([], 0);
  /** That of the cell which is being read. */
  position = 0;
  readonly marks: DecimalMarks;
  readonly currencies: (string | undefined)[] = [];
  private readonly empties: ReadonlySet<string> | undefined;

  constructor(
    readonly dialect: Dialect,
    delimiter: string | undefined,
    readonly placement: Placement,
  ) {
    this.marks = new DecimalMarks(dialect.decimal, delimiter);
    this.empties = dialect.emptyValues && new Set(dialect.emptyValues);
  }

  get header(): string | undefined {
    return this.placement.headers[this.position];
  }

  get dateOrder(): Spelling['dateOrder'] {
    return this.row.dateOrders?.get(this.position);
  }

  /** The text of a cell, or `null` if it is empty. With `isAsWritten`, Excel's `="007"` stays as it is. */
  text(position: number, isAsWritten: boolean): string | null {
    const { cells, literals } = this.row;
    if (position >= cells.length) return null;
    const { trim, blankAsEmpty, escapeFormulas, nullValue } = this.dialect;
    let cell = cells[position];
    if (nullValue !== undefined && cell.trim() === nullValue)
      return literals?.includes(position) ? cell : null;
    if (escapeFormulas && mayBeEscaped(cell)) cell = unguard(isAsWritten ? cell : withoutTextFormula(cell));
    const trimmed = cell.trim();
    if ((blankAsEmpty && trimmed === '') || this.empties?.has(trimmed)) return null;
    return trim ? trimmed : cell;
  }
}
