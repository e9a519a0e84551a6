export interface Equality<Value = unknown> {
  equals(left: Value, right: Value): boolean;
  /** A primitive that equal values share. Unequal values may share it too. */
  fingerprint(value: Value): unknown;
}

interface Link<Value, Item> {
  readonly value: Value;
  readonly item: Item;
  readonly next: Link<Value, Item> | undefined;
}

/** A Map that compares keys by a type's own equality. */
export class ValueIndex<Value, Item> {
  private readonly links = new Map<unknown, Link<Value, Item>>();

  constructor(private readonly equality: Equality<Value>) {}

  get(value: Value): Item | undefined {
    return this.search(this.links.get(this.equality.fingerprint(value)), value)?.item;
  }

  /** Returns false, and keeps the earlier item, when an equal value is there already. */
  add(value: Value, item: Item): boolean {
    const fingerprint = this.equality.fingerprint(value);
    const next = this.links.get(fingerprint);
    if (this.search(next, value)) return false;
    this.links.set(fingerprint, { value, item, next });
    return true;
  }

  private search(first: Link<Value, Item> | undefined, value: Value): Link<Value, Item> | undefined {
    let link = first;
    while (link && !this.equality.equals(link.value, value)) link = link.next;
    return link;
  }
}
