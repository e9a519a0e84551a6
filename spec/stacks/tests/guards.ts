// A guard runs before every interceptor, so its exception passes none of them.
import { Catch, Controller, UseFilters, UseGuards } from '@nestjs/common';
// Nest 11.2 starts no gateway unless this is loaded before the packages of the transports.
import '@nestjs/core';
import { MessagePattern, RpcException } from '@nestjs/microservices';
import { SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { Field } from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { throwError } from 'rxjs';
import { closing } from '../support/closing';
import { serveGateway } from '../support/gateway';
import { serveTcp } from '../support/tcp';

class User {
  @Field('string') name = 'Ada';
  @Field('string', { writeOnly: true }) password = 'secret';
  session = 'secret';
}

const refusing = (Exception: new (body: object) => Error) => ({
  canActivate(): boolean {
    throw new Exception({ user: new User() });
  },
});

@Catch(RpcException)
class Copying {
  catch(error: RpcException) {
    return throwError(() => ({ copied: { ...(error.getError() as { user: User }).user } }));
  }
}

@Controller()
@UseGuards(refusing(RpcException))
class Messages {
  @MessagePattern('plain') plain() {}
  @MessagePattern('filtered') @UseFilters(new Copying()) filtered() {}
}

@WebSocketGateway()
class Gateway {
  @SubscribeMessage('plain') @UseGuards(refusing(WsException)) plain() {}
}

for (const host of ['alone', 'hybrid with inheritAppConfig', 'hybrid without inheritAppConfig'] as const)
  it(`a guard's exception has nothing hidden, in a microservice ${host}`, async (test) => {
    const application = { imports: [MorphModule.forRoot()], controllers: [Messages] };
    const { ask } = await closing(test, serveTcp(application, host));
    assert.deepEqual((await ask('plain')).error, { user: { name: 'Ada' } });
    assert.deepEqual((await ask('filtered')).error, { copied: { name: 'Ada' } });
  });

it("a guard's exception has nothing hidden, on a gateway", async (test) => {
  const { ask } = await closing(
    test,
    serveGateway({ imports: [MorphModule.forRoot()], providers: [Gateway] }),
  );
  assert.deepEqual((await ask('plain')).data.user, { name: 'Ada' });
});
