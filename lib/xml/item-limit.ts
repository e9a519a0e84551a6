import { Problem } from '../issues/problem';

const FREE_ITEMS = 1_000_000;

/**
 * How many children and list items one document may give. Paths can match the same elements again and again: with
 * `.//part` on a class that contains itself, a hundred nested elements would make 2^100 instances.
 */
export class ItemLimit {
  private readonly limit: number;
  private spent = 0;

  constructor(documentLength: number) {
    // The densest list, `1,2,3`, takes two characters an item, so reading anything once is always allowed.
    this.limit = FREE_ITEMS + Math.ceil(documentLength / 2);
  }

  /** Throws a `Problem` when the limit is passed. */
  spend(count: number): void {
    if ((this.spent += count) <= this.limit) return;
    const message = `gives more than ${this.limit} items, since its paths match the same elements many times`;
    throw new Problem('too_large', message, { maxItems: this.limit });
  }
}
