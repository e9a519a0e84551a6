import type { Readable } from 'node:stream';
import { type Dictionary, ignore, isObject, isThenable, putProperty, tagOf } from '../../values/objects';
import { writingNodeStream } from './node-streams';

// Some values give their objects later: promises, generators and streams. Each of those objects is written as it comes.

/** Gives the written item, or a promise of it. */
export type WriteItem = (item: unknown) => unknown;

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

function isNodeStream(value: Dictionary): boolean {
  return typeof value.pipe === 'function' && typeof value.on === 'function';
}

function isIterator(value: Dictionary): boolean {
  return typeof value.next === 'function' && /Generator$|Iterator/.test(tagOf(value));
}

/** Whether the value is nothing but a source of later values. */
export function isLazy(value: Dictionary): boolean {
  if (isNodeStream(value)) return value.readableObjectMode === true;
  return isIterator(value) || /^(?:Promise|ReadableStream)$/.test(tagOf(value));
}

/** Whether `for await` reads it, and so Nest 12 streams it. It may have properties besides, as a page of results has. */
export function isAsyncIterable(value: Dictionary): boolean {
  return Symbol.asyncIterator in value && !isNodeStream(value) && !isThenable(value);
}

/** In place, since an iterator is used up by one reader, and it must be stopped just as before. */
function writingIterator(iterator: AnyIterator, write: WriteItem): AnyIterator {
  const next = iterator.next.bind(iterator);
  const now = (step: IteratorResult<unknown>): unknown =>
    step.done ? step : { done: false, value: write(step.value) };
  const later = async (step: IteratorResult<unknown>): Promise<unknown> =>
    step.done ? step : { done: false, value: await write(step.value) };
  const written = (): unknown => {
    const step = next();
    return isThenable(step) ? step.then(later as never) : now(step as IteratorResult<unknown>);
  };
  putProperty(iterator, 'next', written, false);
  return iterator;
}

function writingWebStream(source: ReadableStream<unknown>, write: WriteItem): ReadableStream<unknown> {
  if (source.locked) return source;
  let reader: ReadableStreamDefaultReader<unknown> | undefined;
  const pull = async (controller: ReadableStreamDefaultController<unknown>): Promise<void> => {
    const { done, value } = await (reader ??= source.getReader()).read();
    if (done) controller.close();
    else controller.enqueue(await write(value));
  };
  return new ReadableStream(
    { pull, cancel: (reason) => (reader ?? source).cancel(reason) },
    { highWaterMark: 0 },
  );
}

/** A value of the same kind as one that `isLazy`, whose items are written. */
export function writingLazily(value: Dictionary, write: WriteItem): unknown {
  if (isNodeStream(value)) return writingNodeStream(value as unknown as Readable, write);
  if (isIterator(value)) return writingIterator(value as unknown as AnyIterator, write);
  if (!isThenable(value)) return writingWebStream(value as unknown as ReadableStream<unknown>, write);
  const written = Promise.resolve(value).then(write);
  // Whoever was to handle its failure may hold the first promise.
  written.catch(ignore);
  return written;
}

/** Has `holder` iterate over the written items of an async iterable, and stop it when it is stopped itself. */
export function iterateThrough<Holder extends object>(
  holder: Holder,
  source: Dictionary,
  write: WriteItem,
): Holder {
  const iterate = (): AnyIterator => {
    const iterator = (source as unknown as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    // The source may be its own iterator, and be read again by others.
    const own = {
      next: () => iterator.next(),
      return: iterator.return?.bind(iterator),
      [Symbol.asyncIterator]: (): unknown => own,
    };
    return writingIterator(own, write);
  };
  putProperty(holder, Symbol.asyncIterator, iterate, false);
  if (isObject(source) && typeof source.destroy === 'function')
    putProperty(holder, 'destroy', source.destroy.bind(source), false);
  return holder;
}
