import { FAILED, Pending } from '../engine/outcome';
import { MorphError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { createIssue, type Problem, tooManyIssues } from '../issues/problem';
import { Run } from '../issues/run';
import { throwSchemaError } from '../issues/schema-errors';
import { byteLength } from '../sources/byte-length';
import type { TextInput } from '../sources/text';
import { ignore, isThenable, tagOf } from '../values/objects';
import { Feed, type Supply } from './feed';
import type { RowCall } from './options';
import { type Piece, piecesOf } from './pieces';

interface Placed {
  /** The line on which the row starts. */
  readonly line: number;
}

/** Cuts one file into rows, and reads each. */
export interface RowFormat<Row extends Placed, Input> {
  /** The rows that the piece completes. Without a piece, it ends the file. */
  scan(piece?: Piece): readonly Row[];
  /** Why nothing after the rows returned so far can be read. */
  readonly failure: readonly Problem[] | undefined;
  /** The instance, `FAILED`, or if the run waits a `Pending`. */
  read(row: Row, run: Run): unknown;
  /** What `onInvalidRow` is shown. */
  inputOf(row: Row): Input;
}

interface Manner {
  /** The caller can wait for async rules. */
  readonly waits: boolean;
  /** A bad row does not end the call at once, so that one error has the issues of all. */
  readonly gathers: boolean;
}

/** One pass over one file. The sync and the async functions differ only in how they drive it. */
class Reading<Row extends Placed, Input> {
  private readonly issues: Issue[] = [];
  /** Serves until a row fails, since a valid row leaves nothing in it. */
  private run: Run;
  private rows = 0;
  private bytes = 0;

  constructor(
    private readonly call: RowCall<Input>,
    private readonly format: RowFormat<Row, Input>,
    private readonly manner: Manner,
  ) {
    this.run = new Run(call.settings, manner.waits);
  }

  /** The rows that a chunk completes, a few at a time. Each must be given to `read` before more are taken. */
  *push(chunk: TextInput): Generator<readonly Row[]> {
    for (const piece of piecesOf(chunk)) yield* this.scan(piece);
  }

  /** The last rows. Throws if any issues were gathered. */
  *end(): Generator<readonly Row[]> {
    yield* this.scan(undefined);
    if (this.issues.length > 0) throw new MorphError(this.issues);
  }

  /** The instance, a `Pending`, or `FAILED`, after which the row must be given to `reject`. */
  read(row: Row): unknown {
    this.rows++;
    return this.format.read(row, this.run);
  }

  /** Returns what `onInvalidRow` did. */
  reject(row: Row): unknown {
    const { run, call } = this;
    this.run = new Run(run.settings, run.waits);
    run.place(0, [this.rows - 1]);
    const issues = run.issues(row.line);
    if (call.options.onInvalidRow)
      return this.handled(call.options.onInvalidRow(issues, this.format.inputOf(row)));
    return this.gather(issues, !this.manner.gathers || issues.some(({ code }) => code === 'too_deep'));
  }

  private handled(result: unknown): unknown {
    if (this.manner.waits || !isThenable(result)) return result;
    // Nobody will look at it, and a rejection that nobody handles ends the process.
    Promise.resolve(result).catch(ignore);
    const { verb } = this.call;
    return throwSchemaError(
      `${verb} cannot wait for the promise that "onInvalidRow" returned. Use ${verb.replace('parse', 'stream')}.`,
    );
  }

  private *scan(piece: Piece | undefined): Generator<readonly Row[]> {
    const { options, settings } = this.call;
    options.signal?.throwIfAborted();
    const rows = this.format.scan(piece);
    if (rows.length > 0) yield rows;
    const issues = this.format.failure?.map((problem) =>
      createIssue(problem, [...(problem.details?.path ?? [])], settings.messages),
    );
    if (issues) this.gather(issues, true);
    if (!options.onProgress) return;
    this.bytes += typeof piece === 'string' ? byteLength(piece) : (piece?.length ?? 0);
    options.onProgress({ rows: this.rows, bytes: this.bytes });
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

/** The instances of a whole file. Throws the issues of all rows, unless `onInvalidRow` takes them. */
export function readAllRows<Row extends Placed, Input>(
  call: RowCall<Input>,
  format: RowFormat<Row, Input>,
  input: TextInput,
): unknown[] {
  const reading = new Reading(call, format, { waits: false, gathers: true });
  const instances: unknown[] = [];
  for (const batches of [reading.push(input), reading.end()]) {
    for (const rows of batches) {
      for (const row of rows) {
        const outcome = reading.read(row);
        if (outcome === FAILED) reading.reject(row);
        else instances.push(outcome);
      }
    }
  }
  return instances;
}

async function* instancesOf<Row extends Placed, Input>(
  reading: Reading<Row, Input>,
  feed: Feed<TextInput>,
  signal: AbortSignal | undefined,
): AsyncGenerator<unknown, void> {
  try {
    for (let ended = false; !ended;) {
      const { done = false, value } = await feed.next();
      ended = done;
      for (const rows of done ? reading.end() : reading.push(value as TextInput)) {
        for (const row of rows) {
          signal?.throwIfAborted();
          let outcome = reading.read(row);
          if (outcome instanceof Pending) [outcome] = await outcome.promise;
          if (outcome !== FAILED) yield outcome;
          else {
            const handling = reading.reject(row);
            if (isThenable(handling)) await handling;
          }
        }
      }
    }
  } finally {
    await feed.close();
  }
}

export type ChunkSource = Supply<TextInput> | TextInput;

/** With `gathers`, the issues of all rows are thrown at the end, and not those of the first bad one at once. */
export function streamRows<Instance, Row extends Placed, Input>(
  call: RowCall<Input>,
  format: RowFormat<Row, Input>,
  source: ChunkSource,
  gathers = false,
): AsyncIterableIterator<Instance> {
  const { signal } = call.options;
  const reading = new Reading(call, format, { waits: true, gathers });
  const isWhole = typeof source === 'string' || ArrayBuffer.isView(source) || tagOf(source) === 'ArrayBuffer';
  const feed = new Feed(call.verb, (isWhole ? [source] : source) as Supply<TextInput>, signal);
  return feed.closedWith(instancesOf(reading, feed, signal)) as AsyncIterableIterator<Instance>;
}
