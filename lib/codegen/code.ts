import { shared } from '../values/package-copies';

/** A value that generated code uses as it is, and that is never turned into text. */
interface Reference {
  readonly value: unknown;
}

type Part = string | Reference | Code;

/** A piece of JavaScript. Only `js` and `identifier` make one, so no other text can become source. */
class OwnCode {
  constructor(private readonly parts: readonly Part[]) {}

  /** The source text, with `nameOf` saying what stands for each reference. */
  render(nameOf: (value: unknown) => string): string {
    let text = '';
    for (const part of this.parts)
      text +=
        typeof part === 'string' ? part : part instanceof Code ? part.render(nameOf) : nameOf(part.value);
    return text;
  }
}

export type Code = OwnCode;
export const Code = shared('Code', OwnCode);

function partOf(value: unknown): Part {
  if (value instanceof Code) return value;
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'boolean' || Number.isFinite(value) ? String(value) : { value };
}

/** A template of code. A string put into it is quoted, and an object or function is passed by reference. */
export function js(text: TemplateStringsArray, ...values: unknown[]): Code {
  const parts: Part[] = [text[0]];
  for (let index = 0; index < values.length; index++) parts.push(partOf(values[index]), text[index + 1]);
  return new Code(parts);
}

/** A variable or function name. The lower-case prefix keeps any suffix from making a keyword or a number. */
export function identifier(
  prefix: 'cast' | 'validate' | 'update' | 'dump' | 'convert' | 'value' | 'raw' | 'index' | 'mark',
  suffix: string | number,
): Code {
  return new Code([prefix + String(suffix).replace(/\W/g, '_')]);
}

export function join(pieces: readonly Code[], separator: Code = js`\n`): Code {
  const parts: Part[] = [];
  for (const piece of pieces) parts.push(separator, piece);
  return new Code(parts.slice(1));
}
