import type { WrittenName } from '../document/names';
import { type Element, type Name, SCHEMA_INSTANCE, type Tree } from '../document/tree';
import { ANY_PREFIX, type Prefixes } from '../namespaces';
import type { Predicate, Step } from './step';

/** An element, or the text of an attribute or a name. */
export type Match = Element | string | TextNode;

/** It has its white space, which most fields do not want. */
export interface TextNode {
  readonly text: string;
}

/** A match with its place in the document: the element that starts last before it, and its rank after that start. */
export type Placed = readonly [element: number, rank: number, match: Match];

/** Text comes after all attributes, and that of an inner element before that of an outer one. */
const LAST_RANK = 2 ** 32;

function isNamed(name: Name, wanted: WrittenName | undefined, prefixes: Prefixes): boolean {
  if (wanted === undefined) return true;
  if (wanted.prefix === '' && prefixes !== ANY_PREFIX) return name.bare === wanted.local;
  if (name.local !== wanted.local) return false;
  if (wanted.prefix === '*' || prefixes === ANY_PREFIX) return true;
  const uri = prefixes.uriOf(wanted.prefix);
  if (uri !== undefined) return name.uri === uri;
  return name.prefix === wanted.prefix || (wanted.prefix === 'xsi' && name.uri === SCHEMA_INSTANCE);
}

function childrenNamed(
  tree: Tree,
  element: Element,
  name: WrittenName | undefined,
  prefixes: Prefixes,
): Element[] {
  let found: Element[] | undefined;
  for (let child = element + 1, end = tree.endOf(element); child < end; child = tree.endOf(child)) {
    if (!isNamed(tree.nameOf(child), name, prefixes)) continue;
    // Most names occur once, and a list that starts empty takes room for seventeen.
    if (found) found.push(child);
    else found = [child];
  }
  return found ?? [];
}

const NONE: readonly number[] = [];

/** Only `@*:name` finds several. */
export function attributesNamed(
  tree: Tree,
  element: Element,
  name: WrittenName | undefined,
  prefixes: Prefixes,
): readonly number[] {
  let found = NONE;
  const end = tree.firstAttributeOf(element + 1);
  for (let attribute = tree.firstAttributeOf(element); attribute < end; attribute++) {
    if (!isNamed(tree.attributeName(attribute), name, prefixes)) continue;
    if (name?.prefix !== '*') return [attribute];
    found = [...found, attribute];
  }
  return found;
}

function narrow(tree: Tree, elements: Element[], predicate: Predicate, prefixes: Prefixes): Element[] {
  if (predicate.kind === 'position') return elements.slice(predicate.position - 1, predicate.position);
  const { kind, name, value } = predicate;
  return elements.filter((element) =>
    kind === 'attribute'
      ? attributesNamed(tree, element, name, prefixes).some(
          (each) => value === undefined || tree.attributeValue(each) === value,
        )
      : childrenNamed(tree, element, name, prefixes).some(
          (child) => value === undefined || tree.textOf(child).trim() === value,
        ),
  );
}

/** Blank ones count for a position, as in XPath, but are only layout and so no match. */
function textNodes(tree: Tree, element: Element, predicates: readonly Predicate[]): Placed[] {
  const before = [element, ...tree.childrenOf(element).map((child) => tree.endOf(child) - 1)];
  let nodes = tree
    .textsIn(element)
    .map((text, index) => [before[index], LAST_RANK - element, { text }] as const)
    .filter(([, , { text }]) => text !== '');
  for (const predicate of predicates)
    if (predicate.kind === 'position') nodes = nodes.slice(predicate.position - 1, predicate.position);
  return nodes.filter(([, , { text }]) => text.trim() !== '');
}

function childrenBy(tree: Tree, element: Element, { name, predicates }: Step, prefixes: Prefixes): Element[] {
  let children = childrenNamed(tree, element, name, prefixes);
  for (const predicate of predicates) children = narrow(tree, children, predicate, prefixes);
  return children;
}

/** What one step finds from one element, in document order. It is not one that stays or climbs. */
export function stepFrom(tree: Tree, element: Element, step: Step, prefixes: Prefixes): Match[] {
  const { axis, name } = step;
  if (axis === 'child') return childrenBy(tree, element, step, prefixes);
  if (axis === 'text' || axis === 'name')
    return placedFrom(tree, element, step, prefixes).map(([, , match]) => match);
  const attributes = attributesNamed(tree, element, name, prefixes);
  const children = axis === 'member' ? childrenBy(tree, element, step, prefixes) : [];
  if (attributes.length === 0) return children;
  const values = attributes.map((attribute) => tree.attributeValue(attribute));
  return children.length === 0 ? values : [...values, ...children];
}

/** The same, with the places. */
export function placedFrom(tree: Tree, element: Element, step: Step, prefixes: Prefixes): Placed[] {
  const { axis, name, predicates } = step;
  if (axis === 'text') return textNodes(tree, element, predicates);
  if (axis === 'name') return [[element, 1, tree.nameOf(element).written]];
  const attributes = axis === 'child' ? NONE : attributesNamed(tree, element, name, prefixes);
  const children = axis === 'attribute' ? NONE : childrenBy(tree, element, step, prefixes);
  return [
    ...attributes.map((attribute): Placed => [element, attribute + 2, tree.attributeValue(attribute)]),
    ...children.map((child): Placed => [child, 0, child]),
  ];
}
