import type { Element, Tree } from './document/tree';
import type { ItemLimit } from './item-limit';
import type { Prefixes } from './namespaces';
import type { Selector } from './path/selector';

/** The record of the XML source: the element that an instance is read from, with what belongs to the call. */
export class Cursor {
  readonly tree: Tree;

  constructor(
    readonly element: Element,
    public prefixes: Prefixes,
    readonly selector: Selector,
    readonly itemLimit: ItemLimit,
  ) {
    this.tree = selector.tree;
  }

  moveTo(element: Element, prefixes: Prefixes): Cursor {
    return new Cursor(element, prefixes, this.selector, this.itemLimit);
  }
}
