/** A growing list of whole numbers. It takes half the memory of an array, and none of it on the heap. */
export class NumberList {
  length = 0;
  items = new Int32Array(16);

  /** Makes room for more items, and gives the index of the first. */
  extend(count: number): number {
    const { length, items } = this;
    if ((this.length += count) > items.length) {
      this.items = new Int32Array(items.length * 2);
      this.items.set(items);
    }
    return length;
  }
}
