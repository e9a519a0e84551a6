import { Problem } from '../issues/problem';
import { type Dialect, isBlank } from './dialect';
import type { Match } from './headers';
import type { Line } from '../streams/lines';
import type { Row, RowSplitter } from './text/rows';
import { splitterFor } from './text/splitters';

/** A row as one delimiter cuts it. */
export interface Candidate {
  readonly delimiter: string;
  readonly row: Row;
  readonly lastLine: number;
  readonly match: Match;
}

type Verdict = 'header' | 'data' | 'either';

function isReadable({ match }: Candidate): boolean {
  return match.problems.length === 0;
}

function namesAllOf({ match }: Candidate, other: Candidate): boolean {
  return other.match.placement.positions.every(
    (position, column) => position < 0 || match.placement.positions[column] >= 0,
  );
}

function isSame<Item>(left: readonly Item[], right: readonly Item[]): boolean {
  return left.length === right.length && left.every((item, index) => item === right[index]);
}

function twoHeaders(first: number, second: number): Problem {
  const message = `could have its header on line ${first} or on line ${second}. Set the "skipLines" option to ${first - 1} or ${second - 1}`;
  return new Problem('ambiguous', message, { option: 'skipLines', lines: [first, second] });
}

/**
 * Decides which of the leading rows is the header. A title may name a column, and so may a cell of data, so the
 * number of names alone does not tell. To pass over a readable header is to drop the rows under it.
 */
export class HeaderChoice {
  private best: Candidate | undefined = undefined;
  /** A later row with as good a claim. */
  private rival: Candidate | undefined = undefined;
  /** Cuts the lines under the best row as if that were the header. */
  private below: RowSplitter | undefined = undefined;
  /** The rows with text that it has given, and the one that the latest line completed. */
  private rowsBelow = 0;
  private rowBelow: Row | undefined = undefined;
  private readonly blankLines = new Set<number>();

  constructor(private readonly dialect: Dialect) {}

  /** Takes each line, with the rows that end on it. */
  add(line: Line, candidates: readonly Candidate[]): void {
    const isInsideCell = this.follow(line);
    if (candidates.some(({ row }) => this.isBlankRow(row)) || line[0] === '') this.blankLines.add(line[2]);
    if (candidates.length === 0) return;
    const next = candidates.reduce((best, other) => (this.outscores(other, best) ? other : best));
    const verdict = this.judge(next, isInsideCell);
    if (verdict === 'either') this.rival ??= next;
    if (verdict !== 'header') return;
    if (next.match.score > (this.rival?.match.score ?? 0)) this.rival = undefined;
    [this.best, this.rowsBelow, this.rowBelow] = [next, 0, undefined];
    this.below = splitterFor(next.delimiter, this.dialect);
  }

  /** No later row need be looked at. */
  isSettled(columns: number): boolean {
    const { best } = this;
    if (!best || !isReadable(best) || best.match.score * 2 <= columns) return false;
    // One name may well be a title, unless it stands alone with a single cell right under it.
    const isList = best.match.placement.width === 1 && this.rowBelow?.cells.length === 1;
    return best.match.score > 1 || (isList && !this.blankLines.has(best.lastLine + 1));
  }

  get chosen(): Candidate | undefined {
    const { best, rival } = this;
    if (!best || !rival) return best;
    const [first, second] = [best.row.line, rival.row.line].sort((left, right) => left - right);
    return { ...best, match: { ...best.match, problems: [twoHeaders(first, second)] } };
  }

  private isBlankRow({ cells, deliberate }: Row): boolean {
    return !deliberate && cells.every((cell) => isBlank(cell, this.dialect));
  }

  /** Whether the line continues a quoted cell under the best row. */
  private follow(line: Line): boolean {
    const { below } = this;
    this.rowBelow = undefined;
    if (!below) return false;
    const continues = below.unfinished.length > 0;
    try {
      below.add(...line);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.below = undefined;
      return false;
    }
    [this.rowBelow] = below.take();
    if (this.rowBelow && !this.isBlankRow(this.rowBelow)) this.rowsBelow++;
    return continues;
  }

  /** If neither names a column, the wider is the one to show in the issue. */
  private outscores({ match }: Candidate, { match: other }: Candidate): boolean {
    return match.score > other.score || (other.score === 0 && match.placement.width > other.placement.width);
  }

  private judge(next: Candidate, isInsideCell: boolean): Verdict {
    const { best } = this;
    if (!best) return 'header';
    const lead = next.match.score - best.match.score;
    const isSetOff = this.blankLines.has(next.row.line - 1);
    if (!isReadable(best) || next.row.line <= best.lastLine) {
      const mends = lead === 0 && isSetOff && isReadable(next) && !isReadable(best);
      return mends || this.outscores(next, best) ? 'header' : 'data';
    }
    if (lead < 0 || isInsideCell) return 'data';
    const [mine, theirs] = [best.match.placement, next.match.placement];
    const cutsAlike = next.delimiter === best.delimiter;
    // Free text with another delimiter in it, in a row that fits the table.
    if (!cutsAlike && !isSetOff && mine.width > 1 && this.rowBelow?.cells.length === best.row.cells.length)
      return 'data';
    const covers = namesAllOf(next, best);
    const isWider = theirs.width > mine.width;
    const isNext = this.rowsBelow <= 1;
    if (lead > 0) return covers || (isWider && (isSetOff || (isNext && cutsAlike))) ? 'header' : 'either';
    if (!covers || !isReadable(next) || isSame(mine.headers, theirs.headers)) return 'data';
    if (isWider && (isSetOff || isNext)) return 'header';
    const hasOtherCells = mine.width > best.match.score;
    return isSetOff || (hasOtherCells && isSame(mine.positions, theirs.positions)) ? 'either' : 'data';
  }
}
