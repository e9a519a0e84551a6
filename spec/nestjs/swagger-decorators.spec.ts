import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import {
  ApiBody,
  ApiExtraModels,
  ApiOkResponse,
  ApiProperty,
  ApiPropertyOptional,
  ApiQuery,
  ApiSchema,
  getSchemaPath,
} from '@nestjs/swagger';
import { Enforce, Field, HasMany, HasOne, ListOf, oneOf, PartialType, Schema } from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { bodyOf, documentOf, ref, responseOf } from './support/swagger';

class Link {
  @ApiProperty() href!: string;
}

@ApiSchema({ name: 'Label', description: 'A word.' })
class Tag {
  @Field('string') word?: string;
}

@Schema({ naming: 'snake_case' })
class User {
  @ApiProperty({ description: 'As on the passport.', example: 'Ada' })
  @Field('string', { minLength: 2 })
  firstName?: string;
  @ApiPropertyOptional({ type: Number }) @Enforce() @Field('integer', { min: 0, max: 150 }) age!: number;
  @ApiProperty({ required: true, enumName: 'Role', enum: ['admin', 'guest'] })
  @Field(oneOf(['admin', 'guest']))
  role?: 'admin' | 'guest';
  @ApiProperty({ type: [String], enum: ['a', 'b'] }) @ListOf('string', { maxItems: 2 }) marks?: string[];
  @ApiProperty({ type: () => Link }) @Field('json') home?: unknown;
  @ApiProperty({ oneOf: [{ type: 'string' }, { type: 'number' }] }) @Field('json') code?: unknown;
  @ApiProperty({ description: 'The main one.' }) @HasOne(() => Tag) tag?: Tag;
  @ApiProperty({ type: () => [Tag] }) @HasMany(() => Tag, { optional: true, maxItems: 3 }) tags?: Tag[];
  @ApiProperty({ description: 'Secret.' }) @Field('string', { writeOnly: true }) password?: string;
  @ApiPropertyOptional({ name: '_self' }) self?: string;
}

class UserPatch extends PartialType(User) {}

class Filter {
  @ApiProperty({ description: 'From the class.' }) @Field('integer', { from: 'page_size' }) pageSize?: number;
  @Field('string') sort?: string;
  @Field('string') cursor?: string;
}

class Account {
  @Field('string') name?: string;
  @Field('string', { writeOnly: true }) password?: string;
}
class Page {
  @ApiProperty({ type: [Account] }) items!: Account[];
}
class Sent extends Account {}
class Received extends Account {}

class Compiled {
  @Field('date', { from: 'born_on' }) bornOn?: string;
  cache?: string;
  // What Swagger's compiler plugin adds to a class.
  static _OPENAPI_METADATA_FACTORY() {
    return {
      bornOn: { required: true, type: () => String, description: 'From a comment.' },
      cache: { required: true, type: () => String },
    };
  }
}

@Controller()
@ApiExtraModels(Sent, Received)
class Routes {
  @Post('users') @ApiBody({ description: 'The new user.' }) create(@Body() user: User): User {
    return user;
  }
  @Post('patch') patch(@Body() patch: UserPatch) {
    return patch;
  }
  @Post('raw') @ApiBody({ type: [User] }) raw(@Body(new MorphPipe(Object)) body: unknown) {
    return body;
  }
  @Get('page')
  @ApiOkResponse({ type: Page })
  @ApiQuery({ name: 'sort', enum: ['up', 'down'], required: false })
  @ApiQuery({ name: 'cursor', description: 'From the route.', required: false })
  page(@Query() filter: Filter) {
    return filter;
  }
  @Post('extra')
  @ApiBody({ schema: { oneOf: [{ $ref: getSchemaPath(Received) }] } })
  @ApiOkResponse({ schema: { $ref: getSchemaPath(Sent) } })
  extra() {}
  @Get('compiled') @ApiOkResponse({ type: Compiled }) compiled(@Query() query: Compiled) {
    return query;
  }
}

let paths: any;
let schemas: any;
beforeAll(async () => {
  const document = await documentOf([Routes]);
  [paths, schemas] = [document.paths, document.components.schemas];
});

test('@ApiProperty adds to what Morph knows, and wins where they differ', () => {
  expect(schemas.User).toEqual({
    type: 'object',
    properties: {
      first_name: { type: 'string', minLength: 2, description: 'As on the passport.', example: 'Ada' },
      age: { type: 'integer', minimum: 0, maximum: 150 },
      role: ref('Role'),
      marks: { type: 'array', maxItems: 2, items: { type: 'string', enum: ['a', 'b'] } },
      home: ref('Link'),
      code: { oneOf: [{ type: 'string' }, { type: 'number' }] },
      tag: { description: 'The main one.', allOf: [ref('Label')] },
      tags: { type: 'array', maxItems: 3, items: ref('Label') },
      _self: { type: 'string' },
    },
    required: ['marks', 'role'],
  });
  expect(schemas.Role).toEqual({ type: 'string', enum: ['admin', 'guest'] });
  expect(schemas.Link.properties).toEqual({ href: { type: 'string' } });
  expect(schemas.UserInput.properties.password).toEqual({
    type: 'string',
    writeOnly: true,
    description: 'Secret.',
  });
});

test('@ApiProperty reaches a derived class, but requires nothing of a partial one', () => {
  expect(schemas.UserPatch.properties.first_name.description).toBe('As on the passport.');
  expect(schemas.UserPatch.required).toBeUndefined();
});

test('@ApiSchema names and describes a component', () => {
  expect(schemas.Label).toEqual({
    type: 'object',
    description: 'A word.',
    properties: { word: { type: 'string' } },
  });
});

test('@ApiBody describes a body, and its type is shown as input', () => {
  expect(paths['/users'].post.requestBody.description).toBe('The new user.');
  expect(bodyOf(paths['/users'].post)).toEqual(ref('UserInput'));
  expect(bodyOf(paths['/raw'].post)).toEqual({ type: 'array', items: ref('UserInput') });
});

test('@ApiQuery and @ApiProperty each act on their one query parameter', () => {
  expect(paths['/page'].get.parameters).toMatchObject([
    { name: 'page_size', required: false, description: 'From the class.', schema: { type: 'integer' } },
    { name: 'sort', schema: { enum: ['up', 'down'] } },
    { name: 'cursor', description: 'From the route.', schema: { type: 'string' } },
  ]);
});

test('a Morph class inside a class that only Swagger knows is shown', () => {
  expect(responseOf(paths['/page'].get, 200)).toEqual(ref('Page'));
  expect(schemas.Page.properties.items.items).toEqual(ref('Account'));
  expect(Object.keys(schemas.Account.properties)).toEqual(['name']);
});

test('an extra model is shown in the direction in which it is referred to', () => {
  expect(Object.keys(schemas.Sent.properties)).toEqual(['name']);
  expect(Object.keys(schemas.Received.properties)).toEqual(['name', 'password']);
});

test("the compiler plugin's comments are kept, and its guesses are not", () => {
  const bornOn = { type: 'string', format: 'date', description: 'From a comment.' };
  expect(schemas.Compiled).toEqual({ type: 'object', properties: { born_on: bornOn } });
  expect(paths['/compiled'].get.parameters).toMatchObject([
    { name: 'born_on', required: false, schema: bornOn },
  ]);
});
