import { Problem } from '../issues/problem';
import type { Element } from './document/element';

/** It holds elements, and no text beside them as mixed content does. */
function holdsOnlyElements(element: Element): boolean {
  if (!element.first || element.text.trim() !== '') return false;
  for (let child: Element | undefined = element.first; child; child = child.next)
    if (child.tail.trim() !== '') return false;
  return true;
}

/** Whether taking the element for one item of text would glue several together. */
export function wrapsTexts(element: Element): boolean {
  for (let inner = element; holdsOnlyElements(inner); inner = inner.first as Element)
    if (inner.first?.next) return true;
  return false;
}

/** The first child that `hasFields`, if the element itself has none and so would make one empty instance. */
export function wrappedRecord(
  element: Element,
  hasFields: (element: Element) => boolean,
): Element | undefined {
  return element.first && !hasFields(element) ? element.children().find(hasFields) : undefined;
}

export function wrapperProblem(path: string, item: Element): Problem {
  const message = `is an element around its items. Name them in the "xpath" option, such as "${path}/${item.name.written}"`;
  return new Problem('ambiguous', message, { option: 'xpath' });
}
