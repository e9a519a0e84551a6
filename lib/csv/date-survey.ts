import { Problem } from '../issues/problem';
import { type DateOrder, orderShownBy } from './cells/dates';
import { LOOK_AHEAD, type Row, sizeOf } from './text/rows';

const CONTRADICTS = new Problem(
  'ambiguous',
  'has another order of day and month than earlier dates were read in. Say which in the "dateOrder" option',
  { option: 'dateOrder' },
);

type Evidence = DateOrder | 'both';

interface DateColumn {
  readonly position: number;
  /** What the rows that have been passed on have shown. */
  earlier: Evidence;
  /** What all rows so far have shown, the held ones included. */
  all: Evidence;
  /** A date with two readings has been read in this order. */
  reliedOn: DateOrder;
}

interface Held {
  readonly row: Row;
  readonly offset: number;
  readonly shown: readonly ReturnType<typeof orderShownBy>[];
}

function joined(known: Evidence, shown: DateOrder): Evidence {
  return known === undefined || known === shown ? shown : 'both';
}

/** Settles dates such as 01/02/2024 by the other rows of their column. It holds rows back only while one is open. */
export class DateSurvey {
  private readonly columns: readonly DateColumn[];
  private held: Held[] = [];
  private first = 0;
  private offset = 0;

  constructor(positions: readonly number[]) {
    this.columns = positions.map((position) => ({
      position,
      earlier: undefined,
      all: undefined,
      reliedOn: undefined,
    }));
  }

  pass(rows: Row[], isLast: boolean): Row[] {
    if (this.columns.length === 0) return rows;
    const ready: Row[] = [];
    // A row at a time, so that the outcome does not depend on where the chunks break.
    for (const row of rows) {
      if (this.first === this.held.length && !this.hasDateWithOrder(row)) ready.push(row);
      else this.hold(row).release(ready, false);
    }
    this.release(ready, isLast);
    if (this.first * 2 >= this.held.length) [this.held, this.first] = [this.held.slice(this.first), 0];
    return ready;
  }

  private hasDateWithOrder({ cells }: Row): boolean {
    for (const { position } of this.columns) if (orderShownBy(cells[position]) !== undefined) return true;
    return false;
  }

  private hold(row: Row): this {
    const shown = this.columns.map((column) => {
      const order = row.fault ? undefined : orderShownBy(row.cells[column.position]);
      if (order && order !== 'either') column.all = joined(column.all, order);
      return order;
    });
    this.held.push({ row, offset: this.offset, shown });
    this.offset += sizeOf(row);
    return this;
  }

  private release(ready: Row[], isLast: boolean): void {
    for (; this.first < this.held.length; this.first++) {
      const { row, offset, shown } = this.held[this.first];
      const isOpen = this.columns.some(
        ({ all, earlier }, index) => shown[index] === 'either' && !earlier && all !== 'both',
      );
      if (isOpen && !isLast && this.offset - offset <= LOOK_AHEAD) return;
      this.columns.forEach((column, index) => this.settle(row, column, shown[index]));
      ready.push(row);
    }
  }

  private settle(row: Row, column: DateColumn, shown: Held['shown'][number]): void {
    const say = (verdict: DateOrder | Problem): unknown =>
      (row.dateOrders ??= new Map()).set(column.position, verdict);
    if (shown === 'either') {
      column.earlier ??= column.all;
      if (column.earlier && column.earlier !== 'both') say((column.reliedOn = column.earlier));
    } else if (shown) {
      column.earlier = joined(column.earlier, shown);
      if (column.reliedOn && column.reliedOn !== shown) say(CONTRADICTS);
    }
  }
}
