import type { Readable } from 'node:stream';
import { isThenable, putProperty } from '../../values/objects';
import { builtIn } from '../built-ins';

/** Gives the written item, or a promise of it. */
type WriteItem = (item: unknown) => unknown;

/** What each item of a stream passes, in order. */
const writes = new WeakMap<Readable, WriteItem[]>();

/** The stream stays the same object, and no item gets into its buffer unwritten. */
function writeOnPush(stream: Readable, steps: readonly WriteItem[]): void {
  const push = stream.push.bind(stream);
  let queue: Promise<unknown> | undefined;
  const pass = (item: unknown, write: WriteItem): unknown =>
    isThenable(item) ? item.then(write) : write(item);
  const writingPush = (item: unknown): boolean => {
    try {
      const written = item === null ? null : steps.reduce(pass, item);
      if (!queue && !isThenable(written)) return push(written);
      queue = Promise.all([written, queue]).then(
        ([late]) => push(late),
        (error: Error) => stream.destroy(error),
      );
    } catch (error) {
      stream.destroy(error as Error);
    }
    return false;
  };
  putProperty(stream, 'push', writingPush, false);
}

/** For a stream that has items waiting already. Nothing is read from it before it is asked for. */
function streamAfter(source: Readable): Readable {
  let items: AsyncIterator<unknown> | undefined;
  const stream: Readable = new (builtIn('node:stream').Readable)({
    objectMode: true,
    highWaterMark: 0,
    read(): void {
      (items ??= source[Symbol.asyncIterator]()).next().then(
        ({ done, value }) => stream.push(done ? null : value),
        (error: Error) => stream.destroy(error),
      );
    },
    destroy(error, done): void {
      source.destroy();
      done(error);
    },
  });
  source.on('error', (error) => stream.destroy(error));
  return stream;
}

/** A stream of objects whose items are written. */
export function writingNodeStream(source: Readable, write: WriteItem): Readable {
  const stream = source.readableLength > 0 ? streamAfter(source) : source;
  const steps = writes.get(stream) ?? [];
  if (!writes.has(stream)) writeOnPush(stream, steps);
  writes.set(stream, steps);
  steps.push(write);
  return stream;
}
