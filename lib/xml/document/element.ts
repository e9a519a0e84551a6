import type { WrittenName } from './names';

export interface Name extends WrittenName {
  readonly written: string;
  /** Missing if it is in no namespace, or its prefix was never declared. */
  readonly uri: string | undefined;
  /** Its local name, if a path finds it without a prefix. */
  readonly bare: string | undefined;
}

export interface Attribute {
  readonly name: Name;
  readonly value: string;
  readonly next: Attribute | undefined;
}

/**
 * An element, or the document around the root. It holds no lists and text has no node of its own, which keeps a
 * million of them small. Nothing recurses over them, so any depth that `maxDepth` allows is safe.
 */
export class Element {
  first: Element | undefined = undefined;
  next: Element | undefined = undefined;
  /** The text before its first child. */
  text = '';
  /** The text between its end and whatever tag comes next. */
  tail = '';
  /** On the clock of `start`. */
  end = 0;
  private wholeText: string | undefined = undefined;

  constructor(
    readonly name: Name,
    readonly parent: Element | undefined,
    readonly attributes: Attribute | undefined,
    /** It has `xsi:nil="true"`. */
    readonly nil: boolean,
    /** On a clock that ticks at each start tag, attribute and end tag: it gives both order and size. */
    readonly start: number,
  ) {}

  children(): Element[] {
    const children: Element[] = [];
    for (let child = this.first; child; child = child.next) children.push(child);
    return children;
  }

  /** The next element in document order that is still inside `top`. */
  followingWithin(top: Element): Element | undefined {
    return this.first ?? nextAbove(this, top);
  }

  /** All its text, in order and trimmed. */
  value(): string {
    return (this.wholeText ??= (this.first ? gatherText(this) : this.text).trim());
  }
}

function nextAbove(from: Element, top: Element): Element | undefined {
  let element = from;
  while (element !== top && !element.next) element = element.parent as Element;
  return element === top ? undefined : element.next;
}

function gatherText(top: Element): string {
  const pieces = [top.text];
  let element = top.first;
  while (element) {
    pieces.push(element.text);
    if (element.first) {
      element = element.first;
      continue;
    }
    for (; element !== top && !element.next; element = element.parent as Element) pieces.push(element.tail);
    if (element === top) break;
    pieces.push(element.tail);
    element = element.next;
  }
  return pieces.join('');
}
