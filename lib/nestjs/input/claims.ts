import type { Class } from '../../values/objects';

/** A parameter of a class type that is left to a `MorphPipe` of its own. */
export interface Claim {
  readonly type: Class;
  readonly reader: object;
}

const claims = new WeakMap<object, Claim>();

/**
 * A type for the handler's metadata that tells the global pipe to stand back: the type is all that Nest tells a
 * pipe about the handler. To any other pipe it is an empty subclass.
 */
export function claimedType(claim: Claim): Class {
  class Claimed extends claim.type {}
  Object.defineProperty(Claimed, 'name', { value: claim.type.name });
  claims.set(Claimed, claim);
  return Claimed;
}

export function claimOn(type: unknown): Claim | undefined {
  return claims.get(type as object);
}
