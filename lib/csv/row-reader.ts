import type { Reader } from '../engine/contract';
import { fail } from '../engine/outcome';
import type { Issue, PathSegment } from '../issues/issue';
import { Problem } from '../issues/problem';
import { Run } from '../issues/run';
import { read } from '../morph/reading';
import type { Call } from './call';
import type { Match } from './headers';
import { type Placement, Sheet } from './sheet';

/** All that is wrong with a header. */
export function headerProblems(
  call: Call,
  { problems, placement, score }: Match,
  given: boolean,
): readonly Problem[] {
  const unknownKeys = call.options.unknownKeys ?? call.schema.options.unknownKeys;
  if (unknownKeys !== 'error' || !given || score === 0) return problems;
  return [
    ...problems,
    ...call.read.matcher.unknown(placement, call.written.matcher, call.settings.maxIssues + 1),
  ];
}

function tooManyCells(columns: number): Problem {
  const start = `has text beyond column ${columns}, the last that has a name. Put quotes around a cell that holds the delimiter`;
  if (columns > 1) return new Problem('malformed', start, { columns });
  // One column does not show what the delimiter is.
  const message = `${start}, or name another in the "delimiter" option`;
  return new Problem('malformed', message, { columns, option: 'delimiter' });
}

/** Hands the rows of one file to the plan. */
export class RowReader {
  private readonly reader: Reader;
  private readonly sheet: Sheet;
  /** Serves until a row fails, since a valid row leaves nothing in it. */
  private run: Run;

  constructor(call: Call, delimiter: string | undefined, placement: Placement, waits: boolean) {
    this.reader = call.read.reader;
    this.sheet = new Sheet(call.dialect, delimiter, placement);
    this.run = new Run(call.settings, waits);
  }

  /** The instance, `FAILED`, or if the caller waits a `Pending`. */
  read(cells: readonly string[], fault?: Problem): unknown {
    const { sheet, run } = this;
    const { width } = sheet.placement;
    if (fault) return fail(run, fault);
    for (let position = width; position < cells.length; position++)
      if (cells[position].trim() !== '') return fail(run, tooManyCells(width));
    sheet.cells = cells;
    return read(this.reader, false, sheet, run);
  }

  /** The issues of the row that has just failed. */
  takeIssues(path: readonly PathSegment[], line?: number): Issue[] {
    const { run } = this;
    this.run = new Run(run.settings, run.waits);
    run.place(0, path);
    return run.issues(line);
  }
}
