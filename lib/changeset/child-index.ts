import type { Step } from '../plan/model';
import { equalityOf } from '../schema/equality';
import { type Dictionary, isNothing, isObject } from '../values/objects';
import { type Equality, ValueIndex } from '../values/value-index';
import { currentValue } from './draft';
import { normalizer } from './stage-field';

type Key = readonly unknown[];

function keyEquality(steps: readonly Step[]): Equality<Key> {
  const parts = steps.map(({ field }) => equalityOf(field.type));
  return {
    equals: (left, right) => parts.every((part, index) => part.equals(left[index], right[index])),
    fingerprint: (key) =>
      parts.length === 1
        ? parts[0].fingerprint(key[0])
        : parts.map((part, index) => String(part.fingerprint(key[index]))).join(),
  };
}

interface Claim {
  readonly child: Dictionary | undefined;
  taken: boolean;
}

/** Finds a relation's existing children by key, in constant time each, and notices a key that comes twice. */
export class ChildIndex {
  /** By the names of the key fields, which variants need not share. */
  private readonly indexes = new Map<string, ValueIndex<Key, Claim>>();
  private last: readonly [readonly Step[], ValueIndex<Key, Claim>] | undefined;

  constructor(private readonly existing: readonly unknown[]) {}

  claim(steps: readonly Step[], key: Key): Dictionary | 'unknown' | 'repeated' {
    if (this.last?.[0] !== steps) this.last = [steps, this.indexFor(steps)];
    const [, index] = this.last;
    const claim = index.get(key);
    if (claim?.taken) return 'repeated';
    if (claim) claim.taken = true;
    else index.add(key, { child: undefined, taken: true });
    return claim?.child ?? 'unknown';
  }

  private indexFor(steps: readonly Step[]): ValueIndex<Key, Claim> {
    const name = steps.map(({ property }) => property).join();
    let index = this.indexes.get(name);
    if (index) return index;
    this.indexes.set(name, (index = new ValueIndex(keyEquality(steps))));
    const normalizers = steps.map(({ field }) => normalizer(field.type));
    for (const child of this.existing) {
      if (!isObject(child)) continue;
      const key = steps.map((step, position) => normalizers[position](currentValue(child, step)));
      if (!key.some(isNothing)) index.add(key, { child, taken: false });
    }
    return index;
  }
}
