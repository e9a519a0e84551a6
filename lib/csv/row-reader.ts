import type { Reader } from '../engine/contract';
import { fail, FAILED } from '../engine/outcome';
import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import { read } from '../morph/reading';
import { type Plan, stepsOfFamily } from '../plan/model';
import type { Call } from './call';
import { guessesDate } from './cells/read-cell';
import { explainTotal } from './cells/refusals';
import type { Match } from './headers';
import { type Placement, Sheet } from './sheet';
import type { CellLocator } from './source';
import type { Row } from './text/rows';

const NO_HEADER = new Problem(
  'ambiguous',
  'starts with a row that may be data or a header. Set the "headers" option to false or true',
  { option: 'headers' },
);

/** A number, an amount or a date. */
const FIGURE = /^[^\p{L}]*\d(?:[^\p{L}]|T(?=\d)|Z$)*$/u;

/** Where every column is read by its position, no name shows that the first row is a header and not a record. */
function mayBeData({ dialect, read: { matcher } }: Call, { headers }: Placement): boolean {
  if (matcher.named > 0 || dialect.stated.headers !== undefined) return false;
  const own = new Set(matcher.columns.map(({ header }) => header));
  return headers.some((cell) => cell.length <= 64 && FIGURE.test(cell) && !own.has(cell));
}

/** All that is wrong with a header. */
export function headerProblems(
  call: Call,
  { problems, placement, score }: Match,
  given: boolean,
): readonly Problem[] {
  if (given && problems.length === 0 && mayBeData(call, placement)) return [NO_HEADER];
  const unknownKeys = call.options.unknownKeys ?? call.schema.options.unknownKeys;
  if (unknownKeys !== 'error' || !given || score === 0) return problems;
  return [
    ...problems,
    ...call.read.matcher.unknown(placement, call.written.matcher, call.settings.maxIssues + 1),
  ];
}

function tooManyCells(columns: number): Problem {
  const start = `has text beyond column ${columns}, the last that has a name. Put quotes around a cell that holds the delimiter`;
  // One column does not show what the delimiter is.
  const [remedy, option] =
    columns > 1
      ? [`read it by a field's "column", or set the "extraCells" option to 'ignore'`, 'extraCells']
      : ['or name another in the "delimiter" option', 'delimiter'];
  return new Problem('malformed', `${start}, ${remedy}`, { columns, option });
}

/** Hands the rows of one file to the plan. */
export class RowReader {
  private readonly reader: Reader;
  private readonly sheet: Sheet;

  constructor(call: Call, delimiter: string | undefined, placement: Placement) {
    this.reader = call.read.reader;
    this.sheet = new Sheet(call.dialect, delimiter, placement);
  }

  /** The cells whose order of day and month the file has to show. */
  get datePositions(): number[] {
    const { dialect, placement } = this.sheet;
    if (dialect.dateOrder) return [];
    const columnsIn = (plan: Plan): number[] =>
      stepsOfFamily(plan).flatMap(({ included, inline, field, locator }) =>
        inline ? columnsIn(inline) : included && guessesDate(field) ? [(locator as CellLocator).column] : [],
      );
    return [...new Set(columnsIn(this.reader.plan).map((column) => placement.positions[column]))].filter(
      (position) => position >= 0,
    );
  }

  /** The instance, `FAILED`, or if the run waits a `Pending`. */
  read(row: Row, run: Run): unknown {
    const { sheet } = this;
    const { cells, fault } = row;
    const { width } = sheet.placement;
    if (fault) return fail(run, fault);
    for (let position = width; position < cells.length && sheet.dialect.extraCells !== 'ignore'; position++)
      if (cells[position].trim() !== '') return fail(run, tooManyCells(width));
    sheet.row = row;
    const outcome = read(this.reader, false, sheet, run);
    if (outcome === FAILED) explainTotal(cells, run);
    return outcome;
  }
}
