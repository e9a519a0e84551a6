import type * as TS from 'typescript';

// What can be known about an expression without running the program.

/** The parameters and constants of the functions that are being followed. */
export type Scope = Map<TS.Symbol, Value>;

/** An expression whose value is not known, such as a function or a class. */
export class Code {
  constructor(
    readonly node: TS.Node,
    readonly scope: Scope,
  ) {}
}

/** The call that makes a decorator, such as `IsEmail()`. */
export class DecoratorCall {
  constructor(
    /** A `rule` is class-validator's or is made with it. An `unknown` one may be a rule or a conversion. */
    readonly kind: 'rule' | 'transformer' | 'morph' | 'unknown',
    /** As its package exports it. That of a user's own rule is empty. */
    readonly name: string,
    readonly node: TS.Node,
    readonly values: readonly Value[] = [],
    /** The arguments as they are written. */
    readonly written: readonly Code[] = [],
  ) {}

  /** One of the options, which come last. */
  option(name: string): Value {
    const options = this.values.findLast((value) => value instanceof Map);
    return options?.get(name);
  }
}

/** An object is a Map. */
export type Value =
  undefined | null | boolean | number | string | Value[] | Map<string, Value> | Code | DecoratorCall;

export function textsIn(value: Value): string[] | undefined {
  return Array.isArray(value) && value.every((item) => typeof item === 'string') ? value : undefined;
}
