import { throwSchemaError } from '../issues/schema-errors';
import { ignore, isObject, tagOf } from '../values/objects';

/** The part of a web `ReadableStream` that is used. Not every browser can iterate one. */
export interface WebStream<Item> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Item }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

export type Supply<Item> = AsyncIterable<Item> | Iterable<Item> | WebStream<Item>;

interface Tap<Item> {
  next(): Promise<{ done?: boolean; value?: Item }> | IteratorResult<Item>;
  /** `isIdle`: it has given an item, and no other is awaited. */
  close(isIdle: boolean): unknown;
}

function tap<Item>(supply: Supply<Item>): Tap<Item> {
  if ('getReader' in supply) {
    const reader = supply.getReader();
    return { next: () => reader.read(), close: () => reader.cancel().finally(() => reader.releaseLock()) };
  }
  const iterator =
    Symbol.asyncIterator in supply ? supply[Symbol.asyncIterator]() : supply[Symbol.iterator]();
  return {
    next: () => iterator.next(),
    close(isIdle) {
      // The iterator of a Node stream closes it only if it has started and is not waiting for data. Where it
      // can, it is left to: it spares the socket of an HTTP request, on which the answer is still to be sent.
      if (!isIdle || !iterator.return) (supply as { destroy?(): unknown }).destroy?.();
      return iterator.return?.();
    },
  };
}

/** Takes items from any kind of stream or iterable, and can be stopped while the next one is awaited. */
export class Feed<Item> {
  private tap: Tap<Item> | undefined = undefined;
  private waiting = false;
  private closed = false;

  constructor(
    verb: string,
    private readonly supply: Supply<Item>,
    private readonly signal: AbortSignal | undefined,
  ) {
    const given: unknown = supply;
    if (
      !isObject(given) ||
      !('getReader' in given || Symbol.asyncIterator in given || Symbol.iterator in given)
    )
      throwSchemaError(`${verb} needs a stream or an iterable, but got ${tagOf(given)}.`);
  }

  async next(): Promise<{ done?: boolean; value?: Item }> {
    const { signal } = this;
    signal?.throwIfAborted();
    const next = (this.tap ??= tap(this.supply)).next();
    if (!signal) return next;
    let abort = ignore;
    const aborted = new Promise<never>((_, reject) => (abort = () => reject(signal.reason)));
    signal.addEventListener('abort', abort);
    if (signal.aborted) abort();
    try {
      this.waiting = true;
      const result = await Promise.race([next, aborted]);
      this.waiting = false;
      return result;
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  /** Never throws: a failure to close must not hide why the feed was left. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    const isIdle = this.tap !== undefined && !this.waiting;
    const closing = (async () => (this.tap ?? tap(this.supply)).close(isIdle))().catch(ignore);
    // A generator does not return before it has given the item that is awaited, which may be never.
    if (!this.waiting) await closing;
  }

  /** Makes leaving `results` close the feed even before the first result, when its `finally` cannot run yet. */
  closedWith<Result>(results: AsyncGenerator<Result, void>): AsyncIterableIterator<Result> {
    const leave = results.return.bind(results);
    results.return = (value) => leave(value).finally(() => this.close());
    return results;
  }
}
