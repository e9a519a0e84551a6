import { tooDeep } from '../../issues/problem';
import { skipAside } from './comments-and-instructions';
import type { AttributeDefaults } from './doctype';
import type { Entities } from './entities';
import { replaceEach } from './replace';
import type { Scanner } from './scanner';

const MOST_ATTRIBUTES = 10_000;

// fast-xml-parser gathers text one character at a time, at 32 bytes each, until it meets a tag or a CDATA section.
// So long text is handed over as a section, and an empty one stands wherever two texts would run together.
const LONG_TEXT = 128;
const [SECTION_START, SECTION_END] = ['<![CDATA[', ']]>'];
const BREAK = SECTION_START + SECTION_END;

const [EXCLAMATION, SLASH, EQUALS, GREATER, QUESTION] = [...'!/=>?'].map((mark) => mark.charCodeAt(0));

/** Checks elements and their text, and edits out all that fast-xml-parser would misread. */
export class ContentChecker {
  private readonly open: string[] = [];
  /** For each attribute name, the last start tag that had it. */
  private readonly seen = new Map<string, number>();
  private tagCount = 0;
  /** The depth at the scanner's last `commit`. */
  depth = 0;

  constructor(
    private readonly entities: Entities,
    private readonly defaults: AttributeDefaults,
    private readonly maxDepth: number,
    /** Is given the offset of each start tag. */
    private readonly onStartTag?: (offset: number) => void,
  ) {}

  /** Passes the root element, or what is left of it. */
  root(scanner: Scanner): void {
    this.commit(scanner);
    if (this.open.length === 0) this.startTag(scanner);
    while (this.open.length > 0) {
      this.commit(scanner);
      this.text(scanner);
      this.commit(scanner);
      if (scanner.done) scanner.failAtEnd('it ends before all its elements are closed');
      this.markup(scanner, 0);
    }
    this.commit(scanner);
  }

  private commit(scanner: Scanner): void {
    scanner.commit();
    this.depth = this.open.length;
  }

  /** An entity may hold elements, but only whole ones. */
  private readonly entity = (scanner: Scanner): string => {
    const floor = this.open.length;
    for (this.text(scanner); !scanner.done; this.text(scanner)) this.markup(scanner, floor);
    if (this.open.length > floor) scanner.fail('an element is not closed');
    return scanner.edited(0) + BREAK;
  };

  private text(scanner: Scanner): void {
    const end = scanner.tags.from(scanner.at);
    if (end === scanner.at) return;
    const stray = scanner.sectionEnds.from(scanner.at);
    if (stray < end) scanner.fail('"]]>" in text must be written as "]]&gt;"', stray);
    let start = scanner.at;
    while ((scanner.at = Math.min(scanner.references.from(scanner.at), end)) < end) {
      const offset = scanner.at;
      const expansion = this.entities.expand(scanner, this.entity);
      if (expansion === undefined) continue;
      wrapIfLong(scanner, start, offset);
      scanner.replace(offset, (start = scanner.at), expansion);
    }
    wrapIfLong(scanner, start, end);
  }

  private markup(scanner: Scanner, floor: number): void {
    const start = scanner.at;
    const kind = scanner.text.charCodeAt(start + 1);
    if (kind === SLASH) this.endTag(scanner, floor);
    else if (kind !== EXCLAMATION && kind !== QUESTION) this.startTag(scanner);
    else if (skipAside(scanner)) scanner.replace(start, scanner.at, BREAK);
    else section(scanner);
  }

  private startTag(scanner: Scanner): void {
    const { text } = scanner;
    const start = scanner.at++;
    const name =
      scanner.optionalName() ??
      (scanner.done
        ? scanner.expected('a name')
        : scanner.fail('"<" in text must be written as "&lt;"', start));
    if (this.open.length >= this.maxDepth) {
      const { code, message, params } = tooDeep(this.maxDepth);
      scanner.refuse(code, message, params, start);
    }
    this.tagCount++;
    this.onStartTag?.(scanner.outerOffset(start));
    if (this.seen.size > MOST_ATTRIBUTES) this.seen.clear();
    for (let count = 0; scanner.skipSpace() && !endsTag(text.charCodeAt(scanner.at)); count++)
      this.attribute(scanner, count);
    if (this.defaults.size > 0) this.addDefaults(scanner, name);
    if (text.charCodeAt(scanner.at) !== GREATER) {
      if (!scanner.take('/>')) scanner.expected('white space or the end of the tag');
    } else {
      scanner.at++;
      this.open.push(name);
    }
  }

  private attribute(scanner: Scanner, count: number): void {
    const start = scanner.at;
    const name = scanner.name();
    if (this.seen.get(name) === this.tagCount) scanner.fail('an attribute is repeated', start);
    this.seen.set(name, this.tagCount);
    if (count === MOST_ATTRIBUTES) {
      const message = `has an element with more than ${MOST_ATTRIBUTES} attributes`;
      scanner.refuse('too_large', message, { maxAttributes: MOST_ATTRIBUTES }, start);
    }
    scanner.skipSpace();
    if (scanner.text.charCodeAt(scanner.at) !== EQUALS) scanner.expected('"="');
    scanner.at++;
    scanner.skipSpace();
    this.entities.attributeValue(scanner);
  }

  private addDefaults(scanner: Scanner, element: string): void {
    for (const [name, value] of this.defaults.get(element) ?? []) {
      if (this.seen.get(name) === this.tagCount) continue;
      const attribute = ` ${name}=${value}`;
      this.entities.charge(attribute.length, scanner, scanner.at);
      scanner.replace(scanner.at, scanner.at, attribute);
    }
  }

  private endTag(scanner: Scanner, floor: number): void {
    const start = scanner.at;
    if (this.open.length === floor) scanner.fail('an end tag has no start tag');
    scanner.at += '</'.length;
    const name = scanner.name();
    scanner.skipSpace();
    if (scanner.text.charCodeAt(scanner.at) !== GREATER) scanner.expected('">"');
    scanner.at++;
    if (name !== this.open.pop()) scanner.fail('an end tag does not match the last start tag', start);
  }
}

function endsTag(code: number): boolean {
  return code === GREATER || code === SLASH;
}

function wrapIfLong(scanner: Scanner, start: number, end: number): void {
  if (end - start < LONG_TEXT) return;
  scanner.replace(start, start, SECTION_START);
  scanner.replace(end, end, SECTION_END);
}

/** The parser does not say which text came from a section, so the references in all of it are decoded. */
function section(scanner: Scanner): void {
  const start = scanner.at;
  if (!scanner.take(SECTION_START)) scanner.expected('a comment or a CDATA section');
  scanner.skipPast(SECTION_END, 'a CDATA section', start);
  if (scanner.references.from(start) < scanner.at)
    scanner.replace(start, scanner.at, replaceEach(scanner.text.slice(start, scanner.at), '&', '&amp;'));
}
