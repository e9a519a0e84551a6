import { isDeclared } from '../../schema/declarations';
import type { Class } from '../../values/objects';
import { noteClassOf } from '../graphql/result-plans';
import type { HandlerContext, NextHandler } from '../host-types';
import { inspectBody } from '../input/bodies';
import { rethrowerFor } from '../input/parse-pipes';
import { readerOf } from '../input/reader';
import { hookExceptions } from '../internals/exception-hook';
import { enhancersOf, NEST } from '../internals/metadata';
import { hideAwaiting, hideInError } from '../output/hiding';
import { catchError, type Responses, writingEach, writingExceptions } from '../output/operators';
import { infoOf, settingsOf, writesResponses } from '../output/scope';
import { Serializer, serializerOf } from '../output/serializer';
import type { Settings } from '../settings';
import { BETWEEN } from './between-interceptors';
import { DUMP_FIRST } from './class-serializer';
import { type Handler, isRoute, type Parameter, transportOf } from './handlers';

// Two interceptors stand around those of each handler. The inner one hides values before any other can copy them.
// The outer one does the work of the global ones where Nest leaves those out. Metadata belongs to a class and not to an
// application, so they look theirs up, and do nothing if there is none.

export interface Interceptor {
  intercept(context: HandlerContext, next: NextHandler<Responses>): Responses;
}

/** What the edges need of the application that a handler is in. */
export interface Host {
  readonly settings: Settings;
  /** Whether any global interceptor gets a response before Morph's does. */
  readonly isCrowded: boolean;
  readonly hasClassSerializer: boolean;
  /** What takes the place of the global interceptors for a call that they do not serve. */
  standingInFor(context: HandlerContext): readonly Interceptor[];
  noteMissingGlobals(): void;
}

/** By the class of a handler, and by the context of a call that the application's global interceptor has seen. */
const hosts = new WeakMap<object, Host>();

export function setHost(holder: object, host: Host | undefined): void {
  if (host) hosts.set(holder, host);
  else hosts.delete(holder);
}

export function hostOf(holder: object): Host | undefined {
  return hosts.get(holder);
}

function through(
  interceptors: readonly Interceptor[],
  context: HandlerContext,
  next: NextHandler<Responses>,
): Responses {
  const [first, ...inner] = interceptors;
  return first ? first.intercept(context, { handle: () => through(inner, context, next) }) : next.handle();
}

const entered = new WeakSet<object>();

const OUTER: Interceptor = {
  intercept(context, next) {
    if (entered.has(context)) return next.handle();
    entered.add(context);
    const served = hosts.get(context);
    if (served) return served.hasClassSerializer ? DUMP_FIRST.intercept(context, next) : next.handle();
    const host = ['ws', 'rpc'].includes(context.getType()) ? hosts.get(context.getClass()) : undefined;
    return through(host?.standingInFor(context) ?? [], context, next);
  },
};

function isEdge(interceptor: unknown): boolean {
  return interceptor === OUTER || interceptor === BETWEEN || interceptor instanceof InnerEdge;
}

const HIDING: Interceptor = {
  intercept(context, next) {
    const [owner, method, served] = [context.getClass(), context.getHandler(), hosts.get(context)];
    const settings =
      settingsOf(context) ?? (context.getType() === 'rpc' ? hosts.get(owner)?.settings : undefined);
    // With no one in between, the dump itself comes next.
    const isNeeded =
      !served || served.isCrowded || !enhancersOf(NEST.interceptors, owner, method).every(isEdge);
    if (!settings) return next.handle();
    const hide = (value: unknown): unknown => hideAwaiting(value, settings);
    const responses = next.handle().pipe(
      catchError((error: unknown) => {
        throw error instanceof Error ? hideInError(error, settings) : error;
      }),
      writingExceptions(hide),
    );
    // @Serialize may name groups and properties that the class of an instance hides.
    if (!isNeeded || serializerOf(owner, method)) return responses;
    if (writesResponses(context)) return responses.pipe(writingEach(hide));
    const path = infoOf(context)?.path;
    return path ? responses.pipe(writingEach((result) => noteClassOf(result, path, settings))) : responses;
  },
};

// Nothing tells a module whether a microservice has inherited the global interceptors. But as Nest sets up a handler
// it looks for the `intercept` of each interceptor, the global ones first.
let sawGlobal = false;

/** For the `intercept` of the module's global interceptor. */
export function noteGlobalSeen(): void {
  sawGlobal = true;
}

const INSPECTING_BODY: Interceptor = {
  intercept(context, next) {
    if (hosts.has(context)) inspectBody(context.getArgs?.()[0]);
    return next.handle();
  },
};

function isMorphBody({ metadata: { type, metatype }, pipes }: Parameter): boolean {
  const isMorphClass = typeof metatype === 'function' && isDeclared(metatype as Class);
  return type === 'body' && (isMorphClass || pipes.some((pipe) => readerOf(pipe)?.target));
}

/** The innermost interceptors of a handler. The pipes run inside them. */
function innermostOf(handler: Handler): Interceptor[] {
  const interceptors = [OUTER, HIDING];
  // Other transports have no content type, and send a parse pipe's error as "Internal server error".
  if (!isRoute(handler)) return interceptors;
  const rethrow = rethrowerFor(handler.parameters);
  if (rethrow) interceptors.push({ intercept: (_, next) => next.handle().pipe(catchError(rethrow)) });
  if (handler.parameters.some(isMorphBody)) interceptors.push(INSPECTING_BODY);
  return interceptors;
}

class InnerEdge implements Interceptor {
  private readonly run: Interceptor['intercept'];

  /** `messageOwner` is the class of a microservice's handler, until that has been set up. */
  constructor(
    interceptors: readonly Interceptor[],
    private messageOwner: object | undefined,
  ) {
    this.run = (context, next) => through(interceptors, context, next);
  }

  get intercept(): Interceptor['intercept'] {
    if (this.messageOwner && !sawGlobal) hosts.get(this.messageOwner)?.noteMissingGlobals();
    this.messageOwner = undefined;
    sawGlobal = false;
    return this.run;
  }
}

export function addEdges(handler: Handler): void {
  const { owner, method } = handler;
  const transport = transportOf(handler);
  if (transport === undefined) return;
  if (transport === 'ws' || transport === 'rpc')
    hookExceptions(method, (error) => {
      const settings = hosts.get(owner)?.settings;
      if (settings) hideInError(error, settings);
    });
  const [onClass, onMethod] = [owner, method].map((holder) =>
    enhancersOf(NEST.interceptors, holder)
      .filter((each) => !isEdge(each))
      .flatMap((each) => (each === DUMP_FIRST || each instanceof Serializer ? [each] : [BETWEEN, each])),
  );
  // Each interceptor costs time, so without others the inner one does the work of both.
  if (onClass.length > 0) Reflect.defineMetadata(NEST.interceptors, [OUTER, ...onClass], owner);
  const inner = new InnerEdge(innermostOf(handler), transport === 'rpc' ? owner : undefined);
  Reflect.defineMetadata(
    NEST.interceptors,
    onMethod.length > 0 ? [OUTER, ...onMethod, inner] : [inner],
    method,
  );
}
