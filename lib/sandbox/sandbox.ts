import {
  type Class,
  classOf,
  descriptorOf,
  type Dictionary,
  isDate,
  isObject,
  isPlainObject,
  putProperty,
} from '../values/objects';
import { sameMembers } from '../values/structure';
import { type Callable, Calls } from './calls';
import {
  type Collection,
  type CollectionGuard,
  contentsOf,
  guardCollection,
  isCollection,
  isStructure,
  replaceMembers,
  shallowCopy,
} from './collections';
import { hasPrivateState, textOfSetter } from './source-text';
import {
  copyOfBuiltIn,
  hasDiverged,
  isImmutableBuiltIn,
  isImmutableInstance,
  isSelfContained,
} from './values';

/**
 * Lets a setter or a constructor run without reaching any object that exists already. In place of each such object
 * the code is given a guard, which reads like the object, keeps what is written to itself, and guards in turn
 * whatever is reached through it. `open` then puts the real objects back.
 */
export class Sandbox {
  readonly calls = new Calls(
    (value) => this.guard(value),
    () => this.opened,
  );
  /** The new objects, which the code may change. */
  private readonly own = new Set<object>();
  private readonly unguarded = new Set<unknown>();
  private readonly trusted = new Set<object>();
  private readonly members = new Set<unknown>();
  private readonly copies = new Map<object, object>();
  private readonly guards = new Map<object, object>();
  private readonly sources = new Map<unknown, object>();
  private readonly collections = new Map<Collection, CollectionGuard>();
  private readonly builtIns = new Map<object, object>();
  private readonly values = new Map<object, boolean>();
  /** The guards that stay in a preview, to show what was written to them. */
  private readonly kept = new Set<unknown>();
  /** What the code has written to each guarded object. */
  private readonly written = new Map<object, Dictionary>();
  private readonly entered = new Set<object>();
  private opened = false;

  /**
   * The methods of an entity may run, on its guard. So may those of a value. `shadowFor` may give a copy of an
   * object to use in place of a guard, which `open` leaves where it is.
   */
  constructor(
    private readonly isEntity: (object: object) => boolean,
    private readonly shadowFor?: (object: Dictionary) => object | undefined,
  ) {}

  /** Whether the code wrote to this object's guard, or took an object or a method from it. */
  hasUsed(source: object): boolean {
    return this.written.has(source) || this.entered.has(source);
  }

  /** Whether the code was given any guard, and so may have stored one. */
  get hasGuards(): boolean {
    return this.sources.size > 0;
  }

  /** Whether the code tried to change an existing object. */
  get wrote(): boolean {
    return (
      this.written.size > 0 ||
      [...this.builtIns.keys(), ...this.collections.keys()].some((source) => this.hasChanged(source))
    );
  }

  /** The properties that the code has assigned, by the object that it meant. */
  get writes(): ReadonlyMap<object, Dictionary> {
    return this.written;
  }

  /** The values of fields that the code was given a guard for. */
  get guardedValues(): object[] {
    return [...this.trusted].filter((value) => this.guards.has(value));
  }

  /** Whether the code has left an object's guard different from the object, or might have if it had been let. */
  hasChanged(source: object): boolean {
    if (this.calls.wasBlockedOn(source)) return true;
    const real = (member: unknown): unknown => this.sources.get(member) ?? member;
    const [builtIn, written] = [this.builtIns.get(source), this.written.get(source) ?? {}];
    const copy = this.collections.get(source as Collection)?.copy();
    if (copy) return !sameMembers(contentsOf(source as Collection), contentsOf(copy).map(real));
    if (builtIn) return hasDiverged(source, builtIn);
    return Object.entries(written).some(([key, value]) => !Object.is(Reflect.get(source, key), real(value)));
  }

  adopt<Made extends object>(object: Made): Made {
    this.own.add(object);
    return object;
  }

