import { type ChunkSource, streamRows } from '../streams/reading';
import type { Class } from '../values/objects';
import { Call } from './call';
import { CsvFormat } from './format';
import type { CsvOptions } from './options';

/**
 * Reads instances from a Node stream, a web stream or any iterable of text or bytes, in constant memory. It waits
 * for async rules. Leaving the loop early closes the source.
 * @throws MorphError at the first bad row, unless `onInvalidRow` takes it.
 * @example for await (const order of streamCsv(Order, response.body)) await save(order);
 */
export function streamCsv<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  source: ChunkSource,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<Instance> {
  const call = new Call('streamCsv', target, options);
  return streamRows(call, new CsvFormat(call), source);
}
