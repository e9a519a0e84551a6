import type { WrittenName } from './names';

export const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

export interface Name extends WrittenName {
  readonly written: string;
  /** Missing if it is in no namespace, or its prefix was never declared. */
  readonly uri: string | undefined;
  /** Its local name, if a path finds it without a prefix. */
  readonly bare: string | undefined;
  /** Where the tree that is being built last listed it. */
  index: number;
}

/** An element is its number in document order, so those within it have the numbers that follow. */
export type Element = number;

/** The node around the root element. */
export const DOCUMENT: Element = 0;
export const ROOT: Element = 1;

/** The numbers that a tree has for each element, and how many they are. */
export const [NAME, PARENT, END, TEXT_START, TEXT_END, FIRST_ATTRIBUTE, PER_ELEMENT] = [0, 1, 2, 3, 4, 5, 6];
/** The same for each attribute, which has a `NAME` too. */
export const [VALUE_END, PER_ATTRIBUTE] = [1, 2];

/** The numbers of all elements or of all attributes, with the text that they point into. */
export interface Table {
  readonly count: number;
  readonly numbers: Int32Array;
  readonly text: string;
}

/**
 * A document in a few flat lists. An object for each element would take many times the memory of the text. Nothing
 * recurses over it, so any depth that `maxDepth` allows is safe.
 */
export class Tree {
  private readonly numbers: Int32Array;
  /** All text in document order, so that an element's is one stretch of it. */
  private readonly text: string;

  constructor(
    private readonly names: readonly Name[],
    private readonly elements: Table,
    private readonly attributes: Table,
  ) {
    this.numbers = elements.numbers;
    this.text = elements.text;
  }

  /** About as much as the document has characters, and never more. */
  get length(): number {
    const { elements, attributes } = this;
    return elements.text.length + attributes.text.length + 4 * (elements.count + attributes.count);
  }

  nameOf(element: Element): Name {
    return this.names[this.numbers[element * PER_ELEMENT + NAME]];
  }

  parentOf(element: Element): Element | undefined {
    return element === DOCUMENT ? undefined : this.numbers[element * PER_ELEMENT + PARENT];
  }

  /** The first element after all that are within this one. If that has the same parent, it is the next sibling. */
  endOf(element: Element): Element {
    return this.numbers[element * PER_ELEMENT + END];
  }

  hasChildren(element: Element): boolean {
    return this.endOf(element) > element + 1;
  }

  childrenOf(element: Element): Element[] {
    const children: Element[] = [];
    for (let child = element + 1, end = this.endOf(element); child < end; child = this.endOf(child))
      children.push(child);
    return children;
  }

  /** All the text in it, at any depth. */
  textOf(element: Element): string {
    return this.text.slice(
      this.numbers[element * PER_ELEMENT + TEXT_START],
      this.numbers[element * PER_ELEMENT + TEXT_END],
    );
  }

  /** Its own text: before its first child, and after each. */
  textsIn(element: Element): string[] {
    const { numbers } = this;
    const children = this.childrenOf(element);
    const starts = [
      numbers[element * PER_ELEMENT + TEXT_START],
      ...children.map((child) => numbers[child * PER_ELEMENT + TEXT_END]),
    ];
    const ends = [
      ...children.map((child) => numbers[child * PER_ELEMENT + TEXT_START]),
      numbers[element * PER_ELEMENT + TEXT_END],
    ];
    return starts.map((start, index) => this.text.slice(start, ends[index]));
  }

  /** Attributes are numbered through the document too. An element has those from its first to the next element's. */
  firstAttributeOf(element: Element): number {
    return element < this.elements.count
      ? this.numbers[element * PER_ELEMENT + FIRST_ATTRIBUTE]
      : this.attributes.count;
  }

  attributesOf(element: Element): number[] {
    const first = this.firstAttributeOf(element);
    return Array.from({ length: this.firstAttributeOf(element + 1) - first }, (_, index) => first + index);
  }

  attributeName(attribute: number): Name {
    return this.names[this.attributes.numbers[attribute * PER_ATTRIBUTE + NAME]];
  }

  attributeValue(attribute: number): string {
    const { text, numbers } = this.attributes;
    const end = attribute * PER_ATTRIBUTE + VALUE_END;
    return text.slice(attribute === 0 ? 0 : numbers[end - PER_ATTRIBUTE], numbers[end]);
  }

  /** Whether it has `xsi:nil="true"`. */
  isNil(element: Element): boolean {
    const end = this.firstAttributeOf(element + 1);
    for (let attribute = this.firstAttributeOf(element); attribute < end; attribute++) {
      const { local, uri, prefix } = this.attributeName(attribute);
      if (local === 'nil' && (uri === undefined ? prefix === 'xsi' : uri === SCHEMA_INSTANCE))
        return ['true', '1'].includes(this.attributeValue(attribute).trim());
    }
    return false;
  }
}
