import type { Scanner } from './scanner';

const START = /<\?xml(?=[ \t\r\n?])/y;
const SETTINGS = [
  ['version', /1\.\d+/y, 'a version such as 1.0'],
  ['encoding', /[A-Za-z][\w.-]*/y, 'the name of an encoding'],
  ['standalone', /yes|no/y, '"yes" or "no"'],
] as const;

/** Passes the XML declaration, if there is one, and gives the encoding that it names. */
export function scanDeclaration(scanner: Scanner): string | undefined {
  if (!scanner.match(START)) return undefined;
  let encoding: string | undefined;
  let spaced = scanner.skipSpace();
  for (const [name, pattern, description] of SETTINGS) {
    if (name === 'version') scanner.expect(name);
    else if (!spaced || !scanner.take(name)) continue;
    scanner.skipSpace();
    scanner.expect('=');
    scanner.skipSpace();
    const end = scanner.openQuote();
    const value = scanner.match(pattern);
    if (value === undefined || scanner.at !== end) scanner.expected(description);
    if (name === 'encoding') encoding = value;
    scanner.at++;
    spaced = scanner.skipSpace();
  }
  scanner.expect('?>');
  return encoding;
}
