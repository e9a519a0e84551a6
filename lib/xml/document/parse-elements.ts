import { type MatcherView, XMLParser } from 'fast-xml-parser';
import type { Element } from './element';
import { decodeReferences } from './references';
import { replaceEach } from './replace';
import { TreeBuilder } from './tree-builder';

/**
 * The only name that the parser gets to keep. It makes object keys of names, and so refuses `constructor` and renames
 * `toString`. No document can have this one, which tells it apart when a self-closing tag is renamed twice.
 */
const STAND_IN = '#';
const SELF_CLOSING_STAND_IN = `${STAND_IN}/`;

/** Line ends and tabs in an attribute stand for spaces, unless they are written as references. */
function attributeValue(written: string): string {
  return decodeReferences(replaceEach(replaceEach(written, '\n', ' '), '\t', ' '));
}

function depthOf(place: string | MatcherView): number {
  return (place as MatcherView).getDepth();
}

/**
 * The document of markup that `checkDocument` gave. The parser's callbacks feed the builder and drop each node, so
 * that its own tree, which takes several times the memory, is never made.
 */
export function parseElements(markup: string): Element {
  const builder = new TreeBuilder();
  let name = '';
  new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    maxNestedTags: Infinity,
    jPath: false,
    transformAttributeName: () => STAND_IN,
    transformTagName(written) {
      if (written === STAND_IN) return STAND_IN;
      const closes = written.endsWith('/');
      name = closes ? written.slice(0, -1) : written;
      return closes ? SELF_CLOSING_STAND_IN : STAND_IN;
    },
    attributeValueProcessor(attribute, value) {
      builder.attribute(attribute, attributeValue(value));
    },
    updateTag(_, place) {
      builder.open(name, depthOf(place));
      return false;
    },
    tagValueProcessor(_, text, place) {
      builder.text(decodeReferences(text), depthOf(place));
      return '';
    },
  }).parse(markup);
  return builder.finish();
}
