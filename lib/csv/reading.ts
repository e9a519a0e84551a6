import { MorphError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { throwSchemaError } from '../issues/schema-errors';
import { createIssue, type Problem, tooManyIssues } from '../issues/problem';
import { byteLength } from '../sources/byte-length';
import { type TextInput, toBytes } from '../sources/text';
import { ignore, isThenable } from '../values/objects';
import type { Call } from './call';
import { isBlank } from './dialect';
import { headerProblems, RowReader } from './row-reader';
import { type Piece, Scanner } from './scanner';
import { type Table, TableSearch } from './table-search';
import type { Row } from './text/rows';

/** Small enough for a piece's rows to die young, however large the chunks are. */
const PIECE_LENGTH = 2 ** 15;

export interface Manner {
  /** The caller can wait for async rules. */
  readonly waits: boolean;
  /** A bad row does not end the call at once, so that one error has the issues of all. */
  readonly gathers: boolean;
}

/** One pass over one file. The sync and the async functions differ only in how they drive it. */
export class Reading {
  private readonly scanner: Scanner;
  private rowReader: RowReader | undefined = undefined;
  private readonly issues: Issue[] = [];
  private rows = 0;
  private bytes = 0;

  constructor(
    private readonly call: Call,
    private readonly manner: Manner,
  ) {
    const { dialect } = call;
    const { matcher } = call.read;
    const positional = dialect.headers ? undefined : matcher.match(call.headersByPosition);
    this.scanner = new Scanner(dialect, new TableSearch(dialect, matcher, positional));
  }

  /** The rows that a chunk completes, a few at a time. Each must be given to `read` before more are taken. */
  *push(chunk: TextInput): Generator<Row[]> {
    const whole = typeof chunk === 'string' ? chunk : toBytes(chunk);
    for (let start = 0; start < whole.length; start += PIECE_LENGTH) {
      const end = start + PIECE_LENGTH;
      yield* this.scan(typeof whole === 'string' ? whole.slice(start, end) : whole.subarray(start, end));
    }
  }

  /** The last rows. Throws if any issues were gathered. */
  *end(): Generator<Row[]> {
    yield* this.scan(undefined);
    if (this.issues.length > 0) throw new MorphError(this.issues);
  }

  /** The instance, a `Pending`, or `FAILED`, after which the row must be given to `reject`. */
  read({ cells, fault }: Row): unknown {
    this.rows++;
    return (this.rowReader as RowReader).read(cells, fault);
  }

  /** Returns what `onInvalidRow` did. */
  reject({ cells, line }: Row): unknown {
    const issues = (this.rowReader as RowReader).takeIssues([this.rows - 1], line);
    const { options } = this.call;
    if (options.onInvalidRow) return this.handled(options.onInvalidRow(issues, cells));
    return this.gather(issues, !this.manner.gathers || issues.some(({ code }) => code === 'too_deep'));
  }

  private handled(result: unknown): unknown {
    if (this.manner.waits || !isThenable(result)) return result;
    // Nobody will look at it, and a rejection that nobody handles ends the process.
    Promise.resolve(result).catch(ignore);
    return throwSchemaError(
      `${this.call.verb} cannot wait for the promise that "onInvalidRow" returned. Use streamCsv or readCsvFile.`,
    );
  }

  private *scan(piece: Piece | undefined): Generator<Row[]> {
    const { scanner } = this;
    const { options, dialect } = this.call;
    options.signal?.throwIfAborted();
    const rows = scanner.scan(piece);
    if (scanner.table) this.rowReader ??= this.open(scanner.table);
    const isBlankCell = (cell: string): boolean => isBlank(cell, dialect);
    if (rows.length > 0)
      yield rows.filter(({ cells, deliberate }) => deliberate || !cells.every(isBlankCell));
    if (scanner.failure) this.stop([scanner.failure]);
    if (!options.onProgress) return;
    this.bytes += typeof piece === 'string' ? byteLength(piece) : (piece?.length ?? 0);
    options.onProgress({ rows: this.rows, bytes: this.bytes });
  }

  private open({ delimiter, match, line }: Table): RowReader {
    const problems = headerProblems(this.call, match, this.call.dialect.headers);
    if (problems.length > 0) this.stop(problems, line);
    return new RowReader(this.call, delimiter, match.placement, this.manner.waits);
  }

  private stop(problems: readonly Problem[], line?: number): void {
    const { messages } = this.call.settings;
    this.gather(
      problems.map((problem) => createIssue(problem, [...(problem.details?.path ?? [])], messages, line)),
      true,
    );
  }

  private gather(found: readonly Issue[], ends: boolean): void {
    const { issues } = this;
    const { maxIssues, messages } = this.call.settings;
    for (const issue of found) {
      if (issues.length >= maxIssues)
        throw new MorphError([...issues, createIssue(tooManyIssues(maxIssues), [], messages, issue.line)]);
      issues.push(issue);
    }
    if (ends) throw new MorphError(issues);
  }
}
