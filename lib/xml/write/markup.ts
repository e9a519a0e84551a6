import type { Element, Tree } from '../document/tree';

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  // A parser turns these into line feeds or spaces, unless they are references.
  '\r': '&#13;',
  '\n': '&#10;',
  '\t': '&#9;',
  '\u0085': '&#133;',
  '\u2028': '&#8232;',
  '\u2029': '&#8233;',
};

function escapeText(text: string): string {
  return text.replace(/[&<>\r\u0085\u2028\u2029]/g, (character) => REFERENCES[character]);
}

function attribute(name: string, value: string): string {
  return ` ${name}="${value.replace(/[&<>"\r\n\t\u0085\u2028\u2029]/g, (character) => REFERENCES[character])}"`;
}

type Scope = ReadonlyMap<string, string>;

/** The namespaces that an element needs and `scope` lacks. The top one declares those of all below it too. */
function declarationsFor(tree: Tree, element: Element, end: Element, scope: Scope): Map<string, string> {
  const declarations = new Map<string, string>();
  for (let inner = end - 1; inner >= element; inner--) {
    const names = [tree.nameOf(inner), ...tree.attributesOf(inner).map((each) => tree.attributeName(each))];
    names.forEach(({ prefix, uri = '' }, index) => {
      const counts = prefix === '' ? index === 0 && inner === element : prefix !== 'xml' && uri !== '';
      if (counts && (scope.get(prefix) ?? '') !== uri) declarations.set(prefix, uri);
    });
  }
  return declarations;
}

/** An element as XML that stands by itself. */
export function markupOf(tree: Tree, top: Element): string {
  const pieces: string[] = [];
  // Text that is ready, or an element to write. A stack, since a tree may be deeper than the call stack.
  const work: (string | readonly [Element, Scope])[] = [[top, new Map()]];
  for (let next = work.pop(); next !== undefined; next = work.pop()) {
    if (typeof next === 'string') {
      pieces.push(next);
      continue;
    }
    const [element, outer] = next;
    const { written } = tree.nameOf(element);
    const declared = [
      ...declarationsFor(tree, element, element === top ? tree.endOf(top) : element + 1, outer),
    ].sort();
    const attributes = [
      ...declared.map(([prefix, uri]) => attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri)),
      ...tree
        .attributesOf(element)
        .map((each) => attribute(tree.attributeName(each).written, tree.attributeValue(each))),
    ];
    const [children, texts] = [tree.childrenOf(element), tree.textsIn(element)];
    const isEmpty = children.length === 0 && texts[0] === '';
    pieces.push(`<${written}${attributes.join('')}${isEmpty ? '/>' : `>${escapeText(texts[0])}`}`);
    if (!isEmpty) work.push(`</${written}>`);
    const scope = declared.length > 0 ? new Map([...outer, ...declared]) : outer;
    for (let index = children.length; index > 0; index--)
      work.push(escapeText(texts[index]), [children[index - 1], scope]);
  }
  return pieces.join('');
}
