// The ranges of XML 1.0, less U+1680 and U+FEFF: fast-xml-parser would split a name at them, as at white space.
// Surrogates stand alone here, since a pattern without the "u" flag runs through a name without a stack.
const FIRST =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u167F\\u1681-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uDB7F\\uF900-\\uFDCF\\uFDF0-\\uFEFE\\uFF00-\\uFFFD';
const LATER = `\\u0300-\\u036F\\-.0-9\\xB7\\u203F\\u2040\\uDC00-\\uDFFF${FIRST}`;
export const LOCAL_NAME = `[${FIRST}][${LATER}]*`;

/** The pattern of a name in a document, where colons may stand anywhere. */
export const ANY_NAME = `[:${FIRST}][${LATER}:]*`;

/** The pattern of a name in a path. */
export const QUALIFIED_NAME = `${LOCAL_NAME}(?::${LOCAL_NAME})?`;

const WHOLE_LOCAL_NAME = new RegExp(`^${LOCAL_NAME}$`);
const WHOLE_QUALIFIED_NAME = new RegExp(`^${QUALIFIED_NAME}$`);

export function isLocalName(text: string): boolean {
  return WHOLE_LOCAL_NAME.test(text);
}

export function isQualifiedName(text: string): boolean {
  return WHOLE_QUALIFIED_NAME.test(text);
}

export interface WrittenName {
  /** Empty if there is none. */
  readonly prefix: string;
  readonly local: string;
}

export function splitName(written: string): WrittenName {
  const colon = written.indexOf(':');
  return colon > 0
    ? { prefix: written.slice(0, colon), local: written.slice(colon + 1) }
    : { prefix: '', local: written };
}

// With the "u" flag, the surrogates match only where they are not in pairs.
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
export const FORBIDDEN_CHARACTER = /[\x00-\x08\x0B\x0C\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/u;
