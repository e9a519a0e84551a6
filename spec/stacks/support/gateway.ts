import type { INestApplication } from '@nestjs/common';
import { WsAdapter } from '@nestjs/platform-ws';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { type Application, LOOPBACK, PATIENCE } from './application';
import { serveHttp } from './http';

/** Nest 11 emits an exception on the server's socket, which `ws` does not send. Nest 12 sends it in this form. */
class ExceptionSendingAdapter extends WsAdapter {
  override bindClientConnect(server: any, callback: (...parameters: unknown[]) => void) {
    super.bindClientConnect(server, (client: WebSocket, ...rest: unknown[]) => {
      if (client.listenerCount('exception') === 0) {
        client.on('exception', (data) => client.send(JSON.stringify({ event: 'exception', data })));
      }
      callback(client, ...rest);
    });
  }
}

export async function serveGateway(application: Application) {
  const http = await serveHttp({
    ...application,
    prepare(app) {
      app.useWebSocketAdapter(new ExceptionSendingAdapter(app as INestApplication));
      application.prepare?.(app);
    },
  });
  const sockets = new Map<string, WebSocket>();

  async function socketFor(path: string) {
    if (!sockets.has(path)) {
      const socket = new WebSocket(`ws://${LOOPBACK}:${http.port}${path}`);
      await once(socket, 'open');
      sockets.set(path, socket);
    }
    return sockets.get(path)!;
  }

  /** The one message that answers an event. */
  async function ask(event: string, data: unknown = {}, path = '/'): Promise<any> {
    const socket = await socketFor(path);
    socket.send(JSON.stringify({ event, data }));
    const [message] = await once(socket, 'message', { signal: AbortSignal.timeout(PATIENCE) });
    return JSON.parse(String(message));
  }

  async function close() {
    for (const socket of sockets.values()) socket.terminate();
    await http.close();
  }

  return { ask, close };
}
