import type { Element } from '../document/element';
import type { Prefixes } from '../namespaces';
import { type Match, type Placed, placedFrom, stepFrom } from './axes';
import type { Step } from './step';

export type { Match };

/** Searching an element with fewer nodes than this in it costs less than remembering the result. */
const SMALL = 32;

interface Memory {
  readonly step: Step;
  readonly prefixes: Prefixes;
  readonly matches: readonly Match[];
}

function inOrder(placed: Placed[]): Match[] {
  return placed.sort(([left], [right]) => left - right).map(([, match]) => match);
}

/** The elements with all that are below them, each once. */
function withDescendants(elements: readonly Element[]): Element[] {
  const all: Element[] = [];
  let covered = -1;
  for (const top of elements) {
    if (top.start < covered) continue;
    covered = top.end;
    for (let inner: Element | undefined = top; inner; inner = inner.followingWithin(top)) all.push(inner);
  }
  return all;
}

function parentsOf(elements: readonly Element[]): Element[] {
  const parents = new Set<Element>();
  for (const { parent } of elements) if (parent) parents.add(parent);
  return [...parents].sort((left, right) => left.start - right.start);
}

function isDisjoint(elements: readonly Element[]): boolean {
  return elements.every((element, index) => index === 0 || elements[index - 1].end < element.start);
}

function stepFromAll(elements: readonly Element[], step: Step, prefixes: Prefixes): readonly Match[] {
  const origins = step.deep ? withDescendants(elements) : elements;
  if (isDisjoint(origins)) {
    const matches: Match[] = [];
    for (const origin of origins) for (const match of stepFrom(origin, step, prefixes)) matches.push(match);
    return matches;
  }
  const placed: Placed[] = [];
  for (const origin of origins) for (const found of placedFrom(origin, step, prefixes)) placed.push(found);
  return inOrder(placed);
}

/**
 * Follows paths through one document. Each of a million siblings may ask for `../currency` or `//currency`, so what
 * the rest of a path finds from a large element is remembered, which keeps the time linear.
 */
export class Selector {
  private readonly memories = new Map<Element, Memory[]>();

  constructor(private readonly document: Element) {}

  /** The matches in document order. The list may be shared. */
  select(step: Step | undefined, element: Element, prefixes: Prefixes): readonly Match[] {
    if (step === undefined) return [element];
    if (step.axis === 'self') return this.select(step.next, element, prefixes);
    if (step.axis === 'root') return this.select(step.next, this.document, prefixes);
    if (step.axis === 'parent') return element.parent ? this.select(step.next, element.parent, prefixes) : [];
    if (element.end - element.start < SMALL) return this.descend(step, element, prefixes);
    const memories = this.memories.get(element);
    const known = memories?.find((memory) => memory.step === step && memory.prefixes === prefixes);
    if (known) return known.matches;
    const memory = { step, prefixes, matches: this.descend(step, element, prefixes) };
    this.memories.set(element, [...(this.memories.get(element) ?? []), memory]);
    return memory.matches;
  }

  private descend(step: Step, element: Element, prefixes: Prefixes): readonly Match[] {
    let matches = step.deep ? stepFromAll([element], step, prefixes) : stepFrom(element, step, prefixes);
    for (let next = step.next; next !== undefined && matches.length > 0; next = next.next) {
      // Only the last step of a path finds text.
      const elements = matches as readonly Element[];
      if (elements.length === 1) return this.select(next, elements[0], prefixes);
      if (next.axis === 'parent') matches = parentsOf(elements);
      else if (next.axis !== 'self') matches = stepFromAll(elements, next, prefixes);
    }
    return matches;
  }
}
