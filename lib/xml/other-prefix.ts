import { Problem, REQUIRED } from '../issues/problem';
import type { Cursor } from './cursor';
import type { Element } from './document/tree';
import { ANY_PREFIX } from './namespaces';
import { attributesNamed } from './path/axes';
import { halvesOf } from './path/selector';
import type { Step } from './path/step';

/** The names, as the document writes them, that lead to what a path finds if prefixes do not count. */
function writtenPath({ tree, selector, element: from }: Cursor, branch: Step): string[] | undefined {
  const [match] = selector.select(branch, from, ANY_PREFIX);
  if (match === undefined) return undefined;
  const [toElements, toText] = halvesOf(branch);
  const names: string[] = [];
  let element = (
    typeof match === 'number' ? match : selector.select(toElements, from, ANY_PREFIX)[0]
  ) as Element;
  const [attribute] =
    typeof match === 'string' && toText?.name ? attributesNamed(tree, element, toText.name, ANY_PREFIX) : [];
  if (attribute !== undefined) names.push(`@${tree.attributeName(attribute).written}`);
  const isAbove = (): boolean => element <= from && from < tree.endOf(element);
  for (; !isAbove(); element = tree.parentOf(element) as Element) names.unshift(tree.nameOf(element).written);
  return names;
}

/** For a required field that is not found, the issue that tells where it is under another prefix. */
export function underOtherPrefix(cursor: Cursor, branches: readonly Step[]): Problem | undefined {
  const found = branches
    .map((branch) => writtenPath(cursor, branch))
    .find((names) => names?.length)
    ?.join('/');
  if (found === undefined) return undefined;
  const anyPrefix = found.replace(/[^/@]+:/g, '*:');
  const remedy = `Give the field the "xpath" option "${found}"${anyPrefix === found ? '' : ` or "${anyPrefix}"`}`;
  return new Problem(REQUIRED.code, `${REQUIRED.message}. The document has it as ${found}. ${remedy}`, {
    found,
  });
}
