import { Problem } from '../issues/problem';
import { LOOK_AHEAD, type Row, sizeOf } from './text/rows';

// `1,234.50` without quotes is two cells. If the row's last cell is blank, a blank is all that this pushes beyond the
// header, and the row looks like one of a program that ends every row with a delimiter. The other rows tell which it is.

const [BEFORE_THOUSANDS, AFTER_THOUSANDS] = [/^[-+($£€]{0,2}[1-9]\d{0,2}$/, /^\d{3}(?:\.\d+)?\)?$/];

const SPLIT_NUMBER = new Problem(
  'malformed',
  `has more cells than the header, and what looks like a number cut at its comma. Put quotes around it, or set the "extraCells" option to 'ignore'`,
  { option: 'extraCells' },
);

function hasSplitNumber({ cells, text }: Row): boolean {
  return cells.some((cell, at) => {
    const next = cells[at + 1] ?? '';
    // With a quote between them they are two cells on purpose.
    return (
      BEFORE_THOUSANDS.test(cell) && AFTER_THOUSANDS.test(next) && (text?.includes(`${cell},${next}`) ?? true)
    );
  });
}

/** Finds the rows that a number without quotes has made too long. It holds rows back only until one is above doubt. */
export class SplitNumbers {
  /** The cells in the last row that was above doubt. */
  private usualLength: number | undefined = undefined;
  private held: Row[] = [];
  private heldSize = 0;

  constructor(private readonly headerLength: number) {}

  pass(rows: readonly Row[], isLast: boolean): Row[] {
    const ready: Row[] = [];
    for (const row of rows) {
      const { cells, fault } = row;
      const isLong = cells.length > this.headerLength;
      // Text beyond the header is a fault of its own, and shows nothing about the other rows.
      const showsNothing = fault !== undefined || (isLong && (this.overflows(row) || hasSplitNumber(row)));
      if (!showsNothing) this.usualLength = cells.length;
      if (this.usualLength === undefined && this.heldSize <= LOOK_AHEAD) {
        this.held.push(row);
        this.heldSize += sizeOf(row);
      } else {
        this.release(ready);
        ready.push(showsNothing ? this.judged(row) : row);
      }
    }
    if (isLast) this.release(ready);
    return ready;
  }

  private release(ready: Row[]): void {
    if (this.held.length === 0) return;
    for (const row of this.held) ready.push(this.judged(row));
    this.held = [];
  }

  private judged(row: Row): Row {
    const othersFit = this.usualLength !== undefined && this.usualLength <= this.headerLength;
    if (othersFit && !this.overflows(row)) row.fault ??= SPLIT_NUMBER;
    return row;
  }

  private overflows({ cells }: Row): boolean {
    return cells.some((cell, position) => position >= this.headerLength && cell.trim() !== '');
  }
}
