import type { Scanner } from './scanner';

const PREDEFINED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

/** Pieces are joined now and then, since each takes many times the memory of its character. */
const MOST_PIECES = 4096;

const NUMBER = /#(?:x[\da-fA-F]+|\d+)/y;

function codeOf(body: string): number {
  return body[1] === 'x' ? parseInt(body.slice(2), 16) : parseInt(body.slice(1), 10);
}

function isCharacter(code: number): boolean {
  if (code < 0x20) return code === 0x9 || code === 0xa || code === 0xd;
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

/** Passes the reference at the scanner, and gives what stands between its `&` and its `;`. */
export function scanReference(scanner: Scanner): string {
  const start = scanner.at++;
  const body = scanner.match(NUMBER) ?? scanner.optionalName();
  if (body === undefined || !scanner.take(';')) scanner.fail('"&" must be written as "&amp;"', start);
  if (isNumeric(body) && !isCharacter(codeOf(body)))
    scanner.fail('a reference names a character that XML does not allow', start);
  return body;
}

export function isNumeric(body: string): boolean {
  return body[0] === '#';
}

/** Whether a reference has its meaning without a declaration. */
export function isBuiltIn(body: string): boolean {
  return isNumeric(body) || PREDEFINED.has(body);
}

export function characterOf(body: string): string {
  return PREDEFINED.get(body) ?? String.fromCodePoint(codeOf(body));
}

/** For checked text, in which every `&` starts a built-in reference. */
export function decodeReferences(text: string): string {
  let start = text.indexOf('&');
  if (start < 0) return text;
  const pieces: string[] = [];
  let decoded = '';
  let done = 0;
  for (; start >= 0; start = text.indexOf('&', done)) {
    const end = text.indexOf(';', start);
    pieces.push(text.slice(done, start), characterOf(text.slice(start + 1, end)));
    done = end + 1;
    if (pieces.length >= MOST_PIECES) decoded += pieces.splice(0).join('');
  }
  return decoded + pieces.join('') + text.slice(done);
}
