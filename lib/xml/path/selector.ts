import { DOCUMENT, type Element, type Tree } from '../document/tree';
import type { Prefixes } from '../namespaces';
import { type Match, type Placed, placedFrom, stepFrom } from './axes';
import { endsAtText, linked, type Path, type Step, stepsOf } from './step';

export type { Match };

/** Searching an element with fewer nodes than this in it costs less than remembering the result. */
const SMALL = 128;

interface Memory {
  readonly step: Step;
  readonly prefixes: Prefixes;
  readonly matches: readonly Match[];
}

/** In document order, and each once. */
function inOrder(placed: Placed[]): Match[] {
  const compare = (left: Placed, right: Placed): number => left[0] - right[0] || left[1] - right[1];
  return placed
    .sort(compare)
    .filter((each, index) => index === 0 || compare(placed[index - 1], each) !== 0)
    .map(([, , match]) => match);
}

const halves = new WeakMap<Step, readonly [Step | undefined, Step | undefined]>();

/** The steps that find elements, and the one that finds text in those. They last, since results are remembered by them. */
export function halvesOf(first: Step): readonly [toElements: Step | undefined, toText: Step | undefined] {
  if (!halves.has(first)) {
    const steps = stepsOf(first);
    const last = steps[steps.length - 1];
    halves.set(first, endsAtText(last.axis) ? [linked(steps.slice(0, -1)), last] : [first, undefined]);
  }
  return halves.get(first) as readonly [Step | undefined, Step | undefined];
}

/**
 * Follows paths through one document. Each of a million siblings may ask for `../currency` or `//currency`, so what
 * the rest of a path finds from a large element is remembered, which keeps the time linear.
 */
export class Selector {
  private memories: Map<Element, Memory[]> | undefined = undefined;

  constructor(readonly tree: Tree) {}

  /** The matches in document order. The list may be shared. */
  find({ branches, isTest }: Path, element: Element, prefixes: Prefixes): readonly Match[] {
    if (isTest) return [String(branches.some((branch) => this.select(branch, element, prefixes).length > 0))];
    if (branches.length === 1) return this.select(branches[0], element, prefixes);
    return inOrder(branches.flatMap((branch) => this.placed(branch, element, prefixes)));
  }

  select(step: Step | undefined, element: Element, prefixes: Prefixes): readonly Match[] {
    const { tree } = this;
    if (step === undefined) return [element];
    if (step.axis === 'self') return this.select(step.next, element, prefixes);
    if (step.axis === 'root') return this.select(step.next, DOCUMENT, prefixes);
    if (step.axis === 'parent') {
      const parent = tree.parentOf(element);
      return parent === undefined ? [] : this.select(step.next, parent, prefixes);
    }
    const end = tree.endOf(element);
    const size = end - element + tree.firstAttributeOf(end) - tree.firstAttributeOf(element);
    if (size < SMALL) return this.descend(step, element, prefixes);
    const memories = (this.memories ??= new Map<Element, Memory[]>());
    const known = memories
      .get(element)
      ?.find((memory) => memory.step === step && memory.prefixes === prefixes);
    if (known) return known.matches;
    const memory = { step, prefixes, matches: this.descend(step, element, prefixes) };
    memories.set(element, [...(memories.get(element) ?? []), memory]);
    return memory.matches;
  }

  private placed(branch: Step, from: Element, prefixes: Prefixes): Placed[] {
    const [toElements, toText] = halvesOf(branch);
    const elements = this.select(toElements, from, prefixes) as readonly Element[];
    if (!toText) return elements.map((element) => [element, 0, element]);
    return this.originsOf(toText, elements).flatMap((element) =>
      placedFrom(this.tree, element, toText, prefixes),
    );
  }

  private descend(step: Step, element: Element, prefixes: Prefixes): readonly Match[] {
    let matches = step.deep
      ? this.stepFromAll([element], step, prefixes)
      : stepFrom(this.tree, element, step, prefixes);
    for (let next = step.next; next !== undefined && matches.length > 0; next = next.next) {
      // Only the last step of a path finds text.
      const elements = matches as readonly Element[];
      if (elements.length === 1) return this.select(next, elements[0], prefixes);
      if (next.axis === 'parent') matches = this.parentsOf(elements);
      else if (next.axis !== 'self') matches = this.stepFromAll(elements, next, prefixes);
    }
    return matches;
  }

  /** For a step after `//`, the elements with all that are below them, each once. */
  private originsOf({ deep }: Step, elements: readonly Element[]): readonly Element[] {
    if (!deep) return elements;
    const all: Element[] = [];
    let next = 0;
    for (const top of elements)
      for (next = Math.max(next, top); next < this.tree.endOf(top); next++) all.push(next);
    return all;
  }

  private parentsOf(elements: readonly Element[]): Element[] {
    const parents = new Set(elements.flatMap((element) => this.tree.parentOf(element) ?? []));
    return [...parents].sort((left, right) => left - right);
  }

  private stepFromAll(elements: readonly Element[], step: Step, prefixes: Prefixes): readonly Match[] {
    const { tree } = this;
    const origins = this.originsOf(step, elements);
    if (origins.every((element, index) => index === 0 || tree.endOf(origins[index - 1]) <= element)) {
      const matches: Match[] = [];
      for (const origin of origins)
        for (const match of stepFrom(tree, origin, step, prefixes)) matches.push(match);
      return matches;
    }
    const placed: Placed[] = [];
    for (const origin of origins)
      for (const found of placedFrom(tree, origin, step, prefixes)) placed.push(found);
    return inOrder(placed);
  }
}
