import { ignore, isObject, writeProperty } from '../values/objects';

/** Holds the place, in a dump, of what an async `compute` or `serialize` will give. */
class Late {
  written: unknown;
}

/** The values that one async dump waits for. They are all started at once, and put in their places at the end. */
export class LateValues {
  /** What `compute` has given already, by a field's options and then by owner, where a caller has had to ask early. */
  computed = new Map<unknown, Map<unknown, unknown>>();
  private readonly dumps: unknown[] = [];
  private readonly promises: Promise<unknown>[] = [];

  get isWaiting(): boolean {
    return this.promises.length > 0;
  }

  add(promise: PromiseLike<unknown>, write: (value: unknown) => unknown): unknown {
    const late = new Late();
    const done = Promise.resolve(promise).then((value) => (late.written = write(value)));
    // Only the first failure is reported, and the others must not end the process.
    done.catch(ignore);
    this.promises.push(done);
    return late;
  }

  /** Notes a dump that may have places to fill. */
  fillLater(written: unknown): void {
    if (this.isWaiting) this.dumps.push(written);
  }

  /** Waits for all, also for those that turn up meanwhile, and puts them in their places. */
  async arrive(): Promise<void> {
    for (const promise of this.promises) await promise;
    this.dumps.forEach(filledIn);
  }
}

/** Changes a dump in place, since a response may hold it already. */
function filledIn(written: unknown): unknown {
  if (written instanceof Late) return filledIn(written.written);
  if (Array.isArray(written)) {
    const items = written.map(filledIn).filter((item) => item !== undefined);
    written.length = 0;
    for (const item of items) written.push(item);
  } else if (isObject(written)) {
    for (const [key, item] of Object.entries(written)) {
      const value = filledIn(item);
      if (value === undefined) delete written[key];
      else if (value !== item) writeProperty(written, key, value);
    }
  }
  return written;
}
