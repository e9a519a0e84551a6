import { type Code, js } from '../codegen/code';
import { throwSchemaError } from '../issues/schema-errors';
import { Problem } from '../issues/problem';
import { heldCaster, type ScalarType, type TypeOptions } from '../types/contract';
import type { BlobLike } from '../types/file';
import { isInMediaRange, isMediaRange } from '../types/media-types';
import { isDate } from '../values/objects';
import { counted, misfit, type Rule } from './rule';

type RuleMaker = (
  option: never,
  type: ScalarType,
  name: string,
  timeZone: string | undefined,
) => Rule<unknown>;

/** An option's value in the form that the property holds. */
function asHeld(option: unknown, type: ScalarType, name: string, timeZone: string | undefined): unknown {
  if (type.holds === 'number' && type.compare && Number.isFinite(option)) return option;
  const cast = heldCaster(type, timeZone);
  const value = cast ? cast(option, 0, 0) : option;
  return value instanceof Problem ? throwSchemaError(`option "${name}" ${value.message}.`) : value;
}

/** Params end up in JSON responses, which cannot hold a bigint. */
function shown(value: unknown): unknown {
  if (isDate(value)) return value.toISOString();
  return typeof value === 'bigint' ? String(value) : value;
}

function bound(
  code: string,
  words: string,
  keyword: string,
  operator: Code,
  accepts: (order: number) => boolean,
): RuleMaker {
  return (option, type, name, timeZone) => {
    const { compare } = type;
    if (!compare)
      return misfit(name, type.name, 'numbers, decimals and dates; text has minLength and lists minItems');
    const limit = asHeld(option, type, name, timeZone);
    const native = typeof limit === 'number';
    // A client knows a value only in its written form.
    const written = native && type.dumper ? type.dumper({})(limit) : shown(limit);
    return {
      problem: new Problem(code, `must be ${words} ${String(written)}`, { [name]: written }),
      test: (value) => accepts(compare(value, limit)),
      inline: native ? (value) => js`${value} ${operator} ${limit}` : undefined,
      range: native && accepts(0) ? (accepts(1) ? [limit, Infinity] : [-Infinity, limit]) : undefined,
      jsonSchema: native && !type.dumper ? { [keyword]: limit } : undefined,
    };
  };
}

function codePoints(text: string): number {
  let count = text.length;
  for (let index = 1; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xdc00 && (text.charCodeAt(index - 1) & 0xfc00) === 0xd800)
      count--;
  }
  return count;
}

function onText<Option>(make: (option: Option) => Rule<string>): RuleMaker {
  return (option, type, name) =>
    (type.holds === 'string' ? make(option) : misfit(name, type.name, 'text')) as Rule<unknown>;
}

// A code point is one or two units long, so `length` alone settles most cases.
const minLength = onText((least: number) => ({
  problem: new Problem('too_small', `must have at least ${counted(least, 'character')}`, {
    minLength: least,
  }),
  test: (text) => text.length >= 2 * least - 1 || codePoints(text) >= least,
  inline: (text) => js`(${text}.length >= ${2 * least - 1} || ${codePoints}(${text}) >= ${least})`,
  range: [2 * least - 1, Infinity],
  jsonSchema: { minLength: least },
}));

const maxLength = onText((most: number) => ({
  problem: new Problem('too_big', `must have at most ${counted(most, 'character')}`, { maxLength: most }),
  test: (text) => text.length <= most || codePoints(text) <= most,
  inline: (text) => js`${text}.length <= ${most}`,
  range: [0, most],
  jsonSchema: { maxLength: most },
}));

const pattern = onText((given: RegExp) => {
  // With `g` or `y`, a test starts where the last one ended.
  const expression = new RegExp(given.source, given.flags.replace(/[gy]/g, ''));
  return {
    problem: new Problem('pattern', `must match ${String(expression)}`, { pattern: expression.source }),
    test: (text) => expression.test(text),
    inline: (text) => js`${expression}.test(${text})`,
    // JSON Schema has no flags, and without them the pattern would refuse good values.
    jsonSchema: /[imsv]/.test(expression.flags) ? undefined : { pattern: expression.source },
  };
});

function noneOf(
  option: readonly unknown[],
  type: ScalarType,
  name: string,
  timeZone: string | undefined,
): Rule<unknown> {
  const excluded = option.map((value) => asHeld(value, type, name, timeZone));
  const values = Object.freeze(excluded.map(type.name === 'bytes' && type.dumper ? type.dumper({}) : shown));
  const writtenAsHeld = type.pure && !type.dumper;
  return {
    problem: new Problem('excluded', 'is not allowed', { values }),
    test: (value) => !excluded.some((other) => type.equals(other, value)),
    jsonSchema: writtenAsHeld && values.length > 0 ? { not: { enum: [...new Set(values)] } } : undefined,
  };
}

function maxBytes(most: number, type: ScalarType, name: string): Rule<unknown> {
  if (type.name !== 'file' && type.name !== 'bytes') return misfit(name, type.name, 'files and bytes');
  return {
    problem: new Problem('too_big', `must have at most ${counted(most, 'byte')}`, { maxBytes: most }),
    test:
      type.name === 'file'
        ? (file) => (file as BlobLike).size <= most
        : (bytes) => (bytes as Uint8Array).length <= most,
  };
}

function mimeTypes(option: readonly string[], type: ScalarType, name: string): Rule<unknown> {
  if (type.name !== 'file') return misfit(name, type.name, 'files');
  if (option.length === 0 || !option.every(isMediaRange))
    throwSchemaError(`option "${name}" must list media types, such as 'application/pdf' or 'image/*'.`);
  const ranges = Object.freeze([...option]);
  return {
    problem: new Problem('pattern', `must be a file of type ${ranges.join(' or ')}`, { mimeTypes: ranges }),
    test: (file) => ranges.some((range) => isInMediaRange((file as BlobLike).type, range)),
  };
}

/** The rules on one value, by option name, in the order they run. */
export const VALUE_RULES = {
  min: bound('too_small', 'at least', 'minimum', js`>=`, (order) => order >= 0),
  max: bound('too_big', 'at most', 'maximum', js`<=`, (order) => order <= 0),
  greaterThan: bound('too_small', 'greater than', 'exclusiveMinimum', js`>`, (order) => order > 0),
  lessThan: bound('too_big', 'less than', 'exclusiveMaximum', js`<`, (order) => order < 0),
  minLength,
  maxLength,
  pattern,
  noneOf,
  maxBytes,
  mimeTypes,
} satisfies Record<string, RuleMaker>;

export function valueRules(
  options: { readonly [Name in keyof typeof VALUE_RULES]?: unknown } & Pick<TypeOptions, 'timeZone'>,
  type: ScalarType,
): Rule<unknown>[] {
  return Object.entries(VALUE_RULES).flatMap(([name, make]) => {
    const option = options[name as keyof typeof VALUE_RULES];
    return option === undefined ? [] : [make(option as never, type, name, options.timeZone)];
  });
}
