import { LateValues } from '../../engine/late-values';
import { throwSchemaError } from '../../issues/schema-errors';
import type { Plan } from '../../plan/model';
import { hasPrivateState } from '../../sandbox/source-text';
import {
  type Class,
  classMembersOf,
  classOf,
  type Dictionary,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  putProperty,
} from '../../values/objects';
import { planOf } from '../plans';
import type { Settings } from '../settings';
import { isAsyncIterable, isLazy, iterateThrough, writingLazily } from './lazy-values';
import { addEntry, entriesIn, lookalikeOf, propertyKeysOf } from './lookalikes';
import { originalOf } from './originals';
import { declaredClassOf, isBookkeeping, leadingToInstances, membersOf, tryReading } from './search';
import { StandIns } from './stand-ins';

/** Puts stand-ins in place of the declared instances in a value. Only what leads to one is copied. */
class Hider {
  private readonly copies = new Map<object, unknown>();
  private readonly plans = new Map<Class, Plan>();
  private readonly standIns: StandIns;

  constructor(
    private readonly settings: Settings,
    late: LateValues | undefined,
    /** A stand-in that it meets stays, and is not made anew. */
    private readonly keepsStandIns = false,
  ) {
    this.standIns = new StandIns((value) => this.hide(value), late);
  }

  hide(value: unknown): unknown {
    return isObject(value) ? this.copy(value, leadingToInstances(value, this.keepsStandIns)) : value;
  }

  private copy(value: unknown, toCopy: ReadonlySet<unknown>): unknown {
    if (!isObject(value) || !toCopy.has(value)) return value;
    const target = declaredClassOf(value);
    if (target) {
      if (!this.plans.has(target)) this.plans.set(target, planOf(target, 'output', this.settings));
      return this.standIns.of(originalOf(value) as Dictionary, this.plans.get(target) as Plan);
    }
    if (this.copies.has(value)) return this.copies.get(value);
    const hideItem = (item: unknown): unknown => hideAwaiting(item, this.settings, this.keepsStandIns);
    const copy = isLazy(value)
      ? (writingLazily(value, hideItem) as Dictionary)
      : lookalikeOf(value, (held) => this.hide(held));
    this.copies.set(value, copy);
    if (isLazy(value)) return copy;
    if (Array.isArray(value) || isSet(value) || isMap(value))
      for (const [key, member] of entriesIn(value)) addEntry(copy, key, this.copy(member, toCopy));
    for (const key of propertyKeysOf(value)) this.copyProperty(value, copy, key, toCopy);
    if (typeof value.toJSON === 'function') {
      const holdsInstance = membersOf(value).some((member) => toCopy.has(member));
      const toJSON = (): unknown => this.jsonOf(value, copy, holdsInstance);
      putProperty(copy, 'toJSON', toJSON, Object.prototype.propertyIsEnumerable.call(value, 'toJSON'));
    }
    return isAsyncIterable(value) ? iterateThrough(copy, value, hideItem) : copy;
  }

  private copyProperty(
    original: Dictionary,
    copy: Dictionary,
    key: string | symbol,
    toCopy: ReadonlySet<unknown>,
  ): void {
    const { get, set, enumerable } = Object.getOwnPropertyDescriptor(original, key) as PropertyDescriptor;
    if (get && isPlainObject(original))
      Object.defineProperty(copy, key, {
        get: () => this.hide(get.call(copy)),
        set,
        enumerable,
        configurable: true,
      });
    // An ORM makes its hidden state anew for the copy. The original's would lead back to the original.
    else if (enumerable || typeof key === 'symbol' || !isBookkeeping(original, key))
      putProperty(copy, key, this.copy(Reflect.get(original, key), toCopy), enumerable);
  }

  /** Asked of the copy, since a `toJSON` may copy from the instances that it holds. */
  private jsonOf(original: Dictionary, copy: Dictionary, holdsInstance: boolean): unknown {
    const toJSON = original.toJSON as () => unknown;
    const hidden = (form: unknown): unknown => (form === copy || form === original ? copy : this.hide(form));
    try {
      return hidden(toJSON.call(copy));
    } catch (error) {
      const target = classOf(original) ?? Object;
      if (!holdsInstance || hasPrivateState(target)) return hidden(toJSON.call(original));
      return throwSchemaError(
        `The response holds an instance of ${target.name}, whose toJSON needs more of a Morph instance than its visible fields (${String(error)}). Declare the fields of ${target.name}, or write it through a class with @Serialize.`,
      );
    }
  }
}

/** The value with nothing hidden in it, and otherwise as it is. For a caller that cannot wait for `compute`. */
export function hide(value: unknown, settings: Settings): unknown {
  return isObject(value) ? new Hider(settings, undefined).hide(value) : value;
}

/** The same with the computed fields. It gives a promise if one of them is async. */
export function hideAwaiting(value: unknown, settings: Settings, keepsStandIns = false): unknown {
  if (!isObject(value)) return value;
  const late = new LateValues();
  const hidden = new Hider(settings, late, keepsStandIns).hide(value);
  return late.isWaiting ? late.arrive().then(() => hidden) : hidden;
}

/** The same for a value that has been hidden once, and may have gained instances since. */
export function hideNewInstances(value: unknown, settings: Settings): unknown {
  return hideAwaiting(value, settings, true);
}

/** The language keeps these two from being listed, but they hold what the thrower put there. */
const CAUSES = ['cause', 'errors'];

/** Hides in the properties of an error, which a filter or GraphQL may send. It is changed in place, and keeps its class. */
export function hideInError(error: unknown, settings: Settings): unknown {
  if (!isObject(error)) return error;
  const getters = classMembersOf(classOf(error) ?? Object).flatMap(([key, { get }]) => (get ? [key] : []));
  const listed = Object.keys(error);
  for (const key of new Set([...listed, ...CAUSES, ...getters])) {
    const value = key === '__proto__' ? undefined : tryReading(error, key);
    const hidden = hide(value, settings);
    if (!Object.is(hidden, value)) putProperty(error, key, hidden, listed.includes(key));
  }
  return error;
}
