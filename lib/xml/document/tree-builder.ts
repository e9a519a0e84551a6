import { TextBuffer } from '../../streams/text-buffer';
import { Bindings } from './bindings';
import {
  DOCUMENT,
  type Element,
  END,
  FIRST_ATTRIBUTE,
  type Name,
  NUMBERS,
  PARENT,
  TEXT_END,
  TEXT_START,
  Tree,
} from './tree';

const NAMELESS: Name = { written: '', prefix: '', local: '', uri: undefined, bare: undefined };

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

export class TreeBuilder implements Listener {
  depth = 0;
  /** The innermost open element. */
  current: Element = DOCUMENT;
  private readonly bindings = new Bindings();
  private readonly names = [NAMELESS];
  private numbers = new Int32Array(NUMBERS * 2);
  private readonly allText = new TextBuffer();
  private readonly attributeNames: Name[] = [];
  private readonly attributeEnds: number[] = [];
  private readonly attributeText = new TextBuffer();
  /** The names of the attributes of the element that is about to open. */
  private readonly coming: string[] = [];
  private readonly declared: (readonly [prefix: string, uri: string])[] = [];

  attribute(name: string, value: string): void {
    if (isDeclaration(name)) return void this.declared.push([name.slice('xmlns:'.length), value]);
    this.coming.push(name);
    this.attributeText.add(value);
    this.attributeEnds.push(this.attributeText.length);
  }

  open(written: string, depth: number): void {
    const { bindings, names, coming, declared } = this;
    this.closeTo(depth - 1);
    if (declared.length > 0)
      for (const [prefix, uri] of declared.splice(0)) bindings.declare(prefix, uri, depth);
    const element = names.push(bindings.elementName(written, depth === 1)) - 1;
    const at = element * NUMBERS;
    if (at === this.numbers.length) {
      const larger = new Int32Array(at * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[at + PARENT] = this.current;
    this.numbers[at + TEXT_START] = this.allText.length;
    this.numbers[at + FIRST_ATTRIBUTE] = this.attributeNames.length;
    if (coming.length > 0) {
      for (const name of coming) this.attributeNames.push(bindings.attributeName(name));
      coming.length = 0;
    }
    this.current = element;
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
    const { names, numbers, attributeNames, attributeEnds } = this;
    for (let element = this.current; element !== DOCUMENT;) element = this.markEnd(element);
    this.markEnd(DOCUMENT);
    const [text, values] = [keep(this.allText), keep(this.attributeText)];
    if (!isCopy)
      return new Tree(names, numbers, text, { names: attributeNames, ends: attributeEnds, text: values });
    const attributes = { names: attributeNames.slice(), ends: attributeEnds.slice(), text: values };
    return new Tree(names.slice(), numbers.slice(0, names.length * NUMBERS), text, attributes);
  }

  /** Closes the innermost element, and forgets it with all that it holds. */
  drop(): void {
    const at = this.current * NUMBERS;
    const attributes = this.numbers[at + FIRST_ATTRIBUTE];
    this.names.length = this.current;
    this.attributeNames.length = this.attributeEnds.length = attributes;
    keep(this.allText, this.numbers[at + TEXT_START]);
    keep(this.attributeText, this.attributeEnds.at(-1) ?? 0);
    this.bindings.leave(this.depth--);
    this.current = this.numbers[at + PARENT];
  }

  /** Gives its parent. */
  private markEnd(element: Element): Element {
    const at = element * NUMBERS;
    this.numbers[at + END] = this.names.length;
    this.numbers[at + TEXT_END] = this.allText.length;
    return this.numbers[at + PARENT];
  }
}
