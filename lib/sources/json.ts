import { Problem } from '../issues/problem';
import { decodeText, positionOf, type TextInput } from './text';

/** The parsed value, or a `Problem`. The parser's own message is not passed on, since it quotes the input. */
export function parseJson(input: TextInput, encoding: string | undefined): unknown {
  const text = decodeText(input, encoding);
  if (text instanceof Problem) return text;
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const offset =
      /at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(message)?.[1] ??
      (/end of JSON input$/.test(message) ? text.length : undefined);
    const position = offset === undefined ? {} : positionOf(text, Number(offset));
    return new Problem('malformed', 'is not valid JSON', position, position);
  }
}
