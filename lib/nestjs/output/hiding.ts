import { LateValues } from '../../engine/late-values';
import { isDeclared } from '../../schema/declarations';
import {
  type Class,
  classOf,
  type Dictionary,
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isThenable,
  putProperty,
} from '../../values/objects';
import { isBytes } from '../bytes';
import { planOf } from '../plans';
import type { Settings } from '../settings';
import { isAsyncIterable, isLazy, iterateThrough, writingLazily } from './lazy-values';
import { addEntry, entriesIn, lookalikeOf } from './lookalikes';
import { originalOf } from './originals';
import { StandIns } from './stand-ins';

function isStructure(value: object): boolean {
  return Array.isArray(value) || isPlainObject(value) || isSet(value) || isMap(value);
}

export function declaredClassOf(value: object): Class | undefined {
  const target = Array.isArray(value) || isPlainObject(value) ? undefined : classOf(value);
  return target && isDeclared(target) ? target : undefined;
}

/** What can be reached from an object that is no declared instance, by copying it or by turning it into JSON. */
function membersOf(holder: Dictionary): unknown[] {
  const members = entriesIn(holder).map(([, member]) => member);
  if (typeof holder.toJSON !== 'function') return members;
  // The other instances in it are its library's, such as the connection behind a document.
  const data = members.filter(
    (member) => isObject(member) && (isStructure(member) || declaredClassOf(member)),
  );
  return [...data, (holder.toJSON as () => unknown)()];
}

/** The objects that lead to a declared instance, or to something that may give one later. */
export function leadingToInstances(root: unknown): Set<unknown> {
  const holdersOf = new Map<Dictionary, Dictionary[]>(isObject(root) ? [[root, []]] : []);
  const found = new Set<Dictionary>();
  for (const object of holdersOf.keys()) {
    if (declaredClassOf(object) || isLazy(object)) {
      found.add(object);
      continue;
    }
    if (isDate(object) || isBytes(object) || (isThenable(object) && !isPlainObject(object))) continue;
    if (isAsyncIterable(object)) found.add(object);
    for (const member of membersOf(object)) {
      if (!isObject(member)) continue;
      if (!holdersOf.has(member)) holdersOf.set(member, []);
      holdersOf.get(member)?.push(object);
    }
  }
  for (const object of found) for (const holder of holdersOf.get(object) ?? []) found.add(holder);
  return found;
}

/** Puts stand-ins in place of the declared instances in a value. Only what leads to one is copied. */
class Hider {
  private readonly copies = new Map<object, unknown>();
  private readonly standIns: StandIns;

  constructor(
    private readonly settings: Settings,
    late: LateValues | undefined,
  ) {
    this.standIns = new StandIns((value) => this.hide(value), late);
  }

  hide(value: unknown): unknown {
    return isObject(value) ? this.copy(value, leadingToInstances(value)) : value;
  }

  private copy(value: unknown, toCopy: ReadonlySet<unknown>): unknown {
    if (!isObject(value) || !toCopy.has(value)) return value;
    const target = declaredClassOf(value);
    if (target)
      return this.standIns.of(originalOf(value) as Dictionary, planOf(target, 'output', this.settings));
    if (this.copies.has(value)) return this.copies.get(value);
    const hideItem = (item: unknown): unknown => hideAwaiting(item, this.settings);
    const copy = isLazy(value) ? (writingLazily(value, hideItem) as Dictionary) : lookalikeOf(value);
    this.copies.set(value, copy);
    if (isLazy(value)) return copy;
    for (const [key, member] of entriesIn(value)) addEntry(copy, key, this.copy(member, toCopy));
    if (typeof value.toJSON === 'function') {
      const toJSON = (): unknown => this.jsonOf(value, copy);
      putProperty(copy, 'toJSON', toJSON, Object.prototype.propertyIsEnumerable.call(value, 'toJSON'));
    }
    return isAsyncIterable(value) ? iterateThrough(copy, value, hideItem) : copy;
  }

  /** Asked of the copy, which an interceptor may have changed, unless it needs what only the original has. */
  private jsonOf(original: Dictionary, copy: Dictionary): unknown {
    const toJSON = original.toJSON as () => unknown;
    const hidden = (form: unknown): unknown => (form === copy || form === original ? copy : this.hide(form));
    try {
      return hidden(toJSON.call(copy));
    } catch {
      return hidden(toJSON.call(original));
    }
  }
}

/** The value with nothing hidden in it, and otherwise as it is. For a caller that cannot wait for `compute`. */
export function hide(value: unknown, settings: Settings): unknown {
  return isObject(value) ? new Hider(settings, undefined).hide(value) : value;
}

/** The same with the computed fields. It gives a promise if one of them is async. */
export function hideAwaiting(value: unknown, settings: Settings): unknown {
  if (!isObject(value)) return value;
  const late = new LateValues();
  const hidden = new Hider(settings, late).hide(value);
  return late.isWaiting ? late.arrive().then(() => hidden) : hidden;
}
