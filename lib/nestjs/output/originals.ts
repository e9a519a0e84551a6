import type { LateValues } from '../../engine/late-values';
import { findOriginalsWith } from '../../morph/originals';
import { type Dictionary, isMap, isObject, isSet } from '../../values/objects';
import { addEntry, entriesIn } from './lookalikes';

// A stand-in that comes back from the interceptors is dumped as its original, whose getters and `compute` functions
// may need hidden values. What an interceptor changed in the stand-in is first changed in the original.

/** What a stand-in, or a list in one, held when it was handed out. */
export class Shown extends Map<unknown, unknown> {
  constructor(
    readonly original: Dictionary,
    /** Knows what `compute` gave. */
    readonly late: LateValues | undefined,
  ) {
    super();
  }

  copyFrom(holder: Dictionary): void {
    this.clear();
    for (const [key, member] of entriesIn(holder)) this.set(key, member);
  }
}

const handedOut = new WeakMap<object, Shown>();

export function keepOriginal(standIn: object, original: Dictionary, late: LateValues | undefined): Shown {
  const shown = new Shown(original, late);
  handedOut.set(standIn, shown);
  findOriginalsWith(originalOf);
  return shown;
}

export function shownIn(standIn: object): Shown | undefined {
  return handedOut.get(standIn);
}

function real(value: unknown): unknown {
  return (isObject(value) && handedOut.get(value)?.original) || value;
}

function carryChanges(standIn: Dictionary, shown: Shown): void {
  const { original } = shown;
  const entries = entriesIn(standIn);
  const changed = entries.filter(([key, member]) => !shown.has(key) || !Object.is(shown.get(key), member));
  if (changed.length === 0 && entries.length === shown.size) return;
  if (Array.isArray(original) || isSet(original) || isMap(original)) {
    if (Array.isArray(original)) original.length = 0;
    else original.clear();
    for (const [key, member] of entries) addEntry(original, key, real(member));
  } else {
    for (const [key, member] of changed) Reflect.set(original, String(key), real(member));
    for (const key of shown.keys())
      if (!Object.hasOwn(standIn, String(key))) Reflect.deleteProperty(original, String(key));
  }
  shown.copyFrom(standIn);
}

/** The instance behind a stand-in, with the changes that were made to that. Any other object is its own. */
export function originalOf(object: object): object {
  if (!handedOut.has(object)) return object;
  const reached = new Set([object as Dictionary]);
  for (const standIn of reached) {
    const shown = handedOut.get(standIn) as Shown;
    carryChanges(standIn, shown);
    for (const member of shown.values()) if (isObject(member) && handedOut.has(member)) reached.add(member);
  }
  return real(object) as object;
}