  /** Lets the methods of a field's value run, since a Decimal is of no use without them. */
  readonly trust = (value: unknown): void => {
    if (!isObject(value) || isStructure(value) || isDate(value)) return;
    (isImmutableInstance(value) ? this.unguarded : this.trusted).add(value);
  };

  /** Gives the code a field's value itself. */
  readonly exempt = (value: unknown): void => {
    if (!isStructure(value) && !isDate(value)) this.unguarded.add(value);
  };

  /** Has `copy` guard this child even if it is a plain object, so that it keeps its identity. */
  share(child: unknown): void {
    this.members.add(child);
  }

  /** A new object's own copy of lists, maps, dates and plain objects, with guards for the instances in them. */
  readonly copy = (value: unknown, key?: string | symbol): unknown => {
    if (typeof value === 'function' && key !== undefined && !this.opened && !this.isInside(value))
      return this.heldFunction(value as Callable, key);
    if (isDate(value)) return new Date(value.getTime());
    if (!isStructure(value) || this.members.has(value) || this.isInside(value)) return this.guard(value);
    let copy = this.copies.get(value);
    if (!copy) {
      this.copies.set(value, (copy = this.adopt(shallowCopy(value))));
      replaceMembers(copy, this.copy);
    }
    return copy;
  };

  readonly guard = (value: unknown): unknown => {
    if ((!isObject(value) && typeof value !== 'function') || this.isInside(value)) return value;
    if (this.opened) return this.kept.has(this.guards.get(value)) ? this.guards.get(value) : value;
    let guard = this.guards.get(value);
    if (guard) return guard;
    guard = this.guardFor(value);
    this.guards.set(value, guard);
    this.sources.set(guard, value);
    return guard;
  };

  /** Drops what the code has written to guards and copies so far. */
  forgetWrites(): void {
    for (const written of this.written.values())
      for (const key of Reflect.ownKeys(written)) Reflect.deleteProperty(written, key);
    for (const source of [...this.collections.keys(), ...this.builtIns.keys()]) this.guards.delete(source);
    for (const record of [this.written, this.copies, this.collections, this.builtIns]) record.clear();
  }

  /** The real object, if the value is a guard. */
  sourceOf(value: unknown): object | undefined {
    return this.sources.get(value);
  }

  /** The value with the real objects in place of their guards. New lists and plain objects are changed in place. */
  release(value: unknown, seen = new Set<unknown>()): unknown {
    if (this.sources.has(value)) return this.kept.has(value) ? value : this.sources.get(value);
    if (!isObject(value) || seen.has(value) || !(this.own.has(value) || isStructure(value))) return value;
    seen.add(value);
    replaceMembers(value, (member) => this.release(member, seen));
    return value;
  }

  /** For a throwaway: if the code wrote anything, the values that it was given stay as it left them. */
  keepWrittenValues(): void {
    if (!this.wrote) return;
    for (const [source, guard] of this.guards)
      if (typeof source !== 'function' && !isStructure(source) && this.isValue(source)) this.kept.add(guard);
  }

  /** Releases the new objects. A guard that stays behind in private state now passes everything on. */
  open(): void {
    const seen = new Set<unknown>();
    for (const object of this.own) this.release(object, seen);
    this.opened = true;
  }

  private isInside(value: object): boolean {
    return (
      this.own.has(value) || this.sources.has(value) || this.unguarded.has(value) || isImmutableBuiltIn(value)
    );
  }

  /** A list or a date inside a value is a part of it too. */
  private trustPart(part: object): void {
    if (isCollection(part) || isPlainObject(part) || isDate(part)) this.trusted.add(part);
    else this.trust(part);
  }

  private isValue(object: object): boolean {
    if (this.trusted.has(object) && !hasPrivateState(classOf(object) as Class)) return true;
    if (!this.values.has(object)) this.values.set(object, isSelfContained(object, this.isEntity));
    return this.values.get(object) as boolean;
  }

