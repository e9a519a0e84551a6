// Hiding takes nothing else from an interceptor: it gets the classes, under their property names.
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { handlersOf } from '../matrix/handlers';
import { COPIERS, type Kind, mapping } from '../matrix/interceptors';
import {
  applicationOf,
  type GlobalChain,
  LOCAL_PLACES,
  type LocalChain,
  NO_GLOBAL,
  NO_LOCAL,
} from '../matrix/layouts';
import { Account, HIDDEN, Key, MORPH_MODEL } from '../matrix/models';
import { gateway } from '../matrix/transports/gateway';
import { graphql } from '../matrix/transports/graphql';
import { http } from '../matrix/transports/http';
import { tcp } from '../matrix/transports/tcp';
import type { Transport } from '../matrix/transports/transport';
import { Envelope, PLAIN_WAYS } from '../matrix/ways';
import { NEST_MAJOR } from '../support/versions';

const WAY = PLAIN_WAYS.find(({ name }) => name === 'class envelope')!;
const INNER_PLACES = ['later module', 'useGlobalInterceptors', 'request-scoped provider'] as const;

async function seenBy(transport: Transport, chainsOf: (kinds: Kind[]) => [GlobalChain, LocalChain]) {
  const seen: any[] = [];
  const [global, local] = chainsOf([mapping('spy', (body) => (seen.push(body), body))]);
  const application = applicationOf([MorphModule.forRoot({ naming: 'snake_case' })], global);
  const server = await transport.serve(application, [handlersOf(transport, [WAY], MORPH_MODEL, local, 0)]);
  await server.ask(0, WAY).finally(server.close);
  assert.equal(seen.length, 1);
  return seen[0];
}

function assertInstances(body: unknown) {
  assert.ok(body instanceof Envelope);
  const [account] = body.items;
  assert.ok(account instanceof Account);
  assert.ok(account.mainKey instanceof Key && account.keys[0] instanceof Key);
  assert.deepEqual(
    [account.fullName, account.joinedAt, account.mainKey.fullName, account.keys[0].fullName],
    ['VISIBLE-root', new Date(0), 'VISIBLE-one', 'VISIBLE-many'],
  );
}

for (const transport of [http('Express'), http('Fastify'), gateway, tcp('alone'), graphql]) {
  describe(`an interceptor on ${transport.name}`, () => {
    // Nest 11 gives a gateway no global interceptor, and Nest 11.0 none that is request-scoped.
    const isLimited = transport === gateway && NEST_MAJOR === 11;

    for (const place of isLimited ? (['method', 'class'] as const) : LOCAL_PLACES) {
      it(`sees instances from a ${place}`, async () => {
        assertInstances(await seenBy(transport, (kinds) => [NO_GLOBAL, { place, kinds }]));
      });
    }

    for (const place of isLimited ? [] : INNER_PLACES) {
      it(`sees instances from a ${place}`, async () => {
        assertInstances(await seenBy(transport, (kinds) => [{ place, kinds }, NO_LOCAL]));
      });
    }

    if (!isLimited && transport !== graphql) {
      it("sees the dump from the root module, which stands outside Morph's", async () => {
        const body = await seenBy(transport, (kinds) => [{ place: 'root module', kinds }, NO_LOCAL]);
        assert.deepEqual(body.items[0].main_key, { full_name: 'VISIBLE-one' });
      });
    }
  });
}

describe('an instance that one interceptor adds and the next copies', () => {
  const transport = http('Express');
  const adds = mapping('add', (data) => ({ data, owner: MORPH_MODEL.account() }));
  const layouts: Record<string, (copies: Kind) => [GlobalChain, LocalChain]> = {
    'both on a method': (copies) => [NO_GLOBAL, { place: 'method', kinds: [copies, adds] }],
    'both global': (copies) => [{ place: 'useGlobalInterceptors', kinds: [copies, adds] }, NO_LOCAL],
    'a global and a local one': (copies) => [
      { place: 'later module', kinds: [copies] },
      { place: 'class', kinds: [adds] },
    ],
  };
  for (const [name, layout] of Object.entries(layouts)) {
    it(`keeps its hidden values back: ${name}`, async () => {
      for (const copies of COPIERS.slice(0, 4)) {
        const [global, local] = layout(copies);
        const handlers = handlersOf(transport, [WAY], MORPH_MODEL, local, 0);
        const server = await transport.serve(applicationOf([MorphModule.forRoot()], global), [handlers]);
        const text = JSON.stringify(await server.ask(0, WAY).finally(server.close));
        assert.equal(text.match(HIDDEN), null, copies.name);
        assert.equal(text.match(/VISIBLE-root/g)?.length, 2, text);
      }
    });
  }
});
