import { throwSchemaError, within } from '../issues/schema-errors';
import type { KeyPath, Site } from '../sources/source';
import { leafOf } from '../types/contract';
import { isQualifiedName } from './document/names';
import { parsePath } from './path/parse-path';
import { findsElements, type Path } from './path/step';
import { needsElements } from './raw-values';

/** Nothing in a plain name says whether the document keeps it in an element or in an attribute. */
function pathOfName(keys: KeyPath, elementsOnly: boolean): Path {
  const text = keys.join('/');
  const last = keys[keys.length - 1];
  const orAttribute = !elementsOnly && isQualifiedName(last);
  const path = within('it has no "xpath", so its name is taken for one', () => parsePath(text, orAttribute));
  return { ...path, text: orAttribute ? `${text} | ${[...keys.slice(0, -1), `@${last}`].join('/')}` : text };
}

/** The paths to try for a field, in order. */
export function pathsOf({ field: { type, options }, names }: Site): Path[] {
  const { xpath } = options;
  const elementsOnly = needsElements(type);
  const paths =
    xpath === undefined ? names.map((keys) => pathOfName(keys, elementsOnly)) : [parsePath(xpath)];
  const misfit = elementsOnly && paths.find((path) => !findsElements(path));
  if (misfit)
    throwSchemaError(
      `the path "${misfit.text}" finds text, but this field is read from elements. End it at one.`,
    );
  if (options.parse && leafOf(type).kind === 'class')
    throwSchemaError(
      'XML has no raw value to "parse" for a nested class. Parse its fields, or leave it out with "except".',
    );
  return paths;
}
