import { join, js } from '../codegen/code';
import { throwSchemaError } from '../issues/schema-errors';
import { Problem } from '../issues/problem';
import { isObject } from '../values/objects';
import { type Holding, scalar, type ScalarType } from './contract';
import { numericText } from './numbers';
import { TypeHandle } from './type-handle';
import type { MorphType } from './type-input';

/** Up to here a chain of comparisons is faster than a look-up. */
const MOST_INLINED_MEMBERS = 8;

function membersOf(source: unknown): unknown[] {
  if (Array.isArray(source)) return source;
  if (!isObject(source)) return [];
  // A numeric enum also maps each number back to its name.
  const isReverse = ([key, value]: [string, unknown]): boolean =>
    typeof value === 'string' && typeof source[value] === 'number' && String(source[value]) === key;
  return Object.entries(source).flatMap((entry) => (isReverse(entry) ? [] : [entry[1]]));
}

function oneOfType(source: unknown): ScalarType {
  const members = Object.freeze([...new Set(membersOf(source))]);
  const kinds = [...new Set(members.map((member) => typeof member))];
  if (members.length === 0 || kinds.some((kind) => !['string', 'number', 'boolean'].includes(kind))) {
    throwSchemaError(
      'oneOf needs an enum, or a list of strings, numbers or booleans. For null, set nullable.',
    );
  }
  const problem = new Problem('not_one_of', `must be one of: ${members.join(', ')}`, { values: members });
  const exact = new Set(members);
  const spelt = new Map(members.map((member) => [String(member), member]));
  const fromText = (text: string): unknown =>
    spelt.get(text) ??
    (/^[+-]?\d+$/.test(numericText(text)) && exact.has(Number(text)) ? Number(text) + 0 : problem);
  const holds = kinds.length === 1 ? (kinds[0] as Holding) : undefined;
  return scalar({
    name: 'oneOf',
    holds,
    members,
    problem,
    keepsBlank: exact.has(''),
    caster:
      ({ coerce }) =>
      (raw) => {
        if (exact.has(raw)) return raw;
        return coerce && typeof raw === 'string' ? fromText(raw.trim()) : problem;
      },
    guard: (value) =>
      members.length > MOST_INLINED_MEMBERS
        ? js`${exact}.has(${value})`
        : js`(${join(
            members.map((member) => js`${value} === ${member}`),
            js` || `,
          )})`,
    jsonSchema: () => ({ ...(holds && { type: holds }), enum: [...members] }),
  });
}

/**
 * One of a fixed set of values, given as a list or as an enum.
 * @example \@Field(oneOf(['open', 'paid'])) status!: 'open' | 'paid';
 */
export function oneOf<const Member extends string | number | boolean>(
  values: readonly Member[],
): MorphType<Member>;
export function oneOf<const Enum extends Readonly<Record<string, string | number>>>(
  values: Enum,
): MorphType<Enum[Exclude<keyof Enum, number>]>;
export function oneOf(values: unknown): MorphType {
  return new TypeHandle(() => oneOfType(values));
}
