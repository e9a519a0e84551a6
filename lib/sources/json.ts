import { Problem } from '../issues/problem';
import { positionOf } from './text';

/** Searching longer text for the fault would cost many times the parse. */
const LONGEST_SEARCHED_TEXT = 1_000_000;

/** The offset after the string whose opening quote is at `start`. */
export function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let escapes = 0;
    while (text[quote - escapes - 1] === '\\') escapes++;
    if (escapes % 2 === 0) return quote + 1;
  }
  return text.length;
}

/** Where the parser says that it gave up: `undefined` if it did not, and -1 if it does not say. */
function faultIn(text: string): number | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    const { message } = error as Error;
    if (/end of JSON input$/.test(message)) return text.length;
    return Number(/at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(message)?.[1] ?? -1);
  }
}

/** Finds the first of the usual faults outside strings, in one pass. */
function searchUsualFault(text: string): number {
  const next = /["/#'NI]|,\s{0,256}[}\]]/g;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    if (match[0] !== '"') return next.lastIndex - 1;
    next.lastIndex = endOfString(text, match.index);
  }
  return -1;
}

/** For an unexpected character V8 names no place, so this finds the shortest start of the text that has one. */
function searchFault(text: string): number {
  if (faultIn('[') !== 1) return -1;
  if (text.length > LONGEST_SEARCHED_TEXT) return searchUsualFault(text);
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (faultIn(text.slice(0, middle)) === -1) bad = middle;
    else good = middle;
  }
  return good;
}

/** By the text from the fault on, what people mostly wrote there. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^(?:\/[/*]|#)/, 'it has a comment'],
  [/^(?:NaN|Infinity)/, 'it has NaN or Infinity. Write null or a string'],
  [/^(?:undefined|None|True|False)/, 'it has a word other than true, false and null'],
  [/^'/, 'it has a string in single quotes'],
  [/^[\u201c\u201d\u201e]/, 'it has a string in curly quotes'],
  [/^```/, 'it has the fence of a Markdown block'],
  [/^[\t\r\n]/, 'a string has a line break or a tab that is not escaped'],
  [/^[\u00a0\u200b\ufeff]/, 'it has a no-break or invisible space'],
  [/^$/, 'it ends too early'],
];

function causeOf(text: string, offset: number): string | undefined {
  const [before, rest] = [text.slice(0, offset).trimEnd(), text.slice(offset, offset + 16)];
  if (before.endsWith(',') && /^[}\]]/.test(rest)) return 'it has a trailing comma';
  const known = CAUSES.find(([pattern]) => pattern.test(rest));
  if (known) return known[1];
  if (before.endsWith('\\')) return 'a string has a backslash that is not escaped';
  if (/[{,]$/.test(before) && /^[\w$]+\s*(?::|$)/.test(rest)) return 'it has a key without quotes';
  if (/^[,{["\d]/.test(rest) && faultIn(before) === undefined)
    return 'it has several values. For one on each line, use class-morph/jsonl';
  return /["\d}\]el]$/.test(before) && /^["{[]/.test(rest) ? 'a comma or a colon is missing' : undefined;
}

/** The parser's own message is not passed on, since it quotes the input. */
function malformed(text: string): Problem {
  if (text.trim() === '') return new Problem('malformed', 'is not valid JSON: it is empty');
  const stated = faultIn(text) ?? -1;
  const offset = stated < 0 ? searchFault(text) : stated;
  const position = offset < 0 ? {} : positionOf(text, offset);
  const cause = offset < 0 ? undefined : causeOf(text, offset);
  return new Problem('malformed', `is not valid JSON${cause ? `: ${cause}` : ''}`, position, position);
}

/** The parsed value, or a `Problem`. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return malformed(text);
  }
}
