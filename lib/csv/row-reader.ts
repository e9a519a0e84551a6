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
  const message = `has more than ${columns} ${columns === 1 ? 'cell' : 'cells'}. Put quotes around a cell that holds the delimiter`;
  return new Problem('malformed', message, { columns });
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
