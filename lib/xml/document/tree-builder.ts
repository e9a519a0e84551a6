import { Bindings } from './bindings';
import { type Attribute, Element, type Name } from './element';

const NAMELESS: Name = { written: '', prefix: '', local: '', uri: undefined, bare: undefined };
const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

function isDeclaration(name: string): boolean {
  return name.startsWith('xmlns') && (name.length === 5 || name[5] === ':');
}

function saysNil({ name, value }: Attribute): boolean {
  if (name.local !== 'nil') return false;
  const isSchemaInstance = name.uri === undefined ? name.prefix === 'xsi' : name.uri === SCHEMA_INSTANCE;
  return isSchemaInstance && ['true', '1'].includes(value.trim());
}

/** Makes elements from a parser's events. It is told depths, not end tags. The root is at depth 1. */
export class TreeBuilder {
  private readonly document = new Element(NAMELESS, undefined, undefined, false, 0);
  private readonly bindings = new Bindings();
  private current = this.document;
  private lastChild: Element | undefined = undefined;
  /** The last tail at each depth. */
  private readonly tails: string[] = [];
  private depth = 0;
  private clock = 0;
  /** The attributes of the element that is about to open. The lists are reused. */
  private readonly names: string[] = [];
  private readonly values: string[] = [];
  private count = 0;

  attribute(name: string, value: string): void {
    this.names[this.count] = name;
    this.values[this.count++] = value;
  }

  open(written: string, depth: number): void {
    const { bindings, names, values, count } = this;
    this.closeTo(depth - 1);
    for (let index = 0; index < count; index++)
      if (isDeclaration(names[index]))
        bindings.declare(names[index].slice('xmlns:'.length), values[index], depth);
    let attributes: Attribute | undefined;
    let nil = false;
    for (let index = count - 1; index >= 0; index--) {
      if (isDeclaration(names[index])) continue;
      attributes = { name: bindings.attributeName(names[index]), value: values[index], next: attributes };
      nil ||= saysNil(attributes);
    }
    const name = bindings.elementName(written, depth === 1);
    const element = new Element(name, this.current, attributes, nil, ++this.clock);
    if (this.lastChild) this.lastChild.next = element;
    else this.current.first = element;
    this.current = element;
    this.lastChild = undefined;
    this.depth = depth;
    this.clock += count;
    this.count = 0;
  }

  text(text: string, depth: number): void {
    this.closeTo(depth);
    if (!this.lastChild) this.current.text += text;
    // Siblings are mostly followed by the same indentation, which they can share.
    else this.lastChild.tail += text === this.tails[depth] ? this.tails[depth] : (this.tails[depth] = text);
  }

  finish(): Element {
    this.closeTo(0);
    this.document.end = this.clock + 1;
    return this.document;
  }

  private closeTo(depth: number): void {
    while (this.depth > depth) {
      this.bindings.leave(this.depth--);
      this.current.end = ++this.clock;
      this.lastChild = this.current;
      this.current = this.current.parent as Element;
    }
  }
}
