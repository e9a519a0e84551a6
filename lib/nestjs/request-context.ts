import type { AsyncLocalStorage } from 'node:async_hooks';
import { mistake } from '../issues/mistakes';
import type { Dictionary } from '../values/objects';
import type { HandlerContext, NextHandler } from './host-types';
import type { MorphPipeOptions } from './options';

// Nest does not tell a pipe which request it serves. It runs the pipes inside the interceptors, so one of those can.

type ContextFor = NonNullable<MorphPipeOptions['contextFor']>;

interface Call {
  readonly host: HandlerContext;
  /** So that each function runs once for a request, however many parameters it has. */
  readonly contexts: Map<ContextFor, unknown>;
}

/** Made only once a pipe needs it, since on Node 20 it slows every promise in the process. */
let calls: AsyncLocalStorage<Call> | undefined;

export function trackRequests(): void {
  calls ??= new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)();
}

/** Goes on to the pipes and the handler, and lets the pipes find their request. */
export function handleWithRequest<Responses>(host: HandlerContext, next: NextHandler<Responses>): Responses {
  if (!calls || calls.getStore()?.host === host) return next.handle();
  return calls.run({ host, contexts: new Map() }, () => next.handle());
}

/** What stands for the caller: the request, a gateway's client, or the context of a message. */
function requestOf(host: HandlerContext): unknown {
  const [first, second, third] = host.getArgs?.() ?? [];
  if (host.getType() === 'graphql') return (third as Dictionary | undefined)?.req ?? third;
  return host.getType() === 'rpc' ? second : first;
}

/** The context for the request that is being served, or a promise of it. */
export function currentContext(contextFor: ContextFor): unknown {
  const { host, contexts } =
    calls?.getStore() ??
    mistake(
      '"contextFor" needs the request, which Nest gives to no pipe. Import MorphModule, or install MorphInterceptor.',
    );
  if (!contexts.has(contextFor)) contexts.set(contextFor, contextFor(requestOf(host)));
  return contexts.get(contextFor);
}
