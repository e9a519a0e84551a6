import { Problem } from '../issues/problem';
import type { AnyOptions } from '../schema/options';
import { schemaOf } from '../schema/schema-of';
import type { ClassType, ScalarType, Type } from '../types/contract';
import type { Cursor } from './cursor';
import type { Element, Tree } from './document/tree';
import type { Prefixes } from './namespaces';
import type { Match } from './path/selector';

/** Turns what a path found into the raw value that the plan expects for a type. */
type Convert<Found> = (found: Found, cursor: Cursor, prefixes: Prefixes) => unknown;

export type ConvertMatches = Convert<readonly Match[]>;

export function isSequence(type: Type): boolean {
  return type.kind === 'container' && !type.container.keyed;
}

/** Whether one match of this field has to be an element, since it is looked into. */
export function needsElements(type: Type): boolean {
  return (type.kind === 'container' && isSequence(type) ? type.element : type).kind !== 'scalar';
}

export function textOf(match: Match, { tree }: Pick<Cursor, 'tree'>): string | null {
  if (typeof match !== 'number') return typeof match === 'string' ? match : match.text.trim();
  return tree.isNil(match) ? null : tree.textOf(match).trim() || null;
}

export function wholeTextOf(match: Match, { tree }: Pick<Cursor, 'tree'>): string | null {
  if (typeof match !== 'number') return typeof match === 'string' ? match : match.text;
  return tree.isNil(match) ? null : tree.textOf(match);
}

/** Whether an element stands for no instance. */
export function isBlank(tree: Tree, element: Element): boolean {
  const hasAttributes = tree.firstAttributeOf(element + 1) > tree.firstAttributeOf(element);
  return hasAttributes
    ? tree.isNil(element)
    : !tree.hasChildren(element) && tree.textOf(element).trim() === '';
}

const ZONED_DAY = /^\d{4}-\d\d-\d\d(?:Z|[+-](?:0\d|1[0-4]):[0-5]\d)$/;

/** An `xs:date` may name its zone, which does not change what day it is. */
function dayOf(match: Match, cursor: Cursor): string | null {
  const text = textOf(match, cursor);
  return text !== null && text.length > 10 && ZONED_DAY.test(text) ? text.slice(0, 10) : text;
}

/** Beside `'string'` in a union, the text with its zone is a value of its own. */
function takesDays({ pure, name, composition }: ScalarType): boolean {
  const names = composition?.parts.map((part) => part.name) ?? (pure ? [name] : []);
  return names.includes('date') && !names.includes('string');
}

function recordOf({ target }: ClassType): Convert<Match> {
  // The parts of an aggregate read this record too, and have no namespaces of their own.
  const { namespaces } = schemaOf(target()).options;
  return (match, cursor, prefixes) => {
    const element = match as Element;
    if (isBlank(cursor.tree, element)) return null;
    cursor.itemLimit.spend(1);
    return cursor.moveTo(element, prefixes.within(namespaces));
  };
}

function byName(tree: Tree, children: readonly Element[]): Map<string, Element[]> {
  const groups = new Map<string, Element[]>();
  for (const child of children) {
    const { bare, written } = tree.nameOf(child);
    const key = bare ?? written;
    const group = groups.get(key);
    if (group) group.push(child);
    else groups.set(key, [child]);
  }
  return groups;
}

function fromOne(type: Type, options: AnyOptions): Convert<Match> {
  if (type.kind === 'scalar' && options.whitespace === 'preserve') return wholeTextOf;
  if (type.kind === 'scalar') return takesDays(type) && !options.format && !options.parse ? dayOf : textOf;
  if (type.kind === 'class') return recordOf(type);
  const { keyed, problem } = type.container;
  const convert = fromMatches(keyed ? type.element : type, { ...options, separator: undefined });
  return (match, cursor, prefixes) => {
    const element = match as Element;
    const { tree } = cursor;
    if (tree.isNil(element)) return null;
    if (!tree.hasChildren(element)) return tree.textOf(element).trim() === '' ? null : problem;
    const children = tree.childrenOf(element);
    if (!keyed) return convert(children, cursor, prefixes);
    cursor.itemLimit.spend(children.length);
    return new Map(
      [...byName(tree, children)].map(([key, group]) => [key, convert(group, cursor, prefixes)]),
    );
  };
}

function ambiguous(count: number): Problem {
  return new Problem('ambiguous', `has ${count} matches, but takes one`, { count });
}

/** For one match or more. */
export function fromMatches(type: Type, options: AnyOptions): ConvertMatches {
  const { separator } = options;
  if (type.kind !== 'container' || !isSequence(type)) {
    const convert = fromOne(type, options);
    return (matches, cursor, prefixes) =>
      matches.length === 1 ? convert(matches[0], cursor, prefixes) : ambiguous(matches.length);
  }
  const convert = fromOne(type.element, options);
  return (matches, cursor, prefixes) => {
    const items = matches.map((match) => convert(match, cursor, prefixes));
    if (separator !== undefined) {
      const pieces = items.flatMap((item) => (typeof item === 'string' ? item.split(separator) : [item]));
      cursor.itemLimit.spend(pieces.length);
      // One text is the whole list, as in any other source: it may be blank, or one of the `emptyValues`.
      return matches.length === 1 && type.element.kind === 'scalar' ? items[0] : pieces;
    }
    // An instance is counted where its record is made.
    if (type.element.kind !== 'class') cursor.itemLimit.spend(items.length);
    return items;
  };
}
