import { hasPrivateState } from '../../sandbox/source-text';
import { classMembersOf, classOf, type Dictionary, isMap, isSet, putProperty } from '../../values/objects';

/** An empty object of the same class, for an interceptor that goes by that. No constructor runs. `hide` gets what its private state gives. */
export function lookalikeOf(
  original: Dictionary,
  hide: (value: unknown) => unknown = (value) => value,
): Dictionary {
  const prototype = Object.getPrototypeOf(original) as object | null;
  if (prototype === Array.prototype) return [] as unknown as Dictionary;
  if (Symbol.iterator in original && (Array.isArray(original) || isSet(original) || isMap(original))) {
    const empty = Array.isArray(original) ? [] : isSet(original) ? new Set() : new Map();
    return Object.setPrototypeOf(empty, prototype) as Dictionary;
  }
  const lookalike = Object.create(prototype) as Dictionary;
  const target = classOf(original);
  if (!target || !hasPrivateState(target)) return lookalike;
  // Only the original has the private fields that its methods and getters need.
  for (const [key, { get, value }] of classMembersOf(target)) {
    if (key === 'constructor' || key === 'toJSON') continue;
    if (typeof value === 'function')
      putProperty(
        lookalike,
        key,
        (...parameters: unknown[]) => hide(Reflect.apply(value as () => unknown, original, parameters)),
        false,
      );
    else if (get) {
      const set = (given: unknown): unknown => Reflect.set(original, key, given);
      Object.defineProperty(lookalike, key, {
        get: () => hide(get.call(original)),
        set,
        configurable: true,
      });
    }
  }
  return lookalike;
}

/** The members of a list, a set or a map, or the properties of any other object, each with its key. */
export function entriesIn(holder: Dictionary): [key: unknown, member: unknown][] {
  if (isMap(holder)) return [...holder];
  return Array.isArray(holder) || isSet(holder)
    ? [...[...(holder as Iterable<unknown>)].entries()]
    : Object.entries(holder);
}

export function addEntry(holder: Dictionary, key: unknown, member: unknown): void {
  if (isMap(holder)) Map.prototype.set.call(holder, key, member);
  else if (isSet(holder)) Set.prototype.add.call(holder, member);
  else if (Array.isArray(holder) && typeof key === 'number') holder[key] = member;
  else putProperty(holder, String(key), member, true);
}

/** The keys of an object besides those of its members, if it is a list. */
export function propertyKeysOf(holder: object): (string | symbol)[] {
  const keys = Reflect.ownKeys(holder);
  return Array.isArray(holder) ? keys.slice(keys.lastIndexOf('length') + 1) : keys;
}
