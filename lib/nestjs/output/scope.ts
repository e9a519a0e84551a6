import type { HandlerContext } from '../host-types';
import type { Settings } from '../settings';

/** By `MorphInterceptor`, and by the context that all the interceptors of one request share. */
const inForce = new WeakMap<object, Settings>();

export function keepSettings(holder: object, settings: Settings): void {
  inForce.set(holder, settings);
}

export function settingsOf(holder: unknown): Settings | undefined {
  return inForce.get(holder as object);
}

/** GraphQL picks the fields itself, by property name, and hands the object on to field resolvers. */
export function writesResponses(context: HandlerContext): boolean {
  return context.getType() !== 'graphql';
}
