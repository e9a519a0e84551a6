import { FAILED, Pending } from '../engine/outcome';
import type { TextInput } from '../sources/text';
import { type Class, isThenable, tagOf } from '../values/objects';
import { Call } from './call';
import { Feed, type Supply } from './feed';
import type { CsvOptions } from './options';
import { Reading } from './reading';

async function* instancesOf(
  reading: Reading,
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

/** With `gathers`, the issues of all rows are thrown at the end, and not those of the first bad one at once. */
export function streamRows<Instance>(
  call: Call,
  source: Supply<TextInput> | TextInput,
  gathers: boolean,
): AsyncIterableIterator<Instance> {
  const { signal } = call.options;
  const reading = new Reading(call, { waits: true, gathers });
  const isWhole = typeof source === 'string' || ArrayBuffer.isView(source) || tagOf(source) === 'ArrayBuffer';
  const feed = new Feed(call.verb, (isWhole ? [source] : source) as Supply<TextInput>, signal);
  return feed.closedWith(instancesOf(reading, feed, signal)) as AsyncIterableIterator<Instance>;
}

/**
 * Reads instances from a Node stream, a web stream or any iterable of text or bytes, in constant memory. It waits
 * for async rules. Leaving the loop early closes the source.
 * @throws MorphError at the first bad row, unless `onInvalidRow` takes it.
 * @example for await (const order of streamCsv(Order, response.body)) await save(order);
 */
export function streamCsv<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  source: Supply<TextInput> | TextInput,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<Instance> {
  return streamRows(new Call('streamCsv', target, options), source, false);
}
