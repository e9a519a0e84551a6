import { streamLines, writeAllRows, type Written } from '../streams/writing';
import type { Class } from '../values/objects';
import { Call } from './call';
import { CsvLineWriter } from './line-writer';
import type { CsvOptions } from './options';

/**
 * Writes instances, or any objects with their properties, as CSV text that `parseCsv` reads back equal.
 * @throws MorphError if a value cannot be written, such as an invalid date.
 */
export function stringifyCsv<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  rows: Iterable<Written<NoInfer<Instance>>>,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): string {
  const call = new Call('stringifyCsv', target, options);
  return writeAllRows(call, new CsvLineWriter(call), rows);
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
  const call = new Call('stringifyCsvStream', target, options);
  return streamLines(call, new CsvLineWriter(call), rows);
}
