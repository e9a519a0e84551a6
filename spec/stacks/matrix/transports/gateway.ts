import { SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { serveGateway } from '../../support/gateway';
import { filteredWays, thrownWays } from '../exceptions';
import { groupOf, routeOf } from '../handlers';
import { ENVELOPED_WAYS, PLAIN_WAYS, READABLE_WAYS, SERIALIZED_WAYS } from '../ways';
import type { Transport } from './transport';

const exceptionOf = (body: object) => new WsException(body);

export const gateway: Transport = {
  name: 'a gateway',
  ways: [
    ...PLAIN_WAYS,
    ...ENVELOPED_WAYS,
    ...READABLE_WAYS,
    ...SERIALIZED_WAYS,
    { name: 'named event', send: ({ account }) => ({ event: 'account', data: account() }) },
    ...thrownWays(exceptionOf),
    ...filteredWays(exceptionOf, (body, host) => host.switchToWs().getClient().send(JSON.stringify(body))),
  ],
  owner: (group) => WebSocketGateway({ path: `/${group}` }),
  handler: (route) => SubscribeMessage(route),
  async serve(application, gateways) {
    const providers = [...(application.providers ?? []), ...gateways];
    const { ask, close } = await serveGateway({ ...application, providers });
    return { close, ask: (chain, way) => ask(routeOf(chain, way), {}, `/${groupOf(chain)}`) };
  },
};
