import { Problem, wrongType } from '../../issues/problem';
import type { Field } from '../../schema/model';
import type { AnyOptions } from '../../schema/options';
import { parseJson } from '../../sources/json';
import { plainDigits, withDigits } from '../../sources/json-digits';
import { withoutMark } from '../../sources/text';
import { type ContainerType, leafOf, type ScalarType, type Type } from '../../types/contract';
import { isObject, writeProperty } from '../../values/objects';
import type { Dialect } from '../dialect';
import { respellAmount } from './amounts';
import { type DateOrder, respellDate, respellTime } from './dates';
import type { DecimalMarks } from './decimal-marks';
import { readNumber, respell } from './numbers';
import { refusalOf, ZERO_DATE } from './refusals';
import { plainMembersOf, unionReader } from './unions';

/** How one file spells its values. */
export interface Spelling {
  readonly dialect: Dialect;
  readonly marks: DecimalMarks;
  /** That of the cell at hand. */
  readonly position: number;
  /** That of the cell at hand, as the file has it. */
  readonly header: string | undefined;
  /** By position, the currency that a column has shown. */
  readonly currencies: (string | undefined)[];
  /** What the other rows say about the cell at hand. */
  readonly dateOrder: DateOrder | Problem;
}

/** Turns the text of a cell into raw input for the field's type, which does the judging. */
export type ReadCell = (text: string, spelling: Spelling) => unknown;

/** No declared type nests so deeply, and the cell is refused anyway. */
const DEEPEST_CONTAINER = 32;

const NOT_JSON = wrongType('json', 'JSON text');

function jsonOr(text: string, fallback: unknown): unknown {
  const value = parseJson(withoutMark(text));
  return value instanceof Problem ? fallback : value;
}

function foldCase(text: string): string {
  return text.trim().normalize().toLowerCase();
}

function memberReader(members: readonly unknown[]): ReadCell {
  const exact = new Set(members.map(String));
  const folded = new Map<string, string | undefined>();
  for (const member of exact) folded.set(foldCase(member), folded.has(foldCase(member)) ? undefined : member);
  return (text) => (exact.has(text) ? text : (folded.get(foldCase(text)) ?? text));
}

function withoutExponent(number: string | Problem | undefined): unknown {
  return typeof number === 'string' && /e/i.test(number)
    ? plainDigits(number.replace(/^\+/, ''), false)
    : number;
}

/** Is given the text that a reader does not know. */
type Otherwise = ReadCell;

function dateReader(otherwise: Otherwise): ReadCell {
  return (text, spelling) =>
    respellDate(text, spelling.dialect.dateOrder, spelling.dateOrder) ?? otherwise(text, spelling);
}

function numberReader(isWhole: boolean, otherwise: Otherwise): ReadCell {
  return (text, spelling) =>
    readNumber(text, isWhole, spelling.marks) ??
    respellAmount(text, isWhole, spelling) ??
    otherwise(text, spelling);
}

function digitsReader(isWhole: boolean, otherwise: Otherwise): ReadCell {
  return (text, spelling) => {
    const digits = respell(text, isWhole, spelling.marks);
    return (
      (isWhole ? digits : withoutExponent(digits)) ??
      respellAmount(text, isWhole, spelling) ??
      otherwise(text, spelling)
    );
  };
}

const BUILT_IN: Readonly<Record<string, ((otherwise: Otherwise) => ReadCell) | undefined>> = {
  integer: (otherwise) => numberReader(true, otherwise),
  number: (otherwise) => numberReader(false, otherwise),
  bigint: (otherwise) => digitsReader(true, otherwise),
  decimal: (otherwise) => digitsReader(false, otherwise),
  date: dateReader,
  datetime: dateReader,
  time: () => respellTime,
  boolean: (otherwise) => otherwise,
};

function builtInReader(type: ScalarType, options: AnyOptions): ReadCell | undefined {
  const cast = type.caster({ ...options, coerce: true, held: false });
  return BUILT_IN[type.name]?.((text, spelling) => {
    const value = cast(text, 0, 0);
    if (typeof value === 'boolean') return value;
    return value instanceof Problem ? refusalOf(text, type, spelling) : text;
  });
}

