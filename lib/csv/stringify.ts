import { throwSchemaError } from '../issues/schema-errors';
import { type Class, isObject, tagOf } from '../values/objects';
import { Call } from './call';
import { Feed } from './feed';
import type { CsvOptions } from './options';
import { Writing } from './writing';

/** An instance, or any object with its properties, such as an ORM row. */
export type Written<Instance> = { readonly [Key in keyof Instance]?: unknown };

/**
 * Writes instances, or any objects with their properties, as CSV text that `parseCsv` reads back equal.
 * @throws MorphError if a value cannot be written, such as an invalid date.
 */
export function stringifyCsv<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  rows: Iterable<Written<NoInfer<Instance>>>,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): string {
  const writing = new Writing(new Call('stringifyCsv', target, options));
  const given: unknown = rows;
  if (!isObject(given) || !(Symbol.iterator in given))
    throwSchemaError(
      `stringifyCsv needs an iterable of rows, but got ${tagOf(given)}. For an async one, use stringifyCsvStream.`,
    );
  const lines = [writing.start()];
  for (const row of rows) lines.push(writing.row(row));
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
  call: Call,
  rows: Iterable<unknown> | AsyncIterable<unknown>,
): AsyncIterableIterator<string> {
  const writing = new Writing(call);
  const feed = new Feed(call.verb, rows, call.options.signal);
  return feed.closedWith(linesOf(writing, feed));
}

/**
 * `stringifyCsv` a row at a time, from any sync or async iterable. Leaving the loop early closes `rows`.
 * @example await pipeline(stringifyCsvStream(Order, cursor), response);
 */
export function stringifyCsvStream<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  rows: Iterable<Written<NoInfer<Instance>>> | AsyncIterable<Written<NoInfer<Instance>>>,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<string> {
  return streamLines(new Call('stringifyCsvStream', target, options), rows);
}
