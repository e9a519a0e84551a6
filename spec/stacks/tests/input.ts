// One class as the input of each transport.
import {
  type ArgumentsHost,
  BadRequestException,
  Body,
  Catch,
  Controller,
  Post,
  UseFilters,
} from '@nestjs/common';
import { Args, Field as GraphqlField, InputType, Int, Query, Resolver } from '@nestjs/graphql';
import { MessagePattern, Payload, RpcException } from '@nestjs/microservices';
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { Enforce, Field } from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { beforeEach, describe, it, type TestContext } from 'node:test';
import { throwError } from 'rxjs';
import { closing } from '../support/closing';
import { serveGateway } from '../support/gateway';
import { serveGraphql } from '../support/graphql';
import { PLATFORMS, serveHttp } from '../support/http';
import { serveTcp } from '../support/tcp';

@InputType()
@Enforce()
class SignUp {
  @GraphqlField() @Field('string', { trim: true }) name!: string;
  @GraphqlField(() => Int) @Field('integer', { min: 18 }) age!: number;
  @GraphqlField() @Field('string', { writeOnly: true }) password!: string;
}

const GOOD = { name: ' Ada ', age: '36', password: 'secret', admin: true };
const BAD = { ...GOOD, age: 12 };
const ISSUES = [{ path: ['age'], code: 'too_small', message: 'must be at least 18', params: { min: 18 } }];
const REFUSAL = {
  statusCode: 400,
  error: 'Bad Request',
  message: ['age must be at least 18'],
  issues: ISSUES,
};

let stored: unknown[];

function store(input: SignUp) {
  stored.push({
    isInstance: input instanceof SignUp,
    spread: { ...input },
    json: JSON.parse(JSON.stringify(input)),
  });
  return input;
}

function assertStoredWhole() {
  const whole = { name: 'Ada', age: 36, password: 'secret' };
  assert.deepEqual(stored, [{ isInstance: true, spread: whole, json: whole }]);
}

@Controller()
class HttpController {
  @Post('sign-up')
  signUp(@Body() input: SignUp) {
    return store(input);
  }
}

@Catch(RpcException)
class RpcFilter {
  catch(exception: RpcException) {
    return throwError(() => ({ caught: exception.getError() }));
  }
}

@Catch(BadRequestException)
class BadRequestFilter {
  catch(exception: BadRequestException) {
    return throwError(() => ({ caught: exception.getStatus() }));
  }
}

@Controller()
class TcpController {
  @MessagePattern('filtered as HTTP')
  @UseFilters(BadRequestFilter)
  filteredAsHttp(@Payload() input: SignUp) {
    return store(input);
  }

  @MessagePattern('sign-up')
  signUp(@Payload() input: SignUp) {
    return store(input);
  }

  @MessagePattern('filtered')
  @UseFilters(RpcFilter)
  filtered(@Payload() input: SignUp) {
    return store(input);
  }
}

@Catch(WsException)
class WsFilter {
  catch(exception: WsException, host: ArgumentsHost) {
    host
      .switchToWs()
      .getClient()
      .send(JSON.stringify({ caught: exception.getError() }));
  }
}

@WebSocketGateway()
class Gateway {
  @SubscribeMessage('sign-up')
  signUp(@MessageBody() input: SignUp) {
    return store(input);
  }

  @SubscribeMessage('filtered')
  @UseFilters(WsFilter)
  filtered(@MessageBody() input: SignUp) {
    return store(input);
  }
}

@Resolver()
class SignUpResolver {
  @Query(() => String)
  signUp(@Args('input') input: SignUp) {
    return store(input).name;
  }
}

const morph = () => ({ imports: [MorphModule.forRoot()] });

describe('input', () => {
  beforeEach(() => {
    stored = [];
  });

  for (const platform of PLATFORMS) {
    describe(`on ${platform}`, () => {
      const start = (test: TestContext) =>
        closing(test, serveHttp({ ...morph(), controllers: [HttpController] }, platform));

      it('is cast, and whole inside the handler', async (test) => {
        const { text } = await (await start(test)).ask('/sign-up', GOOD);
        assert.deepEqual(JSON.parse(text), { name: 'Ada', age: 36 });
        assertStoredWhole();
      });

      it('is refused with a 400', async (test) => {
        const { status, text } = await (await start(test)).ask('/sign-up', BAD);
        assert.deepEqual([status, JSON.parse(text), stored], [400, REFUSAL, []]);
      });
    });
  }

  for (const host of ['alone', 'hybrid with inheritAppConfig'] as const) {
    describe(`on TCP, ${host}`, () => {
      const start = (test: TestContext) =>
        closing(test, serveTcp({ ...morph(), controllers: [TcpController] }, host));

      it('is cast, and whole inside the handler', async (test) => {
        assert.deepEqual(await (await start(test)).ask('sign-up', GOOD), {
          values: [{ name: 'Ada', age: 36 }],
        });
        assertStoredWhole();
      });

      it('is refused with a BadRequestException for a filter that names it', async (test) => {
        const { error } = await (await start(test)).ask('filtered as HTTP', BAD);
        assert.deepEqual([error, stored], [{ caught: 400 }, []]);
      });

      it('is refused with an RpcException', async (test) => {
        const { ask } = await start(test);
        assert.deepEqual(await ask('sign-up', BAD), { values: [], error: REFUSAL });
        assert.deepEqual(await ask('filtered', BAD), { values: [], error: { caught: REFUSAL } });
        assert.deepEqual(stored, []);
      });
    });
  }

  describe('on a gateway', () => {
    const start = (test: TestContext) => closing(test, serveGateway({ ...morph(), providers: [Gateway] }));

    it('is cast, and whole inside the handler', async (test) => {
      assert.deepEqual(await (await start(test)).ask('sign-up', GOOD), { name: 'Ada', age: 36 });
      assertStoredWhole();
    });

    it('is refused with a WsException', async (test) => {
      const { ask } = await start(test);
      const refusal = { status: 'error', ...REFUSAL };
      assert.deepEqual(await ask('sign-up', BAD), { event: 'exception', data: refusal });
      assert.deepEqual(await ask('filtered', BAD), { caught: refusal });
      assert.deepEqual(stored, []);
    });
  });

  describe('on GraphQL', () => {
    const start = (test: TestContext) =>
      closing(test, serveGraphql({ ...morph(), providers: [SignUpResolver] }));
    const query = (age: number) => `{ signUp(input: { name: " Ada ", age: ${age}, password: "secret" }) }`;

    it('is cast, and whole inside the resolver', async (test) => {
      assert.deepEqual(await (await start(test)).ask(query(36)), { data: { signUp: 'Ada' } });
      assertStoredWhole();
    });

    it('is refused with the issues in `extensions`', async (test) => {
      const { data, errors } = await (await start(test)).ask(query(12));
      assert.deepEqual(
        [data, errors?.length, errors?.[0].extensions.issues, stored],
        [null, 1, [{ ...ISSUES[0], path: ['input', 'age'] }], []],
      );
      assert.notEqual(errors?.[0].extensions.code, 'INTERNAL_SERVER_ERROR');
    });
  });
});