export function holdsNumber(type: Type): boolean {
  return (
    type.kind === 'scalar' && type.pure && ['integer', 'number', 'bigint', 'decimal'].includes(type.name)
  );
}

/** Whether the field's cell is a date in whatever form. */
export function guessesDate({ type, options }: Field): boolean {
  return (
    type.kind === 'scalar' &&
    type.pure &&
    BUILT_IN[type.name] === dateReader &&
    !options.parse &&
    !options.format
  );
}

/** Whether the type's cells hold JSON text. A type of the user's says so through its JSON Schema. */
export function holdsJson(type: ScalarType): boolean {
  if (type.pure || type.composition) return !type.pure;
  const form = type.jsonSchema({}, 'input').type;
  return type.name === 'json' || (typeof form === 'string' && form !== 'string');
}

/** A field with a `format` gets its text as it is, and only a date of zeros has a remedy other than that option. */
function formattedReader(type: ScalarType, options: AnyOptions): ReadCell | undefined {
  if (!type.pure || BUILT_IN[type.name] !== dateReader) return undefined;
  const cast = type.caster({ ...options, coerce: true, held: false });
  return (text, spelling) =>
    ZERO_DATE.test(text) && cast(text, 0, 0) instanceof Problem ? refusalOf(text, type, spelling) : text;
}

function scalarReader(type: ScalarType, options: AnyOptions): ReadCell | undefined {
  if (options.parse) return undefined;
  if (options.format) return formattedReader(type, options);
  if (type.members) return memberReader(type.members);
  if (type.pure) return builtInReader(type, options);
  const members = plainMembersOf(type);
  if (members) return unionReader(members, (member) => scalarReader(member, {}));
  if (!holdsJson(type)) return undefined;
  return (text) => (text.trim() === '' ? null : jsonOr(text, type.name === 'json' ? NOT_JSON : text));
}

/** Parsed JSON with the digits of its text in place of the numbers that lost some. `twin` has those as text. */
function withAllDigits(parsed: unknown, twin: unknown, isWhole: boolean, depth = 0): unknown {
  if (typeof parsed === 'number') return typeof twin === 'string' ? plainDigits(twin, isWhole) : parsed;
  if (isObject(parsed) && isObject(twin) && depth < DEEPEST_CONTAINER)
    for (const key of Object.keys(parsed))
      writeProperty(parsed, key, withAllDigits(parsed[key], twin[key], isWhole, depth + 1));
  return parsed;
}

/** A list is its items between separators, or JSON where that would not do. A record is always JSON. */
function containerReader({ container, element }: ContainerType, options: AnyOptions): ReadCell {
  const { separator } = options;
  const opening = container.keyed ? '{' : '[';
  const readItem = readerOf(element, options);
  const { name } = leafOf(element);
  const takesDigits = (name === 'decimal' || name === 'bigint') && !options.parse;
  return (text, spelling) => {
    const start = text.trimStart();
    const parsed = start.startsWith(opening) ? jsonOr(text, undefined) : undefined;
    if (parsed !== undefined && takesDigits)
      return withAllDigits(parsed, withDigits(withoutMark(text)), name === 'bigint');
    if (parsed !== undefined || container.keyed || start === '') return parsed ?? text;
    // Broken JSON must not pass for a list of one string.
    if (separator === undefined && start.startsWith(opening)) return NOT_JSON;
    return (separator === undefined ? [text] : text.split(separator)).map((part) => {
      const item = spelling.dialect.trim ? part.trim() : part;
      return readItem ? readItem(item, spelling) : item;
    });
  };
}

function readerOf(type: Type, options: AnyOptions): ReadCell | undefined {
  if (type.kind === 'class') return undefined;
  return type.kind === 'scalar' ? scalarReader(type, options) : containerReader(type, options);
}

/** `undefined` if the field takes the text as it is. */
export function cellReader({ kind, type, options }: Field): ReadCell | undefined {
  const { parse, emptyValues } = options;
  // The `parse` of a @ListOf is given the items; any other is given the cell.
  const read = parse && kind !== 'listOf' ? undefined : readerOf(type, options);
  if (!read || !emptyValues) return read;
  return (text, spelling) => (emptyValues.includes(text.trim()) ? text : read(text, spelling));
}
