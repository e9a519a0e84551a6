// Nest keeps request-scoped global providers apart from the static ones.
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Post,
  type Provider,
  Scope,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { Field } from 'class-morph';
import { MorphModule, type MorphModuleOptions } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { closing } from '../support/closing';
import { serveHttp } from '../support/http';

class User {
  @Field('string') name!: string;
  @Field('string', { writeOnly: true }) password!: string;
}

@Controller()
class UsersController {
  @Post('users')
  create(@Body() user: User): User {
    return user;
  }
}

class WhitelistPipe extends ValidationPipe {
  constructor() {
    super({ whitelist: true });
  }
}

function start(providers: Provider[], options?: MorphModuleOptions) {
  return serveHttp({ imports: [MorphModule.forRoot(options)], controllers: [UsersController], providers });
}

const ADA = { name: 'Ada', password: 'secret' };

for (const [name, scope] of Object.entries({ static: Scope.DEFAULT, 'request-scoped': Scope.REQUEST })) {
  describe(`a ${name} global`, () => {
    it('ClassSerializerInterceptor sends nothing hidden', async (test) => {
      const provider = { provide: APP_INTERCEPTOR, scope, useClass: ClassSerializerInterceptor };
      const { ask } = await closing(test, start([provider]));
      assert.equal((await ask('/users', ADA)).text, '{"name":"Ada"}');
    });

    it('ValidationPipe of a class stops start-up', async (test) => {
      const provider = { provide: APP_PIPE, scope, useClass: WhitelistPipe };
      await assert.rejects(closing(test, start([provider])), {
        name: 'MorphSchemaError',
        message: /ValidationPipe[^]*fallback/,
      });
    });

    it('ValidationPipe of a factory stops start-up', async (test) => {
      const provider = {
        provide: APP_PIPE,
        scope,
        useFactory: () => new ValidationPipe({ whitelist: true }),
      };
      await assert.rejects(closing(test, start([provider])), {
        name: 'MorphSchemaError',
        message: /ValidationPipe[^]*fallback/,
      });
    });
  });
}

it('a ValidationPipe that is moved to the fallback leaves a Morph class alone', async (test) => {
  const { ask } = await closing(test, start([], { fallback: new WhitelistPipe() }));
  assert.equal((await ask('/users', ADA)).text, '{"name":"Ada"}');
});