  private guardFor(source: object): object {
    if (typeof source === 'function') return this.calls.block(source as Callable);
    const shadow = this.shadowFor?.(source as Dictionary);
    if (shadow) {
      this.kept.add(shadow);
      return shadow;
    }
    const builtIn = copyOfBuiltIn(source);
    if (builtIn) this.builtIns.set(source, builtIn);
    if (builtIn || !isCollection(source)) return builtIn ?? this.proxyFor(source);
    const collection = guardCollection(source, this.guard);
    this.collections.set(source, collection);
    return collection.guard;
  }

  private read(source: object, key: string | symbol): unknown {
    const value: unknown = Reflect.get(source, key);
    if (isObject(value)) this.entered.add(source);
    if (this.trusted.has(source) && isObject(value) && !this.isEntity(value)) this.trustPart(value);
    if (typeof value !== 'function') return this.guard(value);
    if (key === 'constructor') return value;
    const method = value as Callable;
    if (!this.opened) return this.methodOf(source, key, method);
    const runsOnGuard = !Object.hasOwn(source, key) && this.kept.has(this.guards.get(source));
    return runsOnGuard ? method : this.calls.block(method, source);
  }

  private methodOf(source: object, key: string | symbol, method: Callable): Callable {
    const isOwn = Object.hasOwn(source, key);
    const receiver = {
      source,
      isEntity: this.isEntity(source),
      isTrusted: this.trusted.has(source),
      wasWritten: this.written.has(source),
      isValue: (): boolean => this.isValue(source),
    };
    const asking = isOwn ? undefined : this.calls.askingSource(receiver, key, method);
    if (asking) return asking;
    this.entered.add(source);
    return isOwn ? this.heldFunction(method, key, source) : this.calls.method(receiver, key, method);
  }

  private heldFunction(call: Callable, key: string | symbol, holder?: object): Callable {
    const given = this.calls.held(call, key, holder);
    this.sources.set(given, call);
    return given;
  }

  /** A getter that can run on the guard, and so compute with what was written to it. */
  private getterOf(source: object, key: string | symbol): (() => unknown) | undefined {
    const runsOnGuard =
      !Object.hasOwn(source, key) && this.isEntity(source) && !hasPrivateState(classOf(source) as Class);
    return runsOnGuard ? descriptorOf(source, key)?.get : undefined;
  }

  private proxyFor(source: object): object {
    // A value has no need to be reached again, and its methods may have left work for later.
    const passesOn = (): boolean => this.opened && !this.isValue(source);
    const isWritten = (written: object, key: string | symbol): boolean =>
      Object.hasOwn(written, key) && !passesOn();
    const get = (written: object, key: string | symbol): unknown => {
      if (isWritten(written, key)) return Reflect.get(written, key);
      const getter = this.written.has(source) && !passesOn() ? this.getterOf(source, key) : undefined;
      return getter ? getter.call(this.guards.get(source)) : this.read(source, key);
    };
    const set = (written: object, key: string | symbol, value: unknown): boolean => {
      if (passesOn()) return Reflect.set(source, key, value);
      const setter = descriptorOf(source, key)?.set;
      const backing = setter && textOfSetter(setter).backing;
      for (const place of backing ? [key, backing] : [key]) putProperty(written, place, value);
      this.written.set(source, written as Dictionary);
      return true;
    };
    return new Proxy(Object.create(Object.getPrototypeOf(source) as object | null) as object, {
      get,
      set,
      defineProperty: (written, key, { value }) => set(written, key, value),
      deleteProperty: (written, key) => set(written, key, undefined),
      has: (written, key) => key in written || key in source,
      ownKeys: (written) => [...new Set([...Reflect.ownKeys(source), ...Reflect.ownKeys(written)])],
      getOwnPropertyDescriptor: (written, key) => {
        const own = Object.getOwnPropertyDescriptor(isWritten(written, key) ? written : source, key);
        return (
          own && { value: get(written, key), enumerable: own.enumerable, writable: true, configurable: true }
        );
      },
    });
  }
}
