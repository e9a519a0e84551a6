import { type MatcherView, XMLParser } from 'fast-xml-parser';
import { decodeReferences } from './references';
import { replaceEach } from './replace';
import type { Listener } from './tree-builder';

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
 * Has fast-xml-parser split checked markup, and tells a listener. The parser's callbacks drop each node, so that its
 * own tree, which takes many times the memory, is never made.
 */
export class ElementParser {
  private readonly parser: XMLParser;
  private name = '';
  /** How many of the coming start tags only stand in for elements that are open already. */
  private standIns = 0;
  private depth = 0;
  /** How many open elements are beyond the reach of the stretch at hand, and so have no stand-in. */
  private untouched = 0;

  constructor(private readonly listener: Listener) {
    this.parser = new XMLParser({
      preserveOrder: true,
      ignoreAttributes: false,
      attributeNamePrefix: '',
      parseTagValue: false,
      trimValues: false,
      processEntities: false,
      maxNestedTags: Infinity,
      jPath: false,
      transformAttributeName: () => STAND_IN,
      transformTagName: (written) => {
        if (written === STAND_IN) return STAND_IN;
        const closes = written.endsWith('/');
        this.name = closes ? written.slice(0, -1) : written;
        return closes ? SELF_CLOSING_STAND_IN : STAND_IN;
      },
      attributeValueProcessor(attribute, value) {
        listener.attribute(attribute, attributeValue(value));
      },
      updateTag: (_, place) => {
        if (this.standIns > 0) this.standIns--;
        else listener.open(this.name, this.untouched + depthOf(place));
        return false;
      },
      tagValueProcessor: (_, text, place) => {
        listener.text(decodeReferences(text), this.untouched + depthOf(place));
        return '';
      },
    });
  }

  /** Takes the next stretch of the root element, after which `depth` elements are open. */
  parse(markup: string, depth: number): void {
    if (markup === '') return;
    // The parser takes only whole documents. To open all the elements again for each stretch would take quadratic time.
    this.standIns = Math.min(this.depth, Math.floor(markup.length / '</a>'.length) + 1);
    this.untouched = this.depth - this.standIns;
    this.parser.parse('<a>'.repeat(this.standIns) + markup + '</a>'.repeat(depth - this.untouched));
    this.listener.closeTo((this.depth = depth));
  }
}
