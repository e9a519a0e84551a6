// What a gateway sends by itself passes no interceptor.
import * as websockets from '@nestjs/websockets';
import { MorphModule, Serialize } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { io } from 'socket.io-client';
import { HIDDEN, MORPH_MODEL, VISIBLE } from '../matrix/models';
import { LOOPBACK, PATIENCE } from '../support/application';
import { closing } from '../support/closing';
import { serveHttp } from '../support/http';

const { SubscribeMessage, WebSocketGateway, WebSocketServer } = websockets;
const { account } = MORPH_MODEL;

function gatewayIn(namespace: string | undefined, broadcasts: unknown[]) {
  @WebSocketGateway({ namespace })
  class Gateway {
    @WebSocketServer() server: any;

    // An adapter for several servers gets the packet as this one does.
    afterInit(server: any) {
      const { adapter } = server.of ? server.of('/') : server;
      const broadcast = adapter.broadcast.bind(adapter);
      adapter.broadcast = (packet: unknown, options: unknown) => {
        broadcasts.push(JSON.stringify(packet));
        broadcast(packet, options);
      };
    }

    handleConnection(client: any) {
      client.emit('welcome', account());
    }

    @SubscribeMessage('emit') emit(client: any) {
      client.emit('answer', { items: [account()] }, Buffer.from('bytes'));
    }
    @SubscribeMessage('broadcast') broadcast() {
      this.server.emit('answer', account());
    }
    @SubscribeMessage('room') room(client: any) {
      this.server.to(client.id).emit('answer', account());
    }
    @SubscribeMessage('return') returned() {
      return { event: 'answer', data: account() };
    }
    @SubscribeMessage('row') @Serialize(account().constructor as never) row() {
      return { event: 'answer', data: { ...account() } };
    }
    @SubscribeMessage('listen') listen(client: any) {
      client.on('ack', (acknowledge: (answer: unknown) => void) => acknowledge(account()));
      return true;
    }
  }
  return Gateway;
}

function assertHidden(answer: unknown) {
  const text = JSON.stringify(answer);
  assert.equal(text.match(HIDDEN), null);
  for (const visible of VISIBLE) assert.ok(text.includes(visible), text);
}

async function connect(test: TestContext, namespace: string | undefined, broadcasts: unknown[] = []) {
  const providers = [gatewayIn(namespace, broadcasts)];
  const { port } = await closing(test, serveHttp({ imports: [MorphModule.forRoot()], providers }));
  const socket = io(`http://${LOOPBACK}:${port}${namespace ?? ''}`, {
    transports: ['websocket'],
    reconnection: false,
  });
  test.after(() => void socket.close());
  const next = (event: string) =>
    new Promise<unknown[]>((resolve) => socket.once(event, (...all: unknown[]) => resolve(all)));
  assertHidden(await next('welcome'));
  return { socket, next };
}

for (const namespace of [undefined, '/chat']) {
  describe(`Socket.IO in the namespace ${namespace ?? '/'}`, { timeout: PATIENCE * 3 }, () => {
    it('hides in what is emitted, broadcast, returned and acknowledged', async (test) => {
      const broadcasts: unknown[] = [];
      const { socket, next } = await connect(test, namespace, broadcasts);
      for (const way of ['emit', 'broadcast', 'room', 'return', 'row']) {
        socket.emit(way, {});
        const answer = await next('answer');
        assertHidden(answer);
        if (way === 'emit') assert.equal(String(answer[1]), 'bytes');
      }
      await socket.emitWithAck('listen', {});
      assertHidden(await socket.emitWithAck('ack'));
      assert.equal(broadcasts.length, 2);
      broadcasts.forEach(assertHidden);
    });
  });
}
