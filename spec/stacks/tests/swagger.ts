// The jest suite has the details. This shows that each version of the peer still fits.
import { Body, Controller, Post } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Enforce, Field } from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { closing } from '../support/closing';
import { serveHttp } from '../support/http';

@Enforce()
class User {
  @Field('string', { minLength: 2 }) fullName!: string;
  @Field('string', { writeOnly: true }) password!: string;
}

@Controller()
class UsersController {
  @Post('users')
  create(@Body() user: User): User {
    return user;
  }
}

it('Swagger describes a class as it is read and as it is written', async (test) => {
  const imports = [MorphModule.forRoot({ naming: 'snake_case' })];
  const { app } = await closing(test, serveHttp({ imports, controllers: [UsersController] }));
  const { paths, components }: any = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  const schemaOf = ({ content }: any) =>
    components.schemas[content['application/json'].schema.$ref.split('/').pop()];
  const { requestBody, responses } = paths['/users'].post;

  assert.deepEqual(schemaOf(requestBody).required, ['full_name', 'password']);
  assert.deepEqual(schemaOf(requestBody).properties.full_name, { type: 'string', minLength: 2 });
  assert.deepEqual(Object.keys(schemaOf(responses[201]).properties), ['full_name']);
});
