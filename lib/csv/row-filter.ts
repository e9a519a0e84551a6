import type { Problem } from '../issues/problem';
import { type Dialect, isBlank } from './dialect';
import type { Table } from './table-search';
import { looksMerged, MERGED_ROWS } from './text/merged-rows';
import type { Row } from './text/rows';
import { looksWrapped, WRAPPED_ROW } from './text/wrapped-rows';

/** Tells the rows of data from the others under the header. */
export class RowFilter {
  /** The last rows so far, which may be the footer. */
  private readonly last: Row[] = [];

  constructor(
    private readonly dialect: Dialect,
    private readonly table: Table,
  ) {}

  /** The rows of data that are known once these have been seen. */
  pass(rows: readonly Row[]): Row[] {
    const { skipFooter, skipRow } = this.dialect;
    let kept = rows.filter((row) => this.hasContent(row));
    if (skipFooter) {
      for (const row of kept) this.last.push(row);
      kept = this.last.splice(0, Math.max(this.last.length - skipFooter, 0));
    }
    for (const row of kept) row.fault ??= this.quotingFaultOf(row);
    return skipRow ? kept.filter(({ cells }) => !skipRow(cells)) : kept;
  }

  private hasContent({ cells, deliberate }: Row): boolean {
    const { dialect, table } = this;
    // Some programs write `""` under the header of an export without rows. Morph writes a delimiter for each column.
    if (deliberate && (cells.length > 1 || !dialect.headers || table.match.placement.width === 1))
      return true;
    if (table.isFenced && cells.length === 1 && cells[0].trim() === '```') return false;
    for (const cell of cells) if (!isBlank(cell, dialect)) return true;
    return false;
  }

  private quotingFaultOf({ cells, text, spans }: Row): Problem | undefined {
    const { delimiter, match } = this.table;
    const { length } = match.placement.headers;
    if (this.dialect.stated.quote !== undefined) return undefined;
    if (spans && text !== undefined && looksMerged(text, delimiter, length)) return MERGED_ROWS;
    return looksWrapped(cells, delimiter, length) ? WRAPPED_ROW : undefined;
  }
}
