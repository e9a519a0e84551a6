import { Controller } from '@nestjs/common';
import { MessagePattern, Payload } from '@nestjs/microservices';
import { Field, Morph } from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { closing } from '../support/closing';
import { serveTcp, type TcpHost } from '../support/tcp';

class User {
  @Field('string') fullName!: string;
  @Field('string', { writeOnly: true }) password!: string;
}

@Controller()
class UsersController {
  @MessagePattern('echo')
  echo(@Payload() user: User): User {
    return user;
  }

  @MessagePattern('me')
  me(): User {
    return Morph.create(User, { fullName: 'Ada', password: 'secret' });
  }
}

async function warningsOf(host: TcpHost) {
  const warnings: string[] = [];
  const logger = { log() {}, error() {}, warn: (message: string) => void warnings.push(message) };
  const server = await serveTcp(
    { imports: [MorphModule.forRoot()], controllers: [UsersController], logger },
    host,
  );
  await server.close();
  return warnings;
}

describe("Nest's logger", () => {
  it('gets one warning of a hybrid application without inheritAppConfig, with the remedy', async () => {
    const warnings = await warningsOf('hybrid without inheritAppConfig');
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /inheritAppConfig/);
  });

  it('gets none once the remedy is followed', async () => {
    assert.deepEqual(await warningsOf('hybrid with inheritAppConfig'), []);
  });

  it('gets none of a microservice that runs alone', async () => {
    assert.deepEqual(await warningsOf('alone'), []);
  });
});

it('a hybrid application without inheritAppConfig replies by property name, with nothing hidden', async (test) => {
  const application = {
    imports: [MorphModule.forRoot({ naming: 'snake_case' })],
    controllers: [UsersController],
  };
  const { ask } = await closing(test, serveTcp(application, 'hybrid without inheritAppConfig'));
  assert.deepEqual(await ask('me'), { values: [{ fullName: 'Ada' }] });
});
