import {
  BadRequestException,
  Body,
  ConflictException,
  Controller,
  Get,
  Post,
  Query,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Enforce, Field, Schema } from 'class-morph';
import { MorphInterceptor, MorphModule, MorphPipe, Serialize } from 'class-morph/nestjs';
import { mistakeOf } from '../support/issues';
import { ADAPTERS, refusal, serve } from './support/server';

const counted = jest.fn(() => true);

class User {
  @Enforce() @Field('string', { validate: counted }) firstName!: string;
  @Field('integer') age?: number;
  @Field('string', { groups: ['admin'] }) role?: string;
}

@Schema({ naming: 'kebab-case' })
class OwnNaming {
  @Field('string') firstName?: string;
}

const parseJson = { transform: (text: string) => JSON.parse(text) };

@Controller()
class Routes {
  @Post('user') user(@Body() user: User) {
    return { ...user };
  }
  @Post('again') again(@Body(new MorphPipe(User)) user: User) {
    return { ...user };
  }
  @Post('admin') admin(@Body(new MorphPipe({ groups: ['admin'] })) user: User) {
    return { ...user };
  }
  @Post('method') @UsePipes(new MorphPipe({ groups: ['admin'] })) method(@Body() user: User) {
    return { ...user };
  }
  @Post('users') users(@Body(new MorphPipe([User])) users: User[]) {
    return users.map((user) => ({ ...user }));
  }
  @Post('age') age(@Body(new MorphPipe(User, { only: ['age'] })) user: User) {
    return { ...user };
  }
  @Post('text') text(@Body('data', parseJson, new MorphPipe(User)) user: User) {
    return { ...user };
  }
  @Post('own') own(@Body() own: OwnNaming) {
    return { ...own };
  }
  @Get('user') query(@Query() user: User, @Query('page') page: number) {
    return { ...user, page };
  }
}

@Controller()
class PlainRoutes {
  @Post('user') user(@Body() user: User) {
    return user;
  }
  @Get('user') query(@Query('page') page: number) {
    return page;
  }
}

describe.each(ADAPTERS)('options on %s', (adapter) => {
  const options = { naming: 'snake_case', coerce: false, errorHttpStatusCode: 422 } as const;
  const withModule = serve([Routes], { adapter, morph: options });
  const byHand = serve([Routes], {
    adapter,
    morph: false,
    prepare: (app) => app.useGlobalPipes(new MorphPipe(options)),
  });
  const custom = serve([PlainRoutes], {
    adapter,
    morph: {
      messages: ({ code, path }) =>
        code === 'invalid_type' ? `ist ungültig (${path.join('/')})` : undefined,
      exceptionFactory: async (issues) => new ConflictException(issues.map(({ message }) => message)),
    },
  });
  beforeEach(() => counted.mockClear());

  describe.each([
    ['MorphModule', withModule],
    ['useGlobalPipes', byHand],
  ])('by %s', (_, client) => {
    test("Morph's options are defaults, below @Schema", async () => {
      expect((await client.post('/user', { first_name: 'Ada' })).body).toEqual({ firstName: 'Ada' });
      expect((await client.post('/own', { 'first-name': 'Ada' })).body).toEqual({ firstName: 'Ada' });
    });

    test('errorHttpStatusCode sets the status and its name', async () => {
      const { status, body } = await client.post('/user', { first_name: 'Ada', age: '36' });
      expect(status).toBe(422);
      expect(body).toMatchObject({
        statusCode: 422,
        error: 'Unprocessable Entity',
        issues: [{ path: ['age'] }],
      });
    });

    test('coerce: false spares the query, which has only text', async () => {
      expect((await client.get('/user?first_name=Ada&age=36&page=2')).body).toEqual({
        firstName: 'Ada',
        age: 36,
        page: 2,
      });
    });

    test("a parameter's pipe starts from the global pipe's options", async () => {
      expect((await client.post('/users', [{ first_name: 'Ada' }])).body).toEqual([{ firstName: 'Ada' }]);
      expect((await client.post('/users', [{}])).status).toBe(422);
    });

    test("a parameter's or a method's pipe sees the input, not the global pipe's result", async () => {
      const body = { first_name: 'Ada', role: 'owner' };
      expect((await client.post('/admin', body)).body).toEqual({ firstName: 'Ada', role: 'owner' });
      expect((await client.post('/method', body)).body).toEqual({ firstName: 'Ada', role: 'owner' });
      expect((await client.post('/user', body)).body).toEqual({ firstName: 'Ada' });
    });

    test('a rule runs once when both pipes name the same class', async () => {
      await client.post('/again', { first_name: 'Ada' });
      expect(counted).toHaveBeenCalledTimes(1);
    });
  });

  test("with the module, only the parameter's own pipe judges it", async () => {
    expect((await withModule.post('/age', { age: 36 })).body).toEqual({ age: 36 });
    expect((await withModule.post('/text', { data: '{"first_name":"Ada"}' })).body).toEqual({
      firstName: 'Ada',
    });
    counted.mockClear();
    await withModule.post('/admin', { first_name: 'Ada' });
    expect(counted).toHaveBeenCalledTimes(1);
  });

  test('exceptionFactory gets the issues, and messages sees their whole path', async () => {
    expect((await custom.post('/user', { age: 'old' })).body).toEqual({
      statusCode: 409,
      error: 'Conflict',
      message: ['is required', 'ist ungültig (age)'],
    });
    expect((await custom.get('/user?page=x')).body.message).toEqual(['ist ungültig (page)']);
  });
});

describe('without a global pipe', () => {
  @Controller()
  class Alone {
    @Post() users(@Body(new MorphPipe([User])) users: User[]) {
      return users.length;
    }
  }
  const client = serve([Alone], { morph: false });

  test("a parameter's pipe works alone", async () => {
    expect(refusal(await client.post('/', [{}]))).toEqual(['0.firstName: required']);
  });
});

test("the error is Nest's own class, for filters to catch", async () => {
  await expect(new MorphPipe().transform({}, { type: 'body', metatype: User })).rejects.toBeInstanceOf(
    BadRequestException,
  );
});

test.each<[() => unknown, string]>([
  [
    () => new MorphPipe({ fallbak: 1 } as never),
    'MorphPipe: unknown option "fallbak". Did you mean "fallback"?',
  ],
  [() => new MorphPipe({ whitelist: true } as never), 'unknown option "whitelist"'],
  [() => new MorphPipe({ fallback: ValidationPipe as never }), 'an instance of a pipe'],
  [() => new MorphPipe({ errorHttpStatusCode: 200 }), 'an error status'],
  [() => new MorphPipe([undefined as never]), 'import cycle'],
  [() => new MorphPipe(undefined as never, {}), 'import cycle'],
  [() => new MorphPipe([User, User] as never), 'exactly one class'],
  [() => new MorphInterceptor({ stict: true } as never), 'Did you mean "strict"?'],
  [
    () => MorphModule.forRoot({ transform: true } as never),
    'MorphModule.forRoot: unknown option "transform"',
  ],
  [() => Serialize(undefined as never), 'import cycle'],
  [() => Serialize(User, { group: [] } as never), 'Did you mean "groups"?'],
])('a wrong option is refused at once (%#)', (action, message) => {
  expect(mistakeOf(action)).toContain(message);
});
