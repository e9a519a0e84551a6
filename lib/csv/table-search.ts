import { Problem } from '../issues/problem';
import { DELIMITERS, type Dialect, isBlank } from './dialect';
import type { HeaderMatcher, Match } from './headers';
import { type Row, RowSplitter } from './text/rows';
import { exceeds, rowTooLarge } from './text/size';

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

export type Line = readonly [text: string, ending: string, number: number];

/** Where the rows of a file start, and how they are cut. */
export interface Table {
  readonly delimiter: string;
  readonly match: Match;
  /** Where the header, or the first row, stands. */
  readonly line: number;
  /** The lines of data that the search has used up. */
  readonly data: readonly Line[];
}

/** A row as one delimiter cuts it. */
interface Candidate {
  readonly delimiter: string;
  readonly row: Row;
  readonly lastLine: number;
  readonly match: Match;
}

/** Reads the leading lines of a file until it knows the delimiter and the header. May throw a `Problem`. */
export class TableSearch {
  private delimiters: readonly string[];
  private skipping = true;
  private readonly lines: Line[] = [];
  private size = 0;
  private tries: (readonly [delimiter: string, splitter: RowSplitter])[] = [];
  /** With a header, the best so far. Without one, each delimiter's first row. */
  private candidates: Candidate[] = [];
  /** What kept a line from being read as a row. */
  private fault: Problem | undefined = undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly matcher: HeaderMatcher,
    /** Stands in for the header of a file that has none. */
    private readonly positional: Match | undefined,
  ) {
    this.delimiters = dialect.delimiter === undefined ? Object.values(DELIMITERS) : [dialect.delimiter];
  }

  add(line: Line): Table | undefined {
    const [text, , number] = line;
    const { maxRowBytes } = this.dialect;
    if (exceeds(text, maxRowBytes)) throw rowTooLarge(maxRowBytes, number);
    if (this.skips(text, number) || (this.lines.length === 0 && isBlank(text, this.dialect)))
      return undefined;
    this.lines.push(line);
    this.size += text.length;
    if (this.positional ? this.lines.length === 1 : this.tries.length < MOST_OPEN_TRIES)
      for (const delimiter of this.delimiters)
        this.tries.push([delimiter, new RowSplitter(delimiter, this.dialect)]);
    this.tries = this.tries.filter(([delimiter, splitter]) => this.staysOpen(delimiter, splitter, line));
    const exhausted = this.lines.length >= MOST_SEARCHED_LINES || this.size > MOST_SEARCHED_TEXT;
    return exhausted || this.isSettled() ? this.end() : undefined;
  }

  /** The best that the lines so far allow. */
  end(): Table {
    return this.positional ? this.withoutHeader(this.positional) : this.withHeader();
  }

  private skips(text: string, number: number): boolean {
    const { delimiter, quote, skipLines, skipWhile } = this.dialect;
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
    if (row && !row.fault) this.consider(delimiter, row, line[2]);
    return splitter.unfinished.length > 0;
  }

  private consider(delimiter: string, row: Row, lastLine: number): void {
    const match = this.positional ?? this.matcher.match(row.cells);
    const candidate = { delimiter, row, lastLine, match };
    const [best] = this.candidates;
    if (this.positional) this.candidates.push(candidate);
    // A metadata line may name a column too, so the row that names most wins. If none does, the widest is shown.
    else if (
      !best ||
      match.score > best.match.score ||
      (best.match.score === 0 && match.placement.width > best.match.placement.width)
    )
      this.candidates = [candidate];
  }

  private isSettled(): boolean {
    if (this.positional) return this.tries.length === 0;
    const match = this.candidates[0]?.match;
    return (
      match !== undefined && match.problems.length === 0 && match.score * 2 > this.matcher.columns.length
    );
  }

  private withHeader(): Table {
    const [best] = this.candidates;
    if (!best || best.match.problems.length > 0) {
      // A broken quote may be what hides the header.
      const hides = (line = Infinity): boolean => !best || best.match.score === 0 || line <= best.row.line;
      for (const [, splitter] of this.tries) if (hides(splitter.start)) splitter.end();
      if (this.fault && hides(this.fault.details?.line)) throw this.fault;
    }
    if (!best) return { delimiter: this.delimiters[0], match: this.matcher.match([]), line: 1, data: [] };
    const data = this.lines.filter(([, , number]) => number > best.lastLine);
    return { delimiter: best.delimiter, match: best.match, line: best.row.line, data };
  }

  private withoutHeader(match: Match): Table {
    const { width } = match.placement;
    const line = this.lines[0]?.[2] ?? 1;
    const cutting = width === 1 ? [] : this.candidates.filter(({ row }) => row.cells.length > 1);
    const fitting = cutting.length > 1 ? cutting.filter(({ row }) => row.cells.length === width) : cutting;
    // A first row that is still inside quotes has shown its delimiter by opening them.
    const [delimiter] = fitting.length > 0 ? [fitting[0].delimiter] : (this.tries[0] ?? this.delimiters);
    const problems = cutting.length > 1 && fitting.length !== 1 ? [TWO_DELIMITERS] : [];
    return { delimiter, match: { ...match, problems }, line, data: this.lines };
  }
}
