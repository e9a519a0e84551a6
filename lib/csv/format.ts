import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import { PieceDecoder } from '../streams/decoding';
import { failureOf, LineReader } from '../streams/line-reader';
import type { Piece } from '../streams/pieces';
import type { RowFormat } from '../streams/reading';
import { rowTooLarge } from '../streams/size';
import type { Call } from './call';
import { DateSurvey } from './date-survey';
import { FixedRows } from './fixed/rows';
import { slotsOf } from './fixed/slots';
import { RowFilter } from './row-filter';
import { headerProblems, RowReader } from './row-reader';
import { SplitNumbers } from './split-numbers';
import { type Table, TableSearch } from './table-search';
import type { Row, RowSplitter } from './text/rows';
import { splitterFor } from './text/splitters';

/** What reads the rows, once the header is known. */
interface Body {
  readonly filter: RowFilter;
  readonly splitNumbers: SplitNumbers | undefined;
  readonly dates: DateSurvey;
  readonly reader: RowReader;
}

/** Turns the pieces of a CSV file into rows of cells, and those into instances. */
export class CsvFormat implements RowFormat<Row, string[]> {
  failure: readonly Problem[] | undefined = undefined;
  private readonly search: TableSearch;
  private readonly lines: LineReader;
  private readonly fixed: RowSplitter | undefined;
  private table: Table | undefined = undefined;
  private splitter: RowSplitter | undefined = undefined;
  private body: Body | undefined = undefined;

  constructor(private readonly call: Call) {
    const { dialect } = call;
    const { matcher } = call.read;
    if (dialect.format === 'fixed')
      this.fixed = new FixedRows(slotsOf(call), call.headersByPosition, dialect);
    const positional = this.hasHeaders ? undefined : matcher.match(call.headersByPosition);
    const names = positional ? [] : matcher.columns.flatMap(({ header, aliases }) => [header, ...aliases]);
    this.search = new TableSearch(dialect, matcher, positional);
    this.lines = new LineReader(
      new PieceDecoder(dialect.encoding, names),
      (text, ending, number) => {
        if (this.splitter) this.splitter.add(text, ending, number);
        else this.open(this.search.add([text, ending, number]));
      },
      (length, number) => {
        const earlier = this.splitter?.unfinished.length ?? 0;
        if (earlier + length > dialect.maxRowBytes)
          throw rowTooLarge(dialect.maxRowBytes, this.splitter && earlier > 0 ? this.splitter.start : number);
      },
    );
  }

  scan(piece?: Piece): Row[] {
    this.failure = failureOf(() => {
      this.lines.push(piece);
      if (piece !== undefined) return;
      if (!this.splitter) this.open(this.search.end());
      this.splitter?.end();
    });
    const body = this.table && (this.body ??= this.bodyOf(this.table));
    if (!body) return [];
    const rows = body.filter.pass(this.splitter?.take() ?? []);
    const isLast = piece === undefined || this.failure !== undefined;
    return body.dates.pass(body.splitNumbers?.pass(rows, isLast) ?? rows, isLast);
  }

  read(row: Row, run: Run): unknown {
    return (this.body as Body).reader.read(row, run);
  }

  inputOf({ cells }: Row): string[] {
    return cells;
  }

  /** Whether columns are found by a header. Those of a fixed-width file never are. */
  private get hasHeaders(): boolean {
    return this.call.dialect.headers && !this.fixed;
  }

  private open(table: Table | undefined): void {
    if (!table) return;
    this.table = table;
    this.splitter = this.fixed ?? splitterFor(table.delimiter, this.call.dialect);
    for (const line of table.data) this.splitter.add(...line);
  }

  private bodyOf(table: Table): Body | undefined {
    const { call } = this;
    const { delimiter, match, line } = table;
    const problems = headerProblems(call, match, this.hasHeaders);
    if (problems.length > 0) {
      this.failure = problems.map(
        ({ code, message, params, details }) => new Problem(code, message, params, { ...details, line }),
      );
      return undefined;
    }
    const reader = new RowReader(call, delimiter, match.placement);
    const maySplit = delimiter === ',' && this.hasHeaders && call.dialect.extraCells !== 'ignore';
    return {
      reader,
      filter: new RowFilter(call.dialect, table),
      splitNumbers: maySplit ? new SplitNumbers(match.placement.headers.length) : undefined,
      dates: new DateSurvey(reader.datePositions),
    };
  }
}
