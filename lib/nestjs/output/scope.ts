import { type Dictionary, isObject } from '../../values/objects';
import type { HandlerContext } from '../host-types';
import { NEST } from '../nest';
import type { Settings } from '../settings';

/** By `MorphInterceptor`, by the context that all the interceptors of one request share, and by `placeOf`. */
const inForce = new WeakMap<object, Settings>();

export function keepSettings(holder: object, settings: Settings): void {
  inForce.set(holder, settings);
}

export function settingsOf(holder: unknown): Settings | undefined {
  return inForce.get(holder as object);
}

/** What stays of a call once its interceptors are done: the HTTP response, or the place in a GraphQL query. */
function placeOf(context: HandlerContext): unknown {
  const [, response, , info] = context.getArgs?.() ?? [];
  if (context.getType() === 'graphql') return (info as Dictionary | undefined)?.path;
  return context.getType() === 'http' ? response : undefined;
}

/** Puts an interceptor's settings on top of those of the interceptors around it, for the rest of the call. */
export function enterScope(context: HandlerContext, own: Settings): Settings {
  const settings = own.over(settingsOf(context));
  for (const holder of [context, placeOf(context)]) if (isObject(holder)) keepSettings(holder, settings);
  return settings;
}

/** GraphQL picks the fields itself and hands the object on to field resolvers. A view does as well. */
export function writesResponses(context: HandlerContext): boolean {
  return context.getType() !== 'graphql' && !Reflect.hasMetadata(NEST.view, context.getHandler());
}
