import { skipSpaceAndAsides } from './comments-and-instructions';
import type { Entities } from './entities';
import { characterOf, isNumeric, scanReference } from './references';
import type { Scanner } from './scanner';

/** By element and attribute name, the value in its quotes. */
export type AttributeDefaults = Map<string, Map<string, string | undefined>>;

const CONTENT_MODEL = /[^<>"'%]+/y;
const ATTRIBUTE_TYPE = /CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|(?:NOTATION[ \t\r\n]+)?\([^<>()"'%]+\)/y;

function refuseFeature(scanner: Scanner, feature: string, offset: number): never {
  return scanner.refuse('malformed', `has ${feature}, which is refused`, {}, offset);
}

function skipLiteral(scanner: Scanner): void {
  scanner.at = scanner.openQuote() + 1;
}

/** Passes `SYSTEM "…"` or `PUBLIC "…" "…"`. Nothing is ever fetched. */
function skipAddress(scanner: Scanner): boolean {
  if (!scanner.take('SYSTEM') && !scanner.take('PUBLIC')) return false;
  scanner.expectSpace();
  skipLiteral(scanner);
  if (scanner.skipSpace() && (scanner.sees('"') || scanner.sees("'"))) skipLiteral(scanner);
  return true;
}

/** Character references are decoded now, and references to entities where the entity is used. */
function entityText(scanner: Scanner): string {
  const end = scanner.openQuote();
  const start = scanner.startCopy();
  const percent = scanner.text.slice(start, end).indexOf('%');
  if (percent >= 0) scanner.fail('"%" in an entity must be written as "&#37;"', start + percent);
  while ((scanner.at = Math.min(scanner.references.from(scanner.at), end)) < end) {
    const offset = scanner.at;
    const body = scanReference(scanner);
    if (isNumeric(body)) scanner.replace(offset, scanner.at, characterOf(body));
  }
  const text = scanner.edited(start);
  scanner.at++;
  return text;
}

function scanEntity(scanner: Scanner, entities: Entities, start: number): void {
  scanner.expectSpace();
  const isParameter = scanner.take('%');
  if (isParameter) scanner.expectSpace();
  const name = scanner.name();
  scanner.expectSpace();
  if (skipAddress(scanner)) refuseFeature(scanner, 'an external entity', start);
  const text = entityText(scanner);
  if (!isParameter) entities.declare(name, text);
}

function attributeDefault(scanner: Scanner, entities: Entities): string | undefined {
  if (scanner.take('#REQUIRED') || scanner.take('#IMPLIED')) return undefined;
  if (scanner.take('#FIXED')) scanner.expectSpace();
  const start = scanner.startCopy();
  entities.attributeValue(scanner);
  return scanner.edited(start);
}

function scanAttributeList(scanner: Scanner, entities: Entities, defaults: AttributeDefaults): void {
  scanner.expectSpace();
  const element = scanner.name();
  const values = defaults.get(element) ?? new Map<string, string | undefined>();
  defaults.set(element, values);
  while (scanner.skipSpace() && !scanner.sees('>')) {
    const name = scanner.name();
    scanner.expectSpace();
    if (!scanner.match(ATTRIBUTE_TYPE)) scanner.expected('the type of an attribute');
    scanner.expectSpace();
    const value = attributeDefault(scanner, entities);
    if (!values.has(name)) values.set(name, value);
  }
}

function scanMarkupDeclaration(scanner: Scanner, entities: Entities, defaults: AttributeDefaults): void {
  const start = scanner.at;
  if (scanner.take('<!ENTITY')) scanEntity(scanner, entities, start);
  else if (scanner.take('<!ATTLIST')) scanAttributeList(scanner, entities, defaults);
  else if (scanner.take('<!ELEMENT') || scanner.take('<!NOTATION')) {
    scanner.expectSpace();
    scanner.name();
    scanner.expectSpace();
    if (!skipAddress(scanner) && !scanner.match(CONTENT_MODEL)) scanner.expected('a content model');
  } else if (scanner.sees('%')) refuseFeature(scanner, 'a reference to a parameter entity', start);
  else scanner.expected('a declaration or "]"');
  scanner.skipSpace();
  scanner.expect('>');
}

/** Passes the DOCTYPE, if one starts here, and takes from it what changes the data: entities and defaults. */
export function scanDoctype(scanner: Scanner, entities: Entities): AttributeDefaults {
  const defaults: AttributeDefaults = new Map();
  if (!scanner.take('<!DOCTYPE')) return defaults;
  scanner.expectSpace();
  scanner.name();
  if (scanner.skipSpace() && skipAddress(scanner)) scanner.skipSpace();
  if (scanner.take('[')) {
    for (skipSpaceAndAsides(scanner); !scanner.take(']'); skipSpaceAndAsides(scanner))
      scanMarkupDeclaration(scanner, entities, defaults);
    scanner.skipSpace();
  }
  scanner.expect('>');
  // Those without a value only kept a later declaration from counting, and would cost time at every element.
  for (const values of defaults.values())
    for (const [name, value] of values) if (value === undefined) values.delete(name);
  return defaults;
}
