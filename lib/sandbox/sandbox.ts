import { isDate, isObject, isPlainObject, putProperty } from '../values/objects';
import { sameMembers } from '../values/structure';
import { contentsOf, isCollection, isStructure, replaceMembers, shallowCopy } from './collections';

type Callable = (...parameters: unknown[]) => unknown;

/**
 * Lets a setter or a constructor run without reaching any object that exists already. In place of each such object
 * the code is given a guard, which reads like the object, keeps what is written to itself, and guards in turn
 * whatever is reached through it. `open` then puts the real objects back.
 */
export class Sandbox {
  /** How many calls were not made, since they led into a library or a listener that could do anything. */
  blockedCalls = 0;
  /** The new objects, which the code may change. */
  private readonly own = new Set<object>();
  private readonly unguarded = new Set<unknown>();
  private readonly members = new Set<unknown>();
  private readonly copies = new Map<object, object>();
  private readonly guards = new Map<object, object>();
  private readonly sources = new Map<unknown, object>();
  private wroteToGuard = false;
  private opened = false;

  /** `runsMethodsOf` says whose methods may run, on its guard. */
  constructor(private readonly runsMethodsOf: (object: object) => boolean) {}

  /** Whether the code was given any guard, and so may have stored one. */
  get hasGuards(): boolean {
    return this.guards.size > 0;
  }

  /** Whether the code tried to change an existing object. */
  get wrote(): boolean {
    const differs = ([source, guard]: [object, object]): boolean =>
      isDate(source)
        ? !Object.is(source.getTime(), (guard as Date).getTime())
        : isCollection(source) &&
          !sameMembers(
            contentsOf(source),
            contentsOf(guard as typeof source).map((member) => this.sources.get(member) ?? member),
          );
    return this.wroteToGuard || [...this.guards].some(differs);
  }

  adopt<Made extends object>(object: Made): Made {
    this.own.add(object);
    return object;
  }

  /** Leaves a value such as a Decimal or a URL unguarded, since it is of no use without its methods. */
  trust(value: unknown): void {
    if (!isStructure(value) && !isDate(value)) this.unguarded.add(value);
  }

  /** Has `copy` guard this child even if it is a plain object, so that it keeps its identity. */
  share(child: unknown): void {
    this.members.add(child);
  }

  /** A new object's own copy of lists, maps, dates and plain objects, with guards for the instances in them. */
  readonly copy = (value: unknown): unknown => {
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
    if ((!isObject(value) && typeof value !== 'function') || this.opened || this.isInside(value))
      return value;
    let guard = this.guards.get(value);
    if (guard) return guard;
    guard = this.guardFor(value);
    this.guards.set(value, guard);
    this.sources.set(guard, value);
    if (isCollection(value)) replaceMembers(guard, this.guard);
    return guard;
  };

  /** The real object, if the value is a guard. */
  sourceOf(value: unknown): object | undefined {
    return this.sources.get(value);
  }

  /** The value with the real objects in place of their guards. New lists and plain objects are changed in place. */
  release(value: unknown, seen = new Set<unknown>()): unknown {
    if (this.sources.has(value)) return this.sources.get(value);
    if (!isObject(value) || seen.has(value) || !(this.own.has(value) || isStructure(value))) return value;
    seen.add(value);
    replaceMembers(value, (member) => this.release(member, seen));
    return value;
  }

  /** Releases the new objects. A guard that stays behind in private state now passes everything on. */
  open(): void {
    const seen = new Set<unknown>();
    for (const object of this.own) this.release(object, seen);
    this.opened = true;
  }

  private isInside(value: object): boolean {
    return this.own.has(value) || this.sources.has(value) || this.unguarded.has(value);
  }

  private guardFor(source: object): object {
    if (typeof source === 'function') return this.blocked(source as Callable);
    if (isDate(source)) return new Date(source.getTime());
    return isCollection(source) ? shallowCopy(source) : this.proxyFor(source);
  }

  private blocked(call: Callable, receiver?: object): Callable {
    return (...parameters) => {
      if (this.opened) return call.apply(receiver, parameters);
      this.blockedCalls++;
      return undefined;
    };
  }

  private read(source: object, key: string | symbol): unknown {
    const value: unknown = Reflect.get(source, key);
    if (typeof value !== 'function') return this.guard(value);
    if (key === 'constructor') return value;
    const isMethod = !Object.hasOwn(source, key) && (isPlainObject(source) || this.runsMethodsOf(source));
    return isMethod && !this.opened ? value : this.blocked(value as Callable, source);
  }

  private proxyFor(source: object): object {
    const isWritten = (written: object, key: string | symbol): boolean =>
      !this.opened && Object.hasOwn(written, key);
    const get = (written: object, key: string | symbol): unknown =>
      isWritten(written, key) ? Reflect.get(written, key) : this.read(source, key);
    const set = (written: object, key: string | symbol, value: unknown): boolean => {
      if (this.opened) return Reflect.set(source, key, value);
      putProperty(written, key, value);
      return (this.wroteToGuard = true);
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
