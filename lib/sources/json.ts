import { Problem } from '../issues/problem';
import { decodeText, positionOf, type TextInput } from './text';

/** Searching longer text for the fault would cost many times the parse. */
const LONGEST_SEARCHED_TEXT = 1_000_000;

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

/** For an unexpected character V8 names no place, so this finds the shortest start of the text that has one. */
function searchFault(text: string): number {
  if (text.length > LONGEST_SEARCHED_TEXT || faultIn('[') !== 1) return -1;
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (faultIn(text.slice(0, middle)) === -1) bad = middle;
    else good = middle;
  }
  return good;
}

/** The parser's own message is not passed on, since it quotes the input. */
function malformed(text: string): Problem {
  if (text.trim() === '') return new Problem('malformed', 'is not valid JSON: it is empty');
  const stated = faultIn(text) ?? -1;
  const offset = stated < 0 ? searchFault(text) : stated;
  const position = offset < 0 ? {} : positionOf(text, offset);
  return new Problem('malformed', 'is not valid JSON', position, position);
}

/** The parsed value, or a `Problem`. */
export function parseJson(input: TextInput, encoding: string | undefined): unknown {
  const text = decodeText(input, encoding);
  if (text instanceof Problem) return text;
  try {
    return JSON.parse(text);
  } catch {
    return malformed(text);
  }
}
