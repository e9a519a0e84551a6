import { isBuiltIn, scanReference } from './references';
import { replaceEach } from './replace';
import { Scanner } from './scanner';

const FREE_EXPANSION = 1_000_000;
const MOST_NESTED_ENTITIES = 40;

/** The internal entities of one document, and the limits on what they add to it. */
export class Entities {
  private readonly texts = new Map<string, string>();
  private readonly open: string[] = [];
  private expansion = 0;

  private maxExpansion = FREE_EXPANSION;

  /** The limit grows with the document, since formats such as RDF use an entity in nearly every tag. */
  allowFor(length: number, mostSaved: number): void {
    this.maxExpansion = Math.min(this.maxExpansion + 2 * length, this.expansion + FREE_EXPANSION + mostSaved);
  }

  /** Fresh ones, under the same limit. */
  withoutDeclarations(): Entities {
    const fresh = new Entities();
    fresh.maxExpansion = this.maxExpansion;
    return fresh;
  }

  /** The first declaration of a name is the one that counts. */
  declare(name: string, text: string): void {
    if (!this.texts.has(name)) this.texts.set(name, text);
  }

  /** Counts text that the DOCTYPE adds to the document. */
  charge(length: number, scanner: Scanner, offset: number): void {
    const { maxExpansion } = this;
    if ((this.expansion += length) <= maxExpansion) return;
    const message = `grows by more than ${maxExpansion} characters through its DOCTYPE`;
    scanner.refuse('too_large', message, { maxExpansion }, offset);
  }

  /** Passes the reference at the scanner. For a declared entity, gives what `check` makes of its text. */
  expand(scanner: Scanner, check: (inner: Scanner) => string): string | undefined {
    const offset = scanner.at;
    const name = scanReference(scanner);
    if (isBuiltIn(name)) return undefined;
    const text =
      this.texts.get(name) ??
      scanner.fail(
        'an entity is not declared. Write the character itself or its number, as in "&#160;"',
        offset,
      );
    if (this.open.includes(name)) scanner.fail('an entity refers to itself', offset);
    if (this.open.length === MOST_NESTED_ENTITIES) {
      const message = `has entities nested more than ${MOST_NESTED_ENTITIES} levels deep`;
      scanner.refuse('too_large', message, { maxEntityDepth: MOST_NESTED_ENTITIES }, offset);
    }
    this.charge(text.length, scanner, offset);
    this.open.push(name);
    const expansion = check(new Scanner(text, { scanner, offset }));
    this.open.pop();
    return expansion;
  }

  /** Passes an attribute's value with its quotes. */
  attributeValue(scanner: Scanner): void {
    const end = scanner.openQuote();
    this.attributeText(scanner, end);
    scanner.at = end + 1;
  }

  private attributeText(scanner: Scanner, end: number): void {
    const tag = scanner.tags.from(scanner.at);
    if (tag < end) scanner.fail('"<" in an attribute must be written as "&lt;"', tag);
    while ((scanner.at = Math.min(scanner.references.from(scanner.at), end)) < end) {
      const offset = scanner.at;
      const expansion = this.expand(scanner, this.inAttribute);
      if (expansion !== undefined) scanner.replace(offset, scanner.at, expansion);
    }
  }

  private readonly inAttribute = (inner: Scanner): string => {
    this.attributeText(inner, inner.text.length);
    return replaceEach(replaceEach(inner.edited(0), '"', '&quot;'), "'", '&apos;');
  };
}
