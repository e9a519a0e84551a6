import type { Element, Name } from '../document/element';
import type { WrittenName } from '../document/names';
import type { Prefixes } from '../namespaces';
import type { Predicate, Step } from './step';

/** An element, or the text of an attribute or of a text node. */
export type Match = Element | string;

/** A match with its place in the document, for merging what was found below several elements. */
export type Placed = readonly [order: number, match: Match];

function isNamed(name: Name, wanted: WrittenName | undefined, prefixes: Prefixes): boolean {
  if (wanted === undefined) return true;
  if (wanted.prefix === '') return name.bare === wanted.local;
  if (name.local !== wanted.local) return false;
  const uri = prefixes.uriOf(wanted.prefix);
  return uri === undefined ? name.prefix === wanted.prefix : name.uri === uri;
}

function childrenNamed(element: Element, name: WrittenName | undefined, prefixes: Prefixes): Element[] {
  let found: Element[] | undefined;
  for (let child = element.first; child !== undefined; child = child.next) {
    if (!isNamed(child.name, name, prefixes)) continue;
    // Most names occur once, and a list that starts empty takes room for seventeen.
    if (found) found.push(child);
    else found = [child];
  }
  return found ?? [];
}

function attributeNamed(
  { attributes }: Element,
  name: WrittenName | undefined,
  prefixes: Prefixes,
): string | undefined {
  for (let attribute = attributes; attribute !== undefined; attribute = attribute.next)
    if (isNamed(attribute.name, name, prefixes)) return attribute.value;
  return undefined;
}

function narrow(elements: Element[], predicate: Predicate, prefixes: Prefixes): Element[] {
  if (predicate.kind === 'position') return elements.slice(predicate.position - 1, predicate.position);
  const { kind, name, value } = predicate;
  return elements.filter((element) =>
    kind === 'attribute'
      ? attributeNamed(element, name, prefixes) === value
      : childrenNamed(element, name, prefixes).some((child) => child.value() === value),
  );
}

/** Blank ones count for a position, as in XPath, but are only layout and so no match. */
function textNodes(element: Element, predicates: readonly Predicate[]): Placed[] {
  let nodes = [
    [element.start, element.text] as const,
    ...element.children().map((child) => [child.end, child.tail] as const),
  ].filter(([, text]) => text !== '');
  for (const predicate of predicates)
    if (predicate.kind === 'position') nodes = nodes.slice(predicate.position - 1, predicate.position);
  return nodes.map(([order, text]) => [order, text.trim()] as const).filter(([, text]) => text !== '');
}

/** What one step finds from one element, in document order. */
export function stepFrom(element: Element, step: Step, prefixes: Prefixes): Match[] {
  const { axis, name, predicates } = step;
  if (axis === 'text') return textNodes(element, predicates).map(([, text]) => text);
  const attribute = axis === 'child' ? undefined : attributeNamed(element, name, prefixes);
  if (axis === 'attribute') return attribute === undefined ? [] : [attribute];
  let children = childrenNamed(element, name, prefixes);
  for (const predicate of predicates) children = narrow(children, predicate, prefixes);
  if (attribute === undefined) return children;
  return children.length === 0 ? [attribute] : [attribute, ...children];
}

/** The same, with the places. */
export function placedFrom(element: Element, step: Step, prefixes: Prefixes): Placed[] {
  if (step.axis === 'text') return textNodes(element, step.predicates);
  return stepFrom(element, step, prefixes).map((match) => [
    typeof match === 'string' ? element.start : match.start,
    match,
  ]);
}
