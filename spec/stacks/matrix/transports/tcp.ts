import { Controller } from '@nestjs/common';
import { MessagePattern, RpcException } from '@nestjs/microservices';
import { throwError } from 'rxjs';
import { serveTcp, type TcpHost } from '../../support/tcp';
import { filteredWays, thrownWays } from '../exceptions';
import { routeOf } from '../handlers';
import { ENVELOPED_WAYS, PLAIN_WAYS, READABLE_WAYS, SERIALIZED_WAYS } from '../ways';
import type { Transport } from './transport';

const exceptionOf = (body: object) => new RpcException(body);

export function tcp(host: TcpHost): Transport {
  return {
    name: `TCP, ${host}`,
    ways: [
      ...PLAIN_WAYS,
      ...ENVELOPED_WAYS,
      ...READABLE_WAYS,
      ...SERIALIZED_WAYS,
      ...thrownWays(exceptionOf),
      ...filteredWays(exceptionOf, (body) => throwError(() => body)),
    ],
    owner: () => Controller(),
    handler: (route) => MessagePattern(route),
    async serve(application, controllers) {
      const { ask, close } = await serveTcp({ ...application, controllers }, host);
      return { close, ask: (chain, way) => ask(routeOf(chain, way)) };
    },
  };
}
