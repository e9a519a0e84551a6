import { throwSchemaError } from '../issues/schema-errors';
import { byteLength } from '../sources/byte-length';
import { isObject, tagOf } from '../values/objects';
import { Feed } from './feed';
import type { RowCall } from './options';

const ROWS_BETWEEN_REPORTS = 1000;

/** An instance, or any object with its properties, such as an ORM row. */
export type Written<Instance> = { readonly [Key in keyof Instance]?: unknown };

/** The text of one file, a row at a time. */
export interface LineWriter {
  /** All that comes before the first row. */
  start(): string;
  row(object: unknown, index: number): string;
}

type Call = Pick<RowCall<never>, 'verb' | 'options'>;

/** Counts what is written, and heeds the signal. */
class Writing {
  private rows = 0;
  private bytes = 0;

  constructor(
    private readonly options: Call['options'],
    private readonly writer: LineWriter,
  ) {}

  start(): string {
    this.options.signal?.throwIfAborted();
    return this.counted(this.writer.start());
  }

  row(object: unknown): string {
    this.options.signal?.throwIfAborted();
    const text = this.counted(this.writer.row(object, this.rows++));
    if (this.rows % ROWS_BETWEEN_REPORTS === 0) this.report();
    return text;
  }

  report(): void {
    this.options.onProgress?.({ rows: this.rows, bytes: this.bytes });
  }

  private counted(text: string): string {
    if (this.options.onProgress) this.bytes += byteLength(text);
    return text;
  }
}

export function writeAllRows({ verb, options }: Call, writer: LineWriter, rows: unknown): string {
  if (!isObject(rows) || !(Symbol.iterator in rows))
    throwSchemaError(
      `${verb} needs an iterable of rows, but got ${tagOf(rows)}. For an async one, use ${verb}Stream.`,
    );
  const writing = new Writing(options, writer);
  const lines = [writing.start()];
  for (const row of rows as Iterable<unknown>) lines.push(writing.row(row));
  writing.report();
  return lines.join('');
}

async function* linesOf(writing: Writing, feed: Feed<unknown>): AsyncGenerator<string, void> {
  try {
    const start = writing.start();
    if (start !== '') yield start;
    for (let next = await feed.next(); !next.done; next = await feed.next()) yield writing.row(next.value);
    writing.report();
  } finally {
    await feed.close();
  }
}

export function streamLines(
  { verb, options }: Call,
  writer: LineWriter,
  rows: Iterable<unknown> | AsyncIterable<unknown>,
): AsyncIterableIterator<string> {
  const feed = new Feed(verb, rows, options.signal);
  return feed.closedWith(linesOf(new Writing(options, writer), feed));
}
