import type { AsyncLocalStorage } from 'node:async_hooks';
import { throwSchemaError } from '../issues/schema-errors';
import type { Dictionary } from '../values/objects';
import { builtIn } from './built-ins';
import type { HandlerContext, NextHandler } from './host-types';
import type { Target } from './input/target';
import type { MorphPipeOptions } from './options';

// Nest does not tell a pipe which request it serves. It runs the pipes inside the interceptors, so one of those can.

type ContextFor = NonNullable<MorphPipeOptions['contextFor']>;

interface Call {
  readonly host: Pick<HandlerContext, 'getType' | 'getArgs'> & Partial<HandlerContext>;
  /** Set while a GraphQL field is resolved: those of its arguments that are Morph classes. */
  readonly argumentTargets?: ReadonlyMap<string, Target>;
  /** So that each function runs once for a request, however many parameters it has. */
  readonly contexts: Map<ContextFor, unknown>;
}

/** Made only once a pipe needs it, since on Node 20 it slows every promise in the process. */
let calls: AsyncLocalStorage<Call> | undefined;

export function trackRequests(): void {
  calls ??= new (builtIn('node:async_hooks').AsyncLocalStorage)();
}

/** Goes on to the pipes and the handler, and lets the pipes find their request. */
export function handleWithRequest<Responses>(host: HandlerContext, next: NextHandler<Responses>): Responses {
  const current = calls?.getStore();
  if (!calls || current?.host === host) return next.handle();
  const argumentTargets = host.getType() === 'graphql' ? current?.argumentTargets : undefined;
  return calls.run({ host, argumentTargets, contexts: new Map() }, () => next.handle());
}

/** The same for a GraphQL resolver, whose pipes may run with no interceptor around them. */
export function resolveWithArguments(
  parameters: unknown[],
  argumentTargets: Call['argumentTargets'],
  resolve: () => unknown,
): unknown {
  const host = { getType: (): string => 'graphql', getArgs: (): unknown[] => parameters };
  return calls ? calls.run({ host, argumentTargets, contexts: new Map() }, resolve) : resolve();
}

/** `undefined` unless the pipe is given the arguments of a GraphQL field. */
export function currentArguments(): Call['argumentTargets'] {
  return calls?.getStore()?.argumentTargets;
}

/** `Controller.method`, if an interceptor of Morph's is around the pipe. */
export function currentHandlerName(): string | undefined {
  const { host } = calls?.getStore() ?? {};
  const parts = [host?.getClass?.(), host?.getHandler?.()] as ({ name?: string } | undefined)[];
  return parts.every(Boolean) ? parts.map((part) => part?.name).join('.') : undefined;
}

/** What stands for the caller: the request, a gateway's client, or the context of a message. */
function requestOf(host: Call['host']): unknown {
  const [first, second, third] = host.getArgs?.() ?? [];
  if (host.getType() === 'graphql') return (third as Dictionary | undefined)?.req ?? third;
  return host.getType() === 'rpc' ? second : first;
}

/** The context for the request that is being served, or a promise of it. */
export function currentContext(contextFor: ContextFor): unknown {
  const { host, contexts } =
    calls?.getStore() ??
    throwSchemaError(
      '"contextFor" needs the request, which Nest gives to no pipe. Import MorphModule, or install MorphInterceptor.',
    );
  if (!contexts.has(contextFor)) contexts.set(contextFor, contextFor(requestOf(host)));
  return contexts.get(contextFor);
}
