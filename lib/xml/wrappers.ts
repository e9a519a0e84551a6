import { Problem } from '../issues/problem';
import type { Element, Name, Tree } from './document/tree';

/** It holds elements, and no text beside them as mixed content does. */
function holdsOnlyElements(tree: Tree, element: Element): boolean {
  return tree.hasChildren(element) && tree.textsIn(element).every((text) => text.trim() === '');
}

/** Whether taking the element for one item of text would glue several together. */
export function wrapsTexts(tree: Tree, element: Element): boolean {
  // The element after one that has children is the first of them.
  for (let inner = element; holdsOnlyElements(tree, inner); inner++)
    if (tree.endOf(inner + 1) < tree.endOf(inner)) return true;
  return false;
}

/** The first child that `hasFields`, if the element itself has none and so would make one empty instance. */
export function wrappedRecord(
  tree: Tree,
  element: Element,
  hasFields: (element: Element) => boolean,
): Element | undefined {
  return tree.hasChildren(element) && !hasFields(element)
    ? tree.childrenOf(element).find(hasFields)
    : undefined;
}

export function wrapperProblem(path: string, item: Name): Problem {
  const message = `is an element around its items. Name them in the "xpath" option, such as "${path}/${item.written}"`;
  return new Problem('ambiguous', message, { option: 'xpath' });
}
