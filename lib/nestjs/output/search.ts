import { hasPrivateState } from '../../sandbox/source-text';
import { isDeclared } from '../../schema/declarations';
import {
  type Class,
  classMembersOf,
  classOf,
  type Dictionary,
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isThenable,
} from '../../values/objects';
import { isBytes } from '../bytes';
import { isAsyncIterable, isLazy } from './lazy-values';
import { entriesIn, propertyKeysOf } from './lookalikes';
import { shownIn } from './originals';

const declared = new WeakSet<Class>();

export function declaredClassOf(value: object): Class | undefined {
  const target = Array.isArray(value) ? undefined : classOf(value);
  if (!target || target === Object) return undefined;
  if (!declared.has(target) && isDeclared(target)) declared.add(target);
  return declared.has(target) ? target : undefined;
}

/** Deeper data is searched in the slower way, which can tell a cycle. */
const DEEPEST_PLAIN_DATA = 32;

function isData(value: unknown, depth: number): boolean {
  if (!isObject(value)) return typeof value !== 'function';
  if (depth > DEEPEST_PLAIN_DATA) return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) if (!isData(value[index], depth + 1)) return false;
    return depth > 2 || propertyKeysOf(value).length === 0;
  }
  if (value.constructor !== Object) return value instanceof Date;
  for (const key in value) if (!isData(value[key], depth + 1)) return false;
  return !(Symbol.asyncIterator in value);
}

/** Whether there is nothing in it but lists, plain objects and scalars. Most responses are told by this alone. */
export function isPlainData(value: unknown): boolean {
  try {
    return isData(value, 1);
  } catch {
    // A getter threw. It is for whoever reads it to see that.
    return false;
  }
}

/** A getter that throws will do so for any other reader too, and so gives nothing away. */
export function tryReading(holder: Dictionary, key: string | symbol): unknown {
  try {
    return Reflect.get(holder, key);
  } catch {
    return undefined;
  }
}

/** A library's own state, such as the connection behind a document, which is neither sent nor worth a search. */
export function isBookkeeping(holder: Dictionary, key: string | symbol): boolean {
  if (isPlainObject(holder) || Array.isArray(holder) || (typeof key === 'string' && !/^[_$]/.test(key)))
    return false;
  const { enumerable, value } = Object.getOwnPropertyDescriptor(holder, key) as Dictionary;
  if (!enumerable) return true;
  return (
    'toJSON' in holder &&
    isObject(value) &&
    !isPlainObject(value) &&
    !Array.isArray(value) &&
    !declaredClassOf(value)
  );
}

/** What the getters of a class with private fields give, since those cannot be listed. */
function privatelyHeld(holder: Dictionary): unknown[] {
  const target = classOf(holder);
  if (!target || !hasPrivateState(target)) return [];
  return classMembersOf(target)
    .filter(([, { get }]) => get)
    .map(([key]) => tryReading(holder, key));
}

/** What an object that is no declared instance holds. */
export function membersOf(holder: Dictionary): unknown[] {
  const members =
    Array.isArray(holder) || isSet(holder) || isMap(holder)
      ? entriesIn(holder).map(([, member]) => member)
      : [];
  for (const key of propertyKeysOf(holder))
    if (!isBookkeeping(holder, key)) members.push(tryReading(holder, key));
  return members;
}

/** A getter that makes a new object each time could lead on for ever. */
const MOST_PRIVATE_LEVELS = 4;

/** The objects that lead to a declared instance, or to something that may give one later. */
export function leadingToInstances(root: unknown, skipsStandIns = false): Set<unknown> {
  const reached = new Map<Dictionary, { holders: Dictionary[]; privateLevels: number }>();
  if (isObject(root) && !isPlainData(root)) reached.set(root, { holders: [], privateLevels: 0 });
  const found = new Set<Dictionary>();
  for (const [object, { privateLevels }] of reached) {
    if (skipsStandIns && shownIn(object)) continue;
    if (declaredClassOf(object) || isLazy(object)) {
      found.add(object);
      continue;
    }
    if (isDate(object) || isBytes(object) || (isThenable(object) && !isPlainObject(object))) continue;
    if (isAsyncIterable(object)) found.add(object);
    const reach = (member: unknown, levels: number): void => {
      if (!isObject(member) || isPlainData(member)) return;
      if (!reached.has(member)) reached.set(member, { holders: [], privateLevels: levels });
      reached.get(member)?.holders.push(object);
    };
    for (const member of membersOf(object)) reach(member, privateLevels);
    if (privateLevels < MOST_PRIVATE_LEVELS)
      for (const member of privatelyHeld(object)) reach(member, privateLevels + 1);
    if (typeof object.toJSON === 'function') reach((object.toJSON as () => unknown)(), privateLevels);
  }
  for (const object of found) for (const holder of reached.get(object)?.holders ?? []) found.add(holder);
  return found;
}
