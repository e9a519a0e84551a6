import type { LateValues } from '../../engine/late-values';
import { findOriginalsWith } from '../../morph/originals';
import { type Dictionary, isMap, isObject, isSet } from '../../values/objects';
import { sideTable } from '../../values/side-table';
import { addEntry, entriesIn } from './lookalikes';

// A stand-in that comes back from the interceptors is dumped as its original, whose getters and `compute` functions
// may need hidden values. What an interceptor changed in the stand-in is first changed in the original.

/** What a stand-in, or a list in one, held when it was handed out. */
export interface Shown {
  readonly original: Dictionary;
  /** Knows what `compute` gave. */
  readonly late: LateValues | undefined;
  /** Keys and members in turn. */
  contents: unknown[];
  /** The stand-ins in it that are behind an ORM's wrapper. */
  wrapped?: unknown[];
}

const handedOut = sideTable<Shown>();

export function contentsOf(holder: Dictionary): unknown[] {
  const contents: unknown[] = [];
  if (Array.isArray(holder)) holder.forEach((member, index) => contents.push(index, member));
  else if (isCollection(holder)) for (const entry of entriesIn(holder)) contents.push(...entry);
  else for (const key of Object.keys(holder)) contents.push(key, holder[key]);
  return contents;
}

function isCollection(holder: object): boolean {
  return Symbol.iterator in holder && (Array.isArray(holder) || isSet(holder) || isMap(holder));
}

export function keepOriginal(
  standIn: object,
  original: Dictionary,
  late: LateValues | undefined,
  contents: unknown[] = [],
): Shown {
  const shown = { original, late, contents, wrapped: undefined };
  handedOut.set(standIn, shown);
  findOriginalsWith(originalOf);
  return shown;
}

export function shownIn(value: unknown): Shown | undefined {
  return isObject(value) ? handedOut.get(value) : undefined;
}

function real(value: unknown): unknown {
  return shownIn(value)?.original ?? value;
}

function isUnchanged(standIn: Dictionary, { contents }: Shown): boolean {
  let index = 0;
  if (Array.isArray(standIn))
    return (
      standIn.length * 2 === contents.length && standIn.every((member, at) => member === contents[at * 2 + 1])
    );
  if (isCollection(standIn)) return false;
  for (const key of Object.keys(standIn))
    if (key !== contents[index++] || !Object.is(standIn[key], contents[index++])) return false;
  return index === contents.length;
}

function carryChanges(standIn: Dictionary, shown: Shown): void {
  const { original, contents } = shown;
  const before = new Map<unknown, unknown>();
  for (let index = 0; index < contents.length; index += 2) before.set(contents[index], contents[index + 1]);
  const entries = entriesIn(standIn);
  const changed = entries.filter(([key, member]) => !before.has(key) || !Object.is(before.get(key), member));
  if (changed.length === 0 && entries.length === before.size) return;
  if (Array.isArray(original) || isSet(original) || isMap(original)) {
    if (Array.isArray(original)) original.length = 0;
    else original.clear();
    for (const [key, member] of entries) addEntry(original, key, real(member));
  } else {
    for (const [key, member] of changed) Reflect.set(original, String(key), real(member));
    for (const key of before.keys())
      if (!Object.hasOwn(standIn, String(key))) Reflect.deleteProperty(original, String(key));
  }
  shown.contents = contentsOf(standIn);
}

/** The instance behind a stand-in, with the changes that were made to that. Any other object is its own. */
export function originalOf(object: object): object {
  if (!handedOut.get(object)) return object;
  const reached = new Set([object as Dictionary]);
  for (const standIn of reached) {
    const shown = handedOut.get(standIn) as Shown;
    if (!isUnchanged(standIn, shown)) carryChanges(standIn, shown);
    for (const member of shown.wrapped ? [...shown.contents, ...shown.wrapped] : shown.contents)
      if (shownIn(member)) reached.add(member as Dictionary);
  }
  return real(object) as object;
}
