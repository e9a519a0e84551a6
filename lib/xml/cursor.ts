import type { Schema } from '../schema/model';
import { ItemLimit } from './item-limit';
import type { Element } from './document/element';
import type { Document } from './document/read-document';
import { type Namespaces, Prefixes } from './namespaces';
import { Selector } from './path/selector';

/** The record of the XML source: the element that an instance is read from, with what belongs to the call. */
export class Cursor {
  constructor(
    readonly element: Element,
    public prefixes: Prefixes,
    readonly selector: Selector,
    readonly itemLimit: ItemLimit,
  ) {}

  static atRoot({ top, length }: Document, { options }: Schema, namespaces: Namespaces | undefined): Cursor {
    const prefixes = new Prefixes(namespaces).within(options.namespaces);
    return new Cursor(top.first as Element, prefixes, new Selector(top), new ItemLimit(length));
  }

  moveTo(element: Element, prefixes: Prefixes): Cursor {
    return new Cursor(element, prefixes, this.selector, this.itemLimit);
  }
}
