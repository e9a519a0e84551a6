import { ConflictException, Controller, Get, Res, Sse } from '@nestjs/common';
import { of } from 'rxjs';
import { type Platform, serveHttp } from '../../support/http';
import { NEST_MAJOR } from '../../support/versions';
import { filteredWays, thrownWays } from '../exceptions';
import { routeOf } from '../handlers';
import { ENVELOPED_WAYS, PLAIN_WAYS, READABLE_WAYS, SERIALIZED_WAYS, type Way } from '../ways';
import type { Transport } from './transport';

const conflict = (body: object) => new ConflictException(body);

const EVENTS: Way[] = [
  { name: 'events', send: ({ account }) => of({ data: account() }, { data: { items: [account()] } }) },
];

const REPLIES: Way[] = [
  { name: '@Res().send', parameter: Res(), send: ({ account }, response) => void response.send(account()) },
  {
    name: '@Res().status().send',
    parameter: Res(),
    send: ({ account }, response) => void response.status(202).send({ items: [account()] }),
  },
  { name: 'passthrough @Res()', parameter: Res({ passthrough: true }), send: ({ account }) => account() },
];

const EXPRESS_REPLIES: Way[] = [
  { name: '@Res().json', parameter: Res(), send: ({ account }, response) => void response.json(account()) },
];

export function http(platform: Platform): Transport {
  return {
    name: platform,
    ways: [
      ...PLAIN_WAYS,
      ...ENVELOPED_WAYS,
      ...READABLE_WAYS,
      ...SERIALIZED_WAYS,
      ...EVENTS,
      ...REPLIES,
      ...(platform === 'Express' ? EXPRESS_REPLIES : []),
      ...thrownWays(conflict),
      ...filteredWays(conflict, (body, host) => host.switchToHttp().getResponse().status(409).send(body)),
    ],
    pipesStreams: platform === 'Fastify' && NEST_MAJOR === 11,
    owner: () => Controller(),
    handler: (route, way) => (EVENTS.includes(way) ? Sse(route) : Get(route)),
    async serve(application, controllers) {
      const { ask, close } = await serveHttp({ ...application, controllers }, platform);
      return {
        close,
        async ask(chain, way) {
          const answer = await ask(`/${routeOf(chain, way)}`);
          delete answer.headers.date;
          return answer;
        },
      };
    },
  };
}
