import { DOMParser } from '@xmldom/xmldom';
import { defineSchema, HasMany } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import fc from 'fast-check';
import * as xpath from 'xpath';
import { listAt } from './reading';

interface Tree {
  name: string;
  attributes: Record<string, string>;
  children: (Tree | string)[];
}

interface DomNode {
  nodeType: number;
  nodeValue: string;
  textContent: string;
  documentElement: DomNode;
}

const NAMESPACES = { n: 'urn:n' };
const select = xpath.useNamespaces(NAMESPACES) as unknown as (path: string, from: DomNode) => DomNode[];

// Two prefixes for one namespace, and neither is the one that the paths use.
const writtenName = fc.constantFrom('a', 'a', 'a', 'b', 'b', 'p:a', 'q:a');
const value = fc.constantFrom('x', 'y');
const attributes = fc.record({ k: value, 'p:k': value }, { requiredKeys: [] });

function tree(depth: number): fc.Arbitrary<Tree> {
  const child =
    depth === 0
      ? value
      : fc.oneof({ weight: 1, arbitrary: value }, { weight: 3, arbitrary: tree(depth - 1) });
  // No element is blank, since that would be an issue in a list.
  return fc.record({
    name: writtenName,
    attributes,
    children: fc.array(child, { minLength: 1, maxLength: depth === 0 ? 1 : 4 }),
  });
}

/** Every element gets an `id`, and every text but `x` a number, so that order and identity show. */
function write(root: Tree): string {
  let count = 0;
  const element = ({ name, attributes, children }: Tree, more = ''): string => {
    const pairs = Object.entries(attributes).map(([key, text]) => ` ${key}="${text}"`);
    const start = `<${name} id="${count++}"${pairs.join('')}${more}>`;
    const inner = children.map((child) =>
      typeof child !== 'string' ? element(child) : child === 'x' ? child : `y${count++}`,
    );
    return `${start}${inner.join('')}</${name}>`;
  };
  return element({ ...root, name: 'a' }, ' xmlns:p="urn:n" xmlns:q="urn:n"');
}

const predicate = fc.constantFrom(
  '',
  '',
  '',
  '',
  '',
  '[1]',
  '[2]',
  `[@k='x']`,
  `[@n:k="y"]`,
  `[a='x']`,
  `[@k='x'][1]`,
  `[2][@k='y']`,
);
const namedStep = fc
  .tuple(fc.constantFrom('a', 'a', 'b', 'n:a', '*', '*'), predicate)
  .map((parts) => parts.join(''));
const laterStep = fc.oneof(
  namedStep.map((step) => `/${step}`),
  namedStep.map((step) => `//${step}`),
  fc.constantFrom('/..', '/..', '/.'),
);
const elementPath = fc
  .tuple(
    fc.oneof(
      namedStep,
      laterStep.filter((step) => !step.startsWith('/.')),
      fc.constantFrom('.', '..'),
    ),
    fc.array(laterStep, { maxLength: 3 }),
  )
  .map(([first, rest]) => first + rest.join(''));
const anyPath = fc
  .tuple(
    elementPath,
    fc.constantFrom('', '/@id', '/@id', '//@id', '/@n:k', '/text()', '//text()', '/text()[2]'),
  )
  .map((parts) => parts.join(''));

function domRoot(xml: string): DomNode {
  return (new DOMParser().parseFromString(xml, 'text/xml') as unknown as DomNode).documentElement;
}

function stringValue(node: DomNode): string {
  return node.nodeType === 9 ? node.documentElement.textContent : (node.nodeValue ?? node.textContent);
}

describe('the subset against an independent XPath library', () => {
  it('finds the same, in the same order, from the root', () => {
    let matched = 0;
    fc.assert(
      fc.property(tree(3).map(write), anyPath, (xml, path) => {
        const expected = select(path, domRoot(xml)).map(stringValue);
        if (expected.length > 1) matched++;
        expect(parseXml(listAt(path), xml, { namespaces: NAMESPACES }).found).toEqual(expected);
      }),
      { seed: 9, numRuns: 1000 },
    );
    expect(matched).toBeGreaterThan(150);
  });

  it('finds the same from every element', () => {
    fc.assert(
      fc.property(tree(3).map(write), anyPath, (xml, path) => {
        const Found = listAt(path);
        const Root = defineSchema({ each: HasMany(() => Found, { xpath: '//*' }) });
        const expected = select('//*', domRoot(xml)).map((element) => select(path, element).map(stringValue));
        expect(parseXml(Root, xml, { namespaces: NAMESPACES }).each.map(({ found }) => found)).toEqual(
          expected,
        );
      }),
      { seed: 11, numRuns: 200 },
    );
  });
});
