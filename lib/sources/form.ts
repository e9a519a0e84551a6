import { Problem } from '../issues/problem';
import { throwSchemaError } from '../issues/schema-errors';
import { type Dictionary, isObject, isPlainObject, tagOf, toList } from '../values/objects';

/** What `asForm` returns: input for any verb. */
export interface Form extends Iterable<readonly [key: string, value: unknown]> {
  readonly [Symbol.toStringTag]: 'MorphForm';
}

class FlatForm implements Form {
  readonly [Symbol.toStringTag] = 'MorphForm';

  /** `isNested` says that a parser has made objects of some keys. */
  constructor(
    readonly record: Dictionary,
    readonly isNested: boolean,
  ) {}

  *[Symbol.iterator](): Iterator<readonly [string, unknown]> {
    for (const [key, values] of Object.entries(this.record))
      for (const value of toList(values)) yield [key, value];
  }
}

/**
 * Marks an object of form keys, as Hono's `parseBody` or Express's `urlencoded` gives it, to be read like a `FormData`.
 * @example cast(Order, asForm({ 'lines[0][sku]': 'TEA', 'tags[]': ['a', 'b'] }))
 */
export function asForm(record: object): Form {
  if (!isObject(record) || Array.isArray(record)) throwSchemaError('asForm takes an object of form keys.');
  if (isForm(record)) return record;
  return new FlatForm(
    record,
    Object.values(record).some((value) => toList(value).some(isPlainObject)),
  );
}

/** A form of these keys, with each value as it is. */
export function formOfKeys(record: Dictionary): Form {
  return new FlatForm(record, false);
}

/** The object that `asForm` was given, if a parser has nested it. */
export function nestedBodyOf(form: Form): Dictionary | undefined {
  const { isNested, record } = form as Partial<FlatForm>;
  return isNested ? record : undefined;
}

export function isForm(value: unknown): value is Form {
  return (
    isObject(value) &&
    value.constructor !== Object &&
    /^(?:FormData|URLSearchParams|MorphForm)$/.test(tagOf(value))
  );
}

/** One value of a form, with what is left of its key below the place that is being read. */
export interface FormEntry {
  /** Empty, or a first name followed by `.name` and `[name]`. Below the top it starts with one of those two. */
  readonly key: string;
  readonly value: unknown;
}

/** What a browser sends for a file input in which nothing was chosen. */
function isNoFile(value: unknown): boolean {
  return (
    isObject(value) &&
    value.size === 0 &&
    (value.name === '' || value.name === 'blob' || tagOf(value) === 'Blob')
  );
}

export const NEEDS_INDEXES = new Problem(
  'invalid_type',
  'has several values for one field of a child. Give each child of the form its own index',
);

/** The `lines` of `lines[][sku]`. */
function unindexedListOf({ key }: FormEntry): string | undefined {
  const end = key.search(/\[\][.[]/);
  return end < 0 ? undefined : key.slice(0, end);
}

/** An object has its values by key, and so no longer tells which `lines[][sku]` belongs to which `lines[][count]`. */
function withoutMixedChildren(entries: FormEntry[]): FormEntry[] {
  const keysByList = new Map<string, string[]>();
  for (const entry of entries) {
    const list = unindexedListOf(entry);
    if (list === undefined) continue;
    if (!keysByList.has(list)) keysByList.set(list, []);
    keysByList.get(list)?.push(entry.key);
  }
  const isMixed = (keys: readonly string[]): boolean =>
    new Set(keys).size > 1 && new Set(keys).size < keys.length;
  const mixed = new Set([...keysByList].flatMap(([list, keys]) => (isMixed(keys) ? [list] : [])));
  return entries
    .filter((entry) => !mixed.has(unindexedListOf(entry) as string))
    .concat([...mixed].map((key) => ({ key, value: NEEDS_INDEXES })));
}

export function entriesOf(form: Form): FormEntry[] {
  // The dot makes the first name like any other.
  const entries = Array.from(form, ([key, value]) => ({
    key: `.${key}`,
    value: isNoFile(value) ? '' : value,
  }));
  return tagOf(form) === 'MorphForm' ? withoutMixedChildren(entries) : entries;
}

/** The first name of a key, and the rest of it. A key that is not well formed is all one name. */
export function splitKey(key: string): [name: string, rest: string] {
  const end = key[0] === '[' ? key.indexOf(']') + 1 : key.slice(2).search(/[.[]/) + 2;
  const isWhole = end <= 1 || (end < key.length && key[end] !== '.' && key[end] !== '[');
  if (isWhole) return [key[0] === '.' ? key.slice(1) : key, ''];
  return [key.slice(1, key[0] === '[' ? end - 1 : end), key.slice(end)];
}

/** A key as one name, with any dots and brackets in it. */
export function wholeName(key: string): string {
  const [name, rest] = splitKey(key);
  return name + rest;
}

/** Entries by the first name of their key, each with the rest of it. */
export function groupByName(entries: readonly FormEntry[]): Map<string, FormEntry[]> {
  const groups = new Map<string, FormEntry[]>();
  for (const { key, value } of entries) {
    const [name, rest] = splitKey(key);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push({ key: rest, value });
  }
  return groups;
}
