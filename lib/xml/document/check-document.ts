import { skipSpaceAndAsides } from './comments-and-instructions';
import { ContentChecker } from './content';
import { scanDeclaration } from './declaration';
import { scanDoctype } from './doctype';
import { Entities } from './entities';
import { replaceEach } from './replace';
import { Scanner } from './scanner';

// With the "u" flag, the surrogates match only where they are not in pairs.
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const FORBIDDEN_CHARACTER = /[\x00-\x08\x0B\x0C\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/u;

/**
 * Throws a `Problem` unless the text is well-formed XML, most of which fast-xml-parser does not check. Gives the root
 * element as plain markup: no comments or processing instructions, entities expanded and default attributes added.
 */
export function checkDocument(written: string, maxDepth: number): string {
  const text = replaceEach(replaceEach(written, '\r\n', '\n'), '\r', '\n');
  const scanner = new Scanner(text);
  const forbidden = text.search(FORBIDDEN_CHARACTER);
  if (forbidden >= 0) scanner.fail('it holds a character that XML does not allow', forbidden);
  if (text.trim() === '') scanner.fail('it is empty');
  const entities = new Entities(text.length);
  scanDeclaration(scanner);
  skipSpaceAndAsides(scanner);
  const defaults = scanDoctype(scanner, entities);
  skipSpaceAndAsides(scanner);
  if (!scanner.sees('<') || scanner.sees('<!') || scanner.sees('</'))
    scanner.fail('expected the root element');
  const start = scanner.startCopy();
  new ContentChecker(entities, defaults, maxDepth).root(scanner);
  const markup = scanner.edited(start);
  skipSpaceAndAsides(scanner);
  if (!scanner.done) scanner.fail('there is more after the root element');
  return markup;
}
