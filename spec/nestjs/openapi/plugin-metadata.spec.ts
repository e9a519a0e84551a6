import { Body, Controller, Get, Post, Put } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Field, MorphSchemaError } from 'class-morph';
import { createApp } from '../support/server';
import { bodyOf, ref, responseOf } from '../support/swagger';

function application() {
  class User {
    @Field('integer', { readOnly: true }) id?: number;
    @Field('string', { writeOnly: true }) password?: string;
  }
  class Session {
    @Field('string') name?: string;
    @Field('string', { writeOnly: true }) secret?: string;
  }
  class Page {}
  class Base {
    @Get('all') async list() {}
  }
  @Controller()
  class Users extends Base {
    @Post() async create(@Body() user: User): Promise<User> {
      return user;
    }
    @Put() async replace() {}
    @Get('page') async page() {}
  }
  const text = { required: false, type: () => String };
  const file = Promise.resolve({ User, Session, Page, Base, Users });
  // As the plugin writes it to metadata.ts, since swc runs no TypeScript transformer.
  const models = {
    User: { id: { required: false, type: () => Number, description: 'From a comment.' }, password: text },
    Session: { name: text, secret: text },
    Page: { items: { required: true, type: () => [Session] } },
  };
  const controllers: any = {
    Base: { list: { type: [User] } },
    Users: { create: { type: User }, replace: { type: Object }, page: { type: Page } },
  };
  const metadata = { '@nestjs/swagger': { models: [[file, models]], controllers: [[file, controllers]] } };
  return { Users, controllers, load: () => SwaggerModule.loadPluginMetadata(async () => metadata) };
}

test.each(['before', 'after'])(
  'async handlers show the output, with metadata loaded %s start-up',
  async (when) => {
    const { Users, load } = application();
    if (when === 'before') await load();
    const app = await createApp([Users]);
    if (when === 'after') await load();
    const { paths, components }: any = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    await app.close();
    expect([bodyOf(paths['/'].post), responseOf(paths['/'].post, 201)]).toEqual([
      ref('UserInput'),
      ref('User'),
    ]);
    expect(responseOf(paths['/all'].get, 200)).toEqual({ type: 'array', items: ref('User') });
    expect(responseOf(paths['/'].put, 200)).toEqual({ type: 'object' });
    expect(components.schemas.User.properties).toEqual({
      id: { type: 'integer', readOnly: true, description: 'From a comment.' },
    });
    expect(Object.keys(components.schemas.UserInput.properties)).toEqual(['password']);
    expect(responseOf(paths['/page'].get, 200)).toEqual(ref('Page'));
    expect(Object.keys(components.schemas.Session.properties)).toEqual(['name']);
  },
);

test("what a handler throws by its comments stays beside Morph's response", async () => {
  const { Users, controllers, load } = application();
  controllers.Users.create.responses = [{ status: 409, description: 'Taken.' }];
  const app = await createApp([Users]);
  await load();
  const { paths }: any = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  await app.close();
  expect(paths['/'].post.responses).toMatchObject({ 201: {}, 409: { description: 'Taken.' } });
});

test('a mistake in a class that only the metadata names is thrown by createDocument', async () => {
  class Broken {
    @Field('string', { min: 1 } as never) name?: string;
  }
  const { Users, controllers, load } = application();
  controllers.Users.replace.type = Broken;
  const app = await createApp([Users]);
  await load();
  expect(() => SwaggerModule.createDocument(app, new DocumentBuilder().build())).toThrow(MorphSchemaError);
  await app.close();
});
