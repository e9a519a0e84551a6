import type { JsonSchema } from '../../types/contract';
import { isObject, readProperty } from '../../values/objects';
import { withPortablePattern } from './patterns';
import { mapSubschemas, spelledOut, withAll } from './subschemas';

/** These belong to a document of its own. An `$id` would also clash when a type is used twice. */
const OF_A_DOCUMENT = ['$schema', '$id', '$defs', 'definitions'];

function targetOf(reference: unknown, root: JsonSchema): unknown {
  if (typeof reference !== 'string' || !/^#(?:\/|$)/.test(reference)) return undefined;
  return reference
    .split('/')
    .slice(1)
    .map((token) => token.replaceAll('~1', '/').replaceAll('~0', '~'))
    .reduce<unknown>((holder, key) => (isObject(holder) ? readProperty(holder, key) : undefined), root);
}

/**
 * A type's own schema, fit to stand inside another, where its references would point to nothing. They are written
 * out in place, and so a schema that contains itself becomes any value. A reference to somewhere else is kept.
 */
export function embeddable(root: JsonSchema): JsonSchema {
  let recurs = false;
  const expand = (schema: JsonSchema, entered: readonly unknown[]): JsonSchema => {
    const target = targetOf(schema.$ref, root);
    recurs ||= entered.includes(target);
    if (recurs) return {};
    const kept = Object.entries(withPortablePattern(schema)).filter(
      ([keyword]) => !OF_A_DOCUMENT.includes(keyword) && (keyword !== '$ref' || target === undefined),
    );
    const own = mapSubschemas(Object.fromEntries(kept), (inner) => expand(inner, entered));
    if (target === undefined) return own;
    const referred = expand(spelledOut(target), [...entered, target]);
    return kept.length === 0 ? referred : withAll(own, referred);
  };
  const expanded = expand(root, [root]);
  return recurs ? {} : expanded;
}
