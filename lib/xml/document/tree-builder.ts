import { TextBuffer } from '../../streams/text-buffer';
import { Bindings } from './bindings';
import { NumberList } from './number-list';
import {
  DOCUMENT,
  type Element,
  END,
  FIRST_ATTRIBUTE,
  NAME,
  type Name,
  PARENT,
  PER_ATTRIBUTE,
  PER_ELEMENT,
  type Table,
  TEXT_END,
  TEXT_START,
  Tree,
  VALUE_END,
} from './tree';

const NAMELESS: Name = { written: '', prefix: '', local: '', uri: undefined, bare: undefined, index: 0 };

/** Takes the events of a parser. It is told depths, not end tags. The root is at depth 1. */
export interface Listener {
  /** Comes before the `open` of its element. */
  attribute(name: string, value: string): void;
  open(written: string, depth: number): void;
  text(text: string, depth: number): void;
  closeTo(depth: number): void;
}

function isDeclaration(name: string): boolean {
  return name.startsWith('xmlns') && (name.length === 5 || name[5] === ':');
}

/** The text so far, cut to a length. */
function keep(buffer: TextBuffer, length = buffer.length): string {
  const text = buffer.take().slice(0, length);
  buffer.add(text);
  return text;
}

function tableOf({ items, length }: NumberList, each: number, text: TextBuffer, isCopy: boolean): Table {
  return { count: length / each, numbers: isCopy ? items.slice(0, length) : items, text: keep(text) };
}

export class TreeBuilder implements Listener {
  depth = 0;
  /** The innermost open element. */
  current: Element = DOCUMENT;
  private readonly bindings = new Bindings();
  /** Each name once, at its `index`. */
  private readonly names = [NAMELESS];
  /** By depth, how many names there were before the open element. */
  private readonly namesBefore: number[] = [];
  private readonly elements = new NumberList();
  private readonly attributes = new NumberList();
  private readonly allText = new TextBuffer();
  private readonly attributeText = new TextBuffer();
  /** The attributes and the namespaces of the element that is about to open. */
  private readonly coming: string[] = [];
  private readonly declared: (readonly [prefix: string, uri: string])[] = [];

  constructor() {
    this.elements.extend(PER_ELEMENT);
  }

  attribute(name: string, value: string): void {
    if (isDeclaration(name)) return void this.declared.push([name.slice('xmlns:'.length), value]);
    this.coming.push(name);
    this.attributeText.add(value);
    const at = this.attributes.extend(PER_ATTRIBUTE);
    this.attributes.items[at + VALUE_END] = this.attributeText.length;
  }

  open(written: string, depth: number): void {
    const { bindings, elements, attributes, coming, declared } = this;
    this.closeTo(depth - 1);
    this.namesBefore[depth] = this.names.length;
    if (declared.length > 0)
      for (const [prefix, uri] of declared.splice(0)) bindings.declare(prefix, uri, depth);
    const first = attributes.length / PER_ATTRIBUTE - coming.length;
    const at = elements.extend(PER_ELEMENT);
    elements.items[at + NAME] = this.indexOf(bindings.elementName(written, depth === 1));
    elements.items[at + PARENT] = this.current;
    elements.items[at + TEXT_START] = this.allText.length;
    elements.items[at + FIRST_ATTRIBUTE] = first;
    for (let index = 0; index < coming.length; index++)
      attributes.items[(first + index) * PER_ATTRIBUTE + NAME] = this.indexOf(
        bindings.attributeName(coming[index]),
      );
    if (coming.length > 0) coming.length = 0;
    this.current = at / PER_ELEMENT;
    this.depth = depth;
  }

  text(text: string, depth: number): void {
    this.closeTo(depth);
    this.allText.add(text);
  }

  closeTo(depth: number): void {
    while (this.depth > depth) {
      this.bindings.leave(this.depth--);
      this.current = this.markEnd(this.current);
    }
  }

  /** The document so far, as if it ended here. Without `isCopy` it is good only until the next event. */
  tree(isCopy = false): Tree {
    for (let element = this.current; element !== DOCUMENT;) element = this.markEnd(element);
    this.markEnd(DOCUMENT);
    return new Tree(
      isCopy ? this.names.slice() : this.names,
      tableOf(this.elements, PER_ELEMENT, this.allText, isCopy),
      tableOf(this.attributes, PER_ATTRIBUTE, this.attributeText, isCopy),
    );
  }

  /** Closes the innermost element, and forgets it with all that it holds. */
  drop(): void {
    const { elements, attributes } = this;
    const at = (elements.length = this.current * PER_ELEMENT);
    attributes.length = elements.items[at + FIRST_ATTRIBUTE] * PER_ATTRIBUTE;
    this.names.length = this.namesBefore[this.depth];
    keep(this.allText, elements.items[at + TEXT_START]);
    keep(this.attributeText, attributes.items[attributes.length - PER_ATTRIBUTE + VALUE_END] ?? 0);
    this.bindings.leave(this.depth--);
    this.current = elements.items[at + PARENT];
  }

  private indexOf(name: Name): number {
    if (this.names[name.index] !== name) name.index = this.names.push(name) - 1;
    return name.index;
  }

  /** Gives its parent. */
  private markEnd(element: Element): Element {
    const { items, length } = this.elements;
    const at = element * PER_ELEMENT;
    items[at + END] = length / PER_ELEMENT;
    items[at + TEXT_END] = this.allText.length;
    return items[at + PARENT];
  }
}
