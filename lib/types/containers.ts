import type { PathSegment } from '../issues/issue';
import { NOT_A_LIST, NOT_AN_OBJECT, type Problem } from '../issues/problem';
import { isMap, isPlainObject, isRecordLike, isSet } from '../values/objects';
import type { ScalarType } from './contract';

export interface Contents {
  readonly items: readonly unknown[];
  /** The key of each item, where that is not its position. */
  readonly keys?: readonly PathSegment[];
}

export interface Container {
  readonly name: 'list' | 'set' | 'record' | 'map';
  /** Its JSON form is an object, not an array. */
  readonly keyed: boolean;
  readonly problem: Problem;
  /** Whether a property's value is this kind of container. */
  holds(value: unknown): boolean;
  /** The contents of the container itself or of its JSON form. */
  open(value: unknown): Contents | undefined;
  build(items: unknown[], keys: readonly PathSegment[] | undefined): unknown;
  /** Set if the keys have a type. */
  readonly keyType?: ScalarType;
  /** A key as its type writes it, if it is a good one. */
  spell?(key: string): string;
  keyProblems?(keys: readonly PathSegment[]): Problem[];
}

function openSequence(value: unknown): Contents | undefined {
  if (Array.isArray(value)) return { items: value };
  return isSet(value) ? { items: [...value] } : undefined;
}

function openKeyed(value: unknown): Contents | undefined {
  const all = isMap(value) ? [...value] : isRecordLike(value) && Object.entries(value);
  if (!all || all.some(([key]) => typeof key !== 'string')) return undefined;
  const entries = all.filter(([key, item]) => key !== '__proto__' && item !== undefined);
  return { items: entries.map(([, item]) => item), keys: entries.map(([key]) => key as string) };
}

function pairs(items: unknown[], keys: readonly PathSegment[] = []): [PathSegment, unknown][] {
  return items.map((item, index) => [keys[index], item]);
}

const SEQUENCE = { keyed: false, problem: NOT_A_LIST, open: openSequence };
const KEYED = { keyed: true, problem: NOT_AN_OBJECT, open: openKeyed };

export const LIST: Container = { ...SEQUENCE, name: 'list', holds: Array.isArray, build: (items) => items };
export const SET: Container = { ...SEQUENCE, name: 'set', holds: isSet, build: (items) => new Set(items) };
export const MAP: Container = {
  ...KEYED,
  name: 'map',
  holds: isMap,
  build: (items, keys) => new Map(pairs(items, keys)),
};
export const RECORD: Container = {
  ...KEYED,
  name: 'record',
  holds: isPlainObject,
  build: (items, keys) => Object.fromEntries(pairs(items, keys)),
};

/** `{ 0: a, 7: b }`, as forms send a list. Gaps are closed, so a huge index costs nothing. */
export function openIndexed(value: unknown): Contents | undefined {
  if (!isPlainObject(value)) return undefined;
  const keys = Object.keys(value);
  // An empty object is no list: taking it for one would let `{}` remove every child.
  if (keys.length === 0 || !keys.every((key) => key !== '' && !/\D|^0./.test(key))) return undefined;
  keys.sort((left, right) => left.length - right.length || (left < right ? -1 : 1));
  return {
    items: keys.map((key) => value[key]),
    keys: keys.map((key) => (Number.isSafeInteger(Number(key)) ? Number(key) : key)),
  };
}
