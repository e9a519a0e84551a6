import { type ChunkSource, streamRows } from '../../streams/reading';
import type { Class } from '../../values/objects';
import type { XmlStreamOptions } from '../options';
import { XmlFormat } from './format';

/**
 * Reads the elements at `path` as instances, from a Node stream, a web stream or any iterable of text or bytes, in
 * constant memory. It waits for async rules. Leaving the loop early closes the source.
 * @throws MorphError at the first bad element, unless `onInvalidRow` takes it.
 * @example for await (const order of streamXml(Order, response.body, { path: '/orders/order' })) await save(order);
 */
export function streamXml<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  source: ChunkSource,
  options: XmlStreamOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<Instance> {
  const format = new XmlFormat('streamXml', target, options);
  return streamRows(format.call, format, source);
}
