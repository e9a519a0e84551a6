import { isObject } from '../../values/objects';
import type { Info, Path } from '../graphql/schema-types';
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

/** What GraphQL tells a resolver about its field. `undefined` on another transport. */
export function infoOf(context: HandlerContext): Info | undefined {
  return context.getType() === 'graphql' ? (context.getArgs?.()[3] as Info | undefined) : undefined;
}

/** What stays of a call once its interceptors are done: the HTTP response, or the place in a GraphQL query. */
function placeOf(context: HandlerContext): unknown {
  return context.getType() === 'http' ? context.getArgs?.()[1] : infoOf(context)?.path;
}

/** Those of the nearest resolver at or above a place in a query that has a `MorphInterceptor`. */
export function settingsAt(path: Path | undefined): Settings | undefined {
  return path && (settingsOf(path) ?? settingsAt(path.prev));
}

/** Puts an interceptor's settings on top of those of the interceptors around it, for the rest of the call. */
export function enterScope(context: HandlerContext, own: Settings): Settings {
  const settings = own.over(settingsOf(context) ?? settingsAt(infoOf(context)?.path));
  for (const holder of [context, placeOf(context)]) if (isObject(holder)) keepSettings(holder, settings);
  return settings;
}

/** GraphQL picks the fields itself and hands the object on to field resolvers. A view does as well. */
export function writesResponses(context: HandlerContext): boolean {
  return context.getType() !== 'graphql' && !Reflect.hasMetadata(NEST.view, context.getHandler());
}
