import { DecimalMarks } from './cells/decimal-marks';
import { unguard } from './cells/formulas';
import type { Spelling } from './cells/read-cell';
import type { Dialect } from './dialect';

/** Where the columns of a class are in one file. */
export interface Placement {
  /** For each column the position of its cell, or -1. */
  readonly positions: readonly number[];
  /** The headers as the file has them, by position. */
  readonly headers: readonly string[];
  /** How many cells a row may fill. */
  readonly width: number;
}

/** The record that the plan reads: one file, at its current row. */
export class Sheet implements Spelling {
  cells: readonly string[] = [];
  readonly marks: DecimalMarks;
  private readonly empties: ReadonlySet<string> | undefined;

  constructor(
    readonly dialect: Dialect,
    delimiter: string | undefined,
    readonly placement: Placement,
  ) {
    this.marks = new DecimalMarks(dialect.decimal, delimiter);
    this.empties = dialect.emptyValues && new Set(dialect.emptyValues);
  }

  /** The text of a column; `null` if its cell is empty, and `undefined` if the file has no such column. */
  text(column: number): string | null | undefined {
    const position = this.placement.positions[column];
    if (position < 0) return undefined;
    if (position >= this.cells.length) return null;
    const { trim, blankAsEmpty, escapeFormulas } = this.dialect;
    const cell = escapeFormulas ? unguard(this.cells[position]) : this.cells[position];
    const trimmed = cell.trim();
    if ((blankAsEmpty && trimmed === '') || this.empties?.has(trimmed)) return null;
    return trim ? trimmed : cell;
  }
}
