/** A value that generated code uses as it is, and that is never turned into text. */
export interface Reference {
  readonly value: unknown;
}

/** A piece of JavaScript. Only `js` and `identifier` make one, so no other text can become source. */
export class Code {
  constructor(readonly parts: readonly (string | Reference)[]) {}
}

function partsOf(value: unknown): readonly (string | Reference)[] {
  if (value instanceof Code) return value.parts;
  if (typeof value === 'string') return [JSON.stringify(value)];
  if (typeof value === 'boolean' || Number.isFinite(value)) return [String(value)];
  return [{ value }];
}

/** A template of code. A string put into it is quoted, and an object or function is passed by reference. */
export function js(text: TemplateStringsArray, ...values: unknown[]): Code {
  const parts: (string | Reference)[] = [text[0]];
  values.forEach((value, index) => {
    for (const part of partsOf(value)) parts.push(part);
    parts.push(text[index + 1]);
  });
  return new Code(parts);
}

/** A variable or function name. The lower-case prefix keeps any suffix from making a keyword or a number. */
export function identifier(
  prefix: 'cast' | 'dump' | 'convert' | 'value' | 'raw' | 'index' | 'mark',
  suffix: string | number,
): Code {
  return new Code([prefix + String(suffix).replace(/\W/g, '_')]);
}

export function join(pieces: readonly Code[], separator: Code = js`\n`): Code {
  return new Code(
    pieces.flatMap((piece, index) => (index === 0 ? piece.parts : [...separator.parts, ...piece.parts])),
  );
}
