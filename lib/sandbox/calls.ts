import { type Class, classOf, isPlainObject } from '../values/objects';
import { type CalledNames, hasOutsideEffect, namesCalledIn, UNNAMED } from './calls-in-text';
import { changesItsInstance, hasPrivateState, onlyReads, runsInPlace } from './source-text';
import { isImmutableInstance } from './values';

export type Callable = (...parameters: unknown[]) => unknown;

/** What a sandbox knows about an object whose method the code has asked for. */
export interface Receiver {
  readonly source: object;
  readonly isEntity: boolean;
  /** It is the value of a declared field, or a part of one. */
  readonly isTrusted: boolean;
  readonly wasWritten: boolean;
  isValue(): boolean;
}

/** Decides which of the calls that sandboxed code makes are carried out, and counts the others. */
export class Calls {
  /** How many were not made, since they led into a library or a listener that could do anything. */
  blocked = 0;
  /** How many of those may have mattered to the code, as one that was made for its result does. */
  blockedQueries = 0;
  private readonly called = new Set<CalledNames>();
  private readonly receivers = new Set<unknown>();

  constructor(
    private readonly guard: (value: unknown) => unknown,
    private readonly isOpen: () => boolean,
  ) {}

  /** Notes which methods this class or function calls for their result, and which for their effect. */
  expect(code: object): void {
    this.called.add(namesCalledIn(code));
  }

  /** Whether a call on this object was blocked, which might have changed it. */
  wasBlockedOn(source: object): boolean {
    return this.receivers.has(source);
  }

  /** A function that does nothing until the sandbox is open. */
  block(call: Callable, receiver?: object, isQuery = this.isQuery(UNNAMED)): Callable {
    return (...parameters) => {
      if (this.isOpen()) return call.apply(receiver, parameters);
      this.blocked++;
      this.receivers.add(receiver);
      if (isQuery) this.blockedQueries++;
      return undefined;
    };
  }

  /** A guard has no private fields, so a method that needs them can only run on the object itself, if it only reads. */
  askingSource(
    { source, isEntity, wasWritten }: Receiver,
    key: string | symbol,
    method: Callable,
  ): Callable | undefined {
    if (!keepsPrivateState(source) || !runsInPlace(method) || (isEntity && wasWritten)) return undefined;
    const onlyAnswers = onlyReads(method) || (this.isQuery(key) && !isEntity && isImmutableInstance(source));
    return onlyAnswers ? (...parameters): unknown => this.guard(method.apply(source, parameters)) : undefined;
  }

  /** What the code gets for a method of an object's class: the method, which then runs on the guard, or a blocked one. */
  method(receiver: Receiver, key: string | symbol, method: Callable): Callable {
    const { source, isEntity, isTrusted } = receiver;
    if (isPlainObject(source) || isEntity || Reflect.get(Object.prototype, key) === method) return method;
    const [isQuery, isHarmless] = [this.isQuery(key), !hasOutsideEffect(method)];
    if (runsInPlace(method) && receiver.isValue() && (isHarmless || isTrusted || !this.isCommand(key)))
      return method;
    // A helper such as a clock may be asked, though it holds functions.
    if (!isQuery || !isHarmless || keepsPrivateState(source)) return this.block(method, source, isQuery);
    this.expect(method);
    return method;
  }

  /** The same for a function in a property. It may be a listener, so it runs only to give a result. */
  held(call: Callable, key: string | symbol, holder?: object): Callable {
    const isQuery = this.isQuery(key);
    // A listener that writes to its `this` may do a part of the setter's work.
    if (!isQuery || hasOutsideEffect(call))
      return this.block(call, holder, isQuery || changesItsInstance(call));
    this.expect(call);
    const { guard } = this;
    return function (this: unknown, ...parameters: unknown[]): unknown {
      return guard(call.apply(this, parameters));
    };
  }

  private isQuery(name: string | symbol): boolean {
    return [...this.called].some(({ queries }) => queries.has(name as string));
  }

  private isCommand(name: string | symbol): boolean {
    return !this.isQuery(name) && [...this.called].some(({ commands }) => commands.has(name as string));
  }
}

function keepsPrivateState(source: object): boolean {
  return !isPlainObject(source) && hasPrivateState(classOf(source) as Class);
}
