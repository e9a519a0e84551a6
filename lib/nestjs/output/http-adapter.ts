import { type Dictionary, isObject } from '../../values/objects';
import type { Settings } from '../settings';
import { hide } from './hiding';
import { settingsOf } from './scope';

// Some bodies pass no interceptor: what a handler gives to `@Res()`, and what a filter, a guard or a middleware sends.
// They keep their shape, and lose what is hidden, where the adapter turns them into JSON.

const written = new WeakSet<object>();

/** Notes a response that has been written, so that it is not looked through again. */
export function noteSent(response: unknown): unknown {
  if (isObject(response)) written.add(response);
  return response;
}

type Send = (this: object, ...parameters: unknown[]) => unknown;
type Hook = (
  request: unknown,
  reply: object,
  body: unknown,
  done: (error: unknown, body?: unknown) => void,
) => void;

/** `server` is the application's own Express or Fastify instance. Both document these ways to change a response. */
export function hideInAdapter(server: Dictionary, settings: Settings): void {
  const hidden = (body: unknown, response: object): unknown =>
    !isObject(body) || written.delete(body) ? body : hide(body, settingsOf(response) ?? settings);
  if (typeof server.addHook === 'function') {
    const hook: Hook = (_, reply, body, done) => done(null, hidden(body, reply));
    (server.addHook as (name: string, hook: Hook) => void)('preSerialization', hook);
  } else if (isObject(server.response)) {
    const { response } = server;
    for (const name of ['json', 'jsonp']) {
      const own = Object.hasOwn(response, name) ? (response[name] as Send) : undefined;
      response[name] = function (this: object, ...parameters: unknown[]): unknown {
        const send = own ?? ((Object.getPrototypeOf(response) as Dictionary)[name] as Send);
        return send.apply(
          this,
          parameters.map((body) => hidden(body, this)),
        );
      };
    }
  }
}
