import type { Step } from '../plan/model';
import { equalityOf } from '../schema/equality';
import { asPrimitive, isNothing, isObject, readProperty } from '../values/objects';
import { type Equality, ValueIndex } from '../values/value-index';
import { normalizer } from './held-values';

export type Key = readonly unknown[];

export function keyEquality(steps: readonly Step[]): Equality<Key> {
  const parts = steps.map(({ field }) => equalityOf(field.type));
  return {
    equals: (left, right) => parts.every((part, index) => part.equals(left[index], right[index])),
    fingerprint: (key) =>
      parts.length === 1
        ? parts[0].fingerprint(key[0])
        : parts.map((part, index) => String(part.fingerprint(key[index]))).join(),
  };
}

/** Whether a value is a key by itself, such as `5` or an ObjectId, and not an object that has one. */
export function isBareKey(value: unknown): boolean {
  return !isObject(asPrimitive(value));
}

/** Gives the key of an existing child, or `undefined` if it has none yet. A linked one may be held as its bare key. */
export function keyReader(steps: readonly Step[], linked: boolean): (child: unknown) => Key | undefined {
  const normalizers = steps.map(normalizer);
  return (child) => {
    const isBare = linked && steps.length === 1 && isBareKey(child);
    if (!isBare && !isObject(child)) return undefined;
    const held = isBare ? [child] : steps.map(({ property }) => readProperty(child as object, property));
    return held.length === 0 || held.some(isNothing)
      ? undefined
      : held.map((part, index) => normalizers[index](part));
  };
}

/** The place of one key. `child` is `undefined` if no existing child has the key. */
export interface KeyUse {
  readonly child: unknown;
  times: number;
}

/** Finds a relation's existing children by key, in constant time each, and counts how often each key comes. */
export class ChildIndex {
  /** By the names of the key fields, which variants need not share. */
  private readonly indexes = new Map<string, ValueIndex<Key, KeyUse>>();
  private last: readonly [readonly Step[], ValueIndex<Key, KeyUse>] | undefined;

  constructor(
    private readonly existing: readonly unknown[],
    private readonly linked: boolean,
  ) {}

  use(steps: readonly Step[], key: Key): KeyUse {
    if (this.last?.[0] !== steps) this.last = [steps, this.indexFor(steps)];
    const [, index] = this.last;
    let use = index.get(key);
    if (!use) index.add(key, (use = { child: undefined, times: 0 }));
    use.times++;
    return use;
  }

  private indexFor(steps: readonly Step[]): ValueIndex<Key, KeyUse> {
    const name = steps.map(({ property }) => property).join();
    let index = this.indexes.get(name);
    if (index) return index;
    this.indexes.set(name, (index = new ValueIndex(keyEquality(steps))));
    const keyOf = keyReader(steps, this.linked);
    for (const child of this.existing) {
      const key = keyOf(child);
      if (key) index.add(key, { child, times: 0 });
    }
    return index;
  }
}
