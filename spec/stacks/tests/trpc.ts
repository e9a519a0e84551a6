import { createTRPCClient, httpLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { createHTTPServer } from '@trpc/server/adapters/standalone';
import { Morph } from 'class-morph';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { after, before, describe, it } from 'node:test';
import { SignUp } from '../fixtures/sign-up';
import { LOOPBACK } from '../support/application';

const ADA = { name: 'Ada', age: 36, password: 'secret' };
const ada = () => Object.assign(Morph.cast(SignUp, ADA), { token: 'undeclared' });

const { router, procedure } = initTRPC.create();
const input = Morph.standard(SignUp, { io: 'input' });
const output = Morph.standard(SignUp, { io: 'output' });

const routes = router({
  me: procedure.output(output).query(ada),
  all: procedure.output(Morph.standard([SignUp], { io: 'output' })).query(() => [ada()]),
  inspect: procedure.input(input).mutation(({ input }) => `${input.initial()} ${input.password}`),
  signUp: procedure
    .input(input)
    .output(output)
    .mutation(({ input }) => input),
});

describe('tRPC', () => {
  const server = createHTTPServer({ router: routes });
  let client: ReturnType<typeof createTRPCClient<typeof routes>>;

  before(async () => {
    await once(server.listen(0, LOOPBACK), 'listening');
    const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
    client = createTRPCClient<typeof routes>({ links: [httpLink({ url })] });
  });
  after(() => server.close().closeAllConnections());

  it("sends nothing hidden under io: 'output'", async () => {
    assert.deepEqual(await client.me.query(), { name: 'Ada', age: 36 });
    assert.deepEqual(await client.all.query(), [{ name: 'Ada', age: 36 }]);
    assert.deepEqual(await client.signUp.mutate({ ...ADA, name: ' Ada ' }), { name: 'Ada', age: 36 });
  });

  it("gives the procedure a whole instance under io: 'input'", async () => {
    assert.equal(await client.inspect.mutate({ ...ADA, name: ' Ada ' }), 'A secret');
  });

  it('refuses bad input', async () => {
    await assert.rejects(client.inspect.mutate({ ...ADA, age: 12 }), (error: any) => {
      assert.equal(error.data.code, 'BAD_REQUEST');
      return /must be at least 18/.test(error.message);
    });
  });

  it("types the client's input", async () => {
    // @ts-expect-error A name is text.
    await assert.rejects(client.inspect.mutate({ ...ADA, name: { first: 'Ada' } }));
    // @ts-expect-error There is no such field.
    await assert.rejects(client.inspect.mutate({ nmae: 'Ada', age: 36, password: 'secret' }));
  });
});
