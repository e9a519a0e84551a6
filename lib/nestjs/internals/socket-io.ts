import { type Dictionary, isObject } from '../../values/objects';
import type { Application } from '../nest';
import { refuseMisfit } from './self-check';

// What a gateway emits or acknowledges passes no interceptor. Socket.IO turns it into text with the server's encoder,
// and an adapter for several servers takes a broadcast before that.

type Change = (packet: unknown) => unknown;
type Method = (this: unknown, ...parameters: unknown[]) => unknown;

const hooked = new WeakSet<object>();

/** Has these methods of one object pass their first argument through a function. */
function hook(holder: unknown, names: readonly string[], change: Change): void {
  if (!isObject(holder) || hooked.has(holder)) return;
  hooked.add(holder);
  for (const name of names) {
    const method = holder[name] as Method | undefined;
    if (!method) continue;
    holder[name] = function (this: unknown, first: unknown, ...rest: unknown[]): unknown {
      return method.call(this, change(first), ...rest);
    };
  }
}

/** `given` is a server or one of its namespaces. A server of `ws` sends only text that the program has made. */
function hookServer(given: unknown, change: Change): unknown {
  if (!isObject(given) || typeof given.serverSideEmit !== 'function') return given;
  const [server, namespace] = (given.server ? [given.server, given] : [given, given.sockets]) as Dictionary[];
  if (!isObject(server.encoder) || typeof server.encoder.encode !== 'function')
    refuseMisfit("Socket.IO's encoder");
  const hookNamespace = ({ adapter }: Dictionary): void =>
    hook(adapter, ['broadcast', 'broadcastWithAck'], change);
  if (!hooked.has(server.encoder)) (server.on as Method).call(server, 'new_namespace', hookNamespace);
  hook(server.encoder, ['encode'], change);
  hookNamespace(namespace);
  return given;
}

/** Passes each packet of the application's Socket.IO servers through a function. The adapter is chosen later. */
export function changePackets(application: Application, change: Change): void {
  const hookAdapter = (adapter: unknown): unknown => {
    hook(adapter, ['bindClientConnect'], (server) => hookServer(server, change));
    return adapter;
  };
  hookAdapter(application.getIoAdapter());
  hook(application, ['setIoAdapter'], hookAdapter);
}
