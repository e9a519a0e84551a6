import { Problem } from '../../issues/problem';
import { parseJson } from '../../sources/json';
import type { ScalarType, Type } from '../../types/contract';
import type { ReadCell } from './read-cell';

// Morph writes a union's text in JSON's quotes, so that `5` and `"5"` stay apart. A cell without them comes from a
// number, a flag or another program, and is read as each member would read it in a column of its own.

/** The members, if this is a union of nothing but plain values. */
export function plainMembersOf({ composition }: ScalarType): ScalarType[] | undefined {
  const isPlain = (part: Type): part is ScalarType => part.kind === 'scalar' && part.pure;
  return composition?.kind === 'anyOf' && composition.parts.every(isPlain)
    ? [...composition.parts]
    : undefined;
}

/** Of two members that take a cell, the one that comes first here gets it. Any other comes last. */
const PREFERENCE = ['integer', 'number', 'bigint', 'decimal'];

/** What a member must look like beside `'string'`, which could take `007`, `1E5` or `yes` as a code. */
const PLAINLY: Readonly<Record<string, RegExp | undefined>> = {
  integer: /^-?(?:0|[1-9]\d*)$/,
  bigint: /^-?(?:0|[1-9]\d*)$/,
  number: /^-?(?:0|[1-9]\d*)(?:[.,]\d+)?(?:e[+-]\d+)?$/,
  decimal: /^-?(?:0|[1-9]\d*)(?:[.,]\d+)?$/,
  boolean: /^(?:true|false)$/,
};

/** A number would round these. */
const MANY_DIGITS = /(?:\d[.,' ]?){16}/;

function rankOf({ name, members }: ScalarType): number {
  const rank = members?.some((member) => typeof member === 'number') ? 0 : PREFERENCE.indexOf(name);
  return rank < 0 ? PREFERENCE.length : rank;
}

export function unionReader(
  members: readonly ScalarType[],
  readerOf: (member: ScalarType) => ReadCell | undefined,
): ReadCell {
  const has = (...names: string[]): boolean => members.some(({ name }) => names.includes(name));
  const [takesAnyText, takesDigits] = [has('string'), has('bigint', 'decimal')];
  const attempts = members
    .filter(({ name }) => name !== 'string')
    .sort((left, right) => rankOf(left) - rankOf(right))
    .map((member) => ({
      member,
      read: readerOf(member),
      cast: member.caster({ coerce: true, held: false }),
    }));
  return (text, spelling) => {
    if (text.trim() === '') return null;
    const quoted = text.startsWith('"') ? parseJson(text) : undefined;
    if (typeof quoted === 'string') return quoted;
    let rounded: unknown;
    for (const { member, read, cast } of attempts) {
      if (takesAnyText && PLAINLY[member.name]?.test(text) === false) continue;
      const raw = read ? read(text, spelling) : text;
      if (raw instanceof Problem && raw.code === 'ambiguous') return raw;
      const value = raw instanceof Problem ? raw : cast(raw, 0, 0);
      if (value instanceof Problem) continue;
      if (member.name === 'number' && takesDigits && MANY_DIGITS.test(text) && String(value) !== text)
        rounded = value;
      else return typeof value === 'number' || typeof value === 'boolean' ? value : raw;
    }
    return rounded ?? text;
  };
}
