import { Problem } from '../issues/problem';
import { exceeds } from '../sources/byte-length';
import { DELIMITERS, type Dialect, isBlank } from './dialect';
import { type Candidate, HeaderChoice } from './header-choice';
import type { HeaderMatcher, Match } from './headers';
import type { Line } from '../streams/lines';
import type { RowSplitter } from './text/rows';
import { splitterFor } from './text/splitters';
import { rowTooLarge } from '../streams/size';

// The lines that are searched must be kept, and a stream must not wait for ever.
const MOST_SEARCHED_LINES = 100;
const MOST_SEARCHED_TEXT = 2 ** 20;
/** More tries than this are inside quotes at once only in a file made to be slow. */
const MOST_OPEN_TRIES = 16;

const SEPARATOR_LINE = /^sep=([^"])[,;\t]*$/i;
const TWO_DELIMITERS = new Problem(
  'ambiguous',
  'could have more than one delimiter. Name it in the "delimiter" option',
  { option: 'delimiter' },
);

/** Where the rows of a file start, and how they are cut. */
export interface Table {
  readonly delimiter: string;
  readonly match: Match;
  /** Where the header, or the first row, stands. */
  readonly line: number;
  /** The lines of data that the search has used up. */
  readonly data: readonly Line[];
  /** It stands in a Markdown block, as when it is copied from a chat. */
  readonly isFenced?: boolean;
}

function delimitersOf({ delimiter, decimal }: Dialect): string[] {
  if (delimiter !== undefined) return [delimiter];
  // A file of one column shows no delimiter and gets the first, which must not cut its numbers.
  return [...new Set([decimal === ',' ? DELIMITERS.ssv : DELIMITERS.csv, ...Object.values(DELIMITERS)])];
}

/** Reads the leading lines of a file until it knows the delimiter and the header. May throw a `Problem`. */
export class TableSearch {
  private delimiters: readonly string[];
  private skipping = true;
  private readonly lines: Line[] = [];
  private size = 0;
  private tries: (readonly [delimiter: string, splitter: RowSplitter])[] = [];
  /** With a header, the rows that end on the latest line. Without one, each delimiter's first row. */
  private readonly candidates: Candidate[] = [];
  private readonly choice: HeaderChoice;
  /** The table starts at the first line that is not skipped or blank. */
  private readonly pinned: boolean;
  /** What kept a line from being read as a row. */
  private fault: Problem | undefined = undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly matcher: HeaderMatcher,
    /** Stands in for the header of a file that has none. */
    private readonly positional: Match | undefined,
  ) {
    this.delimiters = delimitersOf(dialect);
    this.choice = new HeaderChoice(dialect);
    this.pinned = positional !== undefined || dialect.skipLines !== undefined || matcher.named === 0;
  }

  add(line: Line): Table | undefined {
    const [text, , number] = line;
    const { maxRowBytes } = this.dialect;
    if (exceeds(text, maxRowBytes)) throw rowTooLarge(maxRowBytes, number);
    if (this.skips(text, number) || (this.lines.length === 0 && this.isBlankLine(text))) return undefined;
    this.lines.push(line);
    this.size += text.length;
    if (this.dialect.format === 'fixed') return this.end();
    if (this.pinned ? this.lines.length === 1 : this.tries.length < MOST_OPEN_TRIES)
      for (const delimiter of this.delimiters)
        this.tries.push([delimiter, splitterFor(delimiter, this.dialect)]);
    this.tries = this.tries.filter(([delimiter, splitter]) => this.staysOpen(delimiter, splitter, line));
    if (!this.positional) this.choice.add(line, this.candidates.splice(0));
    const exhausted = this.lines.length >= MOST_SEARCHED_LINES || this.size > MOST_SEARCHED_TEXT;
    return exhausted || this.isSettled() ? this.end() : undefined;
  }

  /** The best that the lines so far allow. */
  end(): Table {
    return this.positional ? this.withoutHeader(this.positional) : this.withHeader();
  }

  /** A spreadsheet saves a blank row as bare delimiters. Without a header they still show which one is used. */
  private isBlankLine(text: string): boolean {
    const { comment } = this.dialect;
    if (isBlank(text, this.dialect) || (comment !== undefined && text.startsWith(comment))) return true;
    const isBare = (delimiter: string): boolean => text.replaceAll(delimiter, '').trim() === '';
    return !this.positional && this.delimiters.some(isBare);
  }

  private skips(text: string, number: number): boolean {
    const { delimiter, quote, skipLines = 0, skipWhile } = this.dialect;
    const announced = number === 1 ? SEPARATOR_LINE.exec(text)?.[1] : undefined;
    if (announced !== undefined && announced !== quote) {
      this.delimiters = [delimiter ?? announced];
      return true;
    }
    this.skipping &&= number <= skipLines || Boolean(skipWhile?.(text));
    return this.skipping;
  }

  private staysOpen(delimiter: string, splitter: RowSplitter, line: Line): boolean {
    try {
      splitter.add(...line);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.fault ??= error;
      return false;
    }
    const [row] = splitter.take();
    if (row && !row.fault) {
      const match = this.positional ?? this.matcher.match(row.cells);
      this.candidates.push({ delimiter, row, lastLine: line[2], match });
    }
    return splitter.unfinished.length > 0;
  }

  private isSettled(): boolean {
    return (this.pinned && this.tries.length === 0) || this.choice.isSettled(this.matcher.named);
  }

  private withHeader(): Table {
    const best = this.choice.chosen;
    if (!best || best.match.problems.length > 0) {
      // A broken quote may be what hides the header.
      const hides = (line = Infinity): boolean => !best || best.match.score === 0 || line <= best.row.line;
      for (const [, splitter] of this.tries) if (hides(splitter.start)) splitter.end();
      if (this.fault && hides(this.fault.details?.line)) throw this.fault;
    }
    if (!best) return { delimiter: this.delimiters[0], match: this.matcher.match([]), line: 1, data: [] };
    const data = this.lines.filter(([, , number]) => number > best.lastLine);
    const isFenced = this.lines.some(([text, , number]) => number < best.row.line && text.startsWith('```'));
    return { delimiter: best.delimiter, match: best.match, line: best.row.line, data, isFenced };
  }

  /** A wrong delimiter that cuts within quotes leaves them in the cells. */
  private leastQuoted(candidates: readonly Candidate[]): readonly Candidate[] {
    const { quote } = this.dialect;
    const counts = candidates.map(({ row }) => (quote ? row.cells.join().split(quote).length : 0));
    return candidates.filter((_, index) => counts[index] === Math.min(...counts));
  }

  private withoutHeader(match: Match): Table {
    const { width } = match.placement;
    const line = this.lines[0]?.[2] ?? 1;
    // A class that reads only some of the cells says nothing of how many a row has.
    const isOpenEnded =
      this.dialect.extraCells === 'ignore' || this.matcher.named < this.matcher.columns.length;
    const fits = ({ row }: Candidate): boolean =>
      isOpenEnded ? row.cells.length >= width : row.cells.length === width;
    const cutting =
      width === 1 && !isOpenEnded ? [] : this.candidates.filter(({ row }) => row.cells.length > 1);
    const fitting = cutting.length > 1 ? this.leastQuoted(cutting.filter(fits)) : cutting;
    // A first row that is still inside quotes has shown its delimiter by opening them.
    const [delimiter] = fitting.length > 0 ? [fitting[0].delimiter] : (this.tries[0] ?? this.delimiters);
    const problems = cutting.length > 1 && fitting.length !== 1 ? [TWO_DELIMITERS] : [];
    return { delimiter, match: { ...match, problems }, line, data: this.lines };
  }
}
