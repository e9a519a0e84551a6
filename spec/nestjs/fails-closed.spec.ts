import {
  Body,
  Controller,
  Get,
  Injectable,
  Param,
  ParseArrayPipe,
  Post,
  Query,
  type Type,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Enforce, Field, MorphSchemaError } from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import { Type as Nested } from 'class-transformer';
import { IsInt, ValidateNested } from 'class-validator';
import { ADAPTERS, createApp, refusal, serve, type Setup } from './support/server';

class Line {
  @Enforce() @Field('integer') quantity!: number;
}
class Legacy {
  @IsInt() count!: number;
}
class Holder {
  @ValidateNested() line!: Line;
}
class Broken {
  @Field('integer', { minLength: 1 } as never) size?: number;
}
interface Shape {
  quantity: number;
}

const used = jest.fn();

/** A controller whose one handler uses its one parameter, with the type that a compiler would emit. */
function routeWith(decorator: ParameterDecorator, type: unknown, pipes: object[] = []): Type {
  @Controller()
  class Routes {
    @Post() @UsePipes(...(pipes as never[])) take(input) {
      used({ ...input });
    }
  }
  decorator(Routes.prototype, 'take', 0);
  Reflect.defineMetadata('design:paramtypes', type && [type], Routes.prototype, 'take');
  return Routes;
}

const wrap = { transform: (value: unknown) => ({ judged: value }) };
const fallback = () => new ValidationPipe({ transform: true, whitelist: true });

const MISTAKES: [string, () => Type, boolean, string][] = [
  ['a class without fields', () => routeWith(Body(), Legacy), false, 'Legacy has no Morph fields'],
  ['a query class without fields', () => routeWith(Query(), Legacy), false, 'Legacy has no Morph fields'],
  ['a path class without fields', () => routeWith(Param(), Legacy), false, 'Legacy has no Morph fields'],
  ['an unnamed list', () => routeWith(Body(), Array), false, 'new MorphPipe([Line])'],
  ['an unnamed list, with a fallback', () => routeWith(Body(), Array), true, 'new MorphPipe([Line])'],
  [
    'an unnamed list under a key',
    () => routeWith(Body('lines'), Array),
    false,
    "@Body('lines'): the compiler erased",
  ],
  ['a list whose pipe names nothing', () => routeWith(Body(new MorphPipe()), Array), false, 'erased'],
  ['a list left to ValidationPipe', () => routeWith(Body(), Array, [fallback()]), false, 'erased'],
  [
    'a list of a Morph class left to ParseArrayPipe',
    () => routeWith(Body(new ParseArrayPipe({ items: Line })), Array),
    false,
    'erased',
  ],
  ['an interface', () => routeWith(Body(), Object), false, 'its type is no class'],
  [
    'an interface that the fallback would skip',
    () => routeWith(Body(), Object),
    true,
    'its type is no class',
  ],
  [
    'an interface that two such pipes would skip',
    () => routeWith(Body(), Object, [fallback()]),
    true,
    'its type is no class',
  ],
  ['an unnamed list of primitives', () => routeWith(Body('lines'), Array), false, 'new MorphPipe([String])'],
  [
    'a list of a class that is not moved over',
    () => routeWith(Body(new MorphPipe([Legacy])), Array),
    true,
    'new ParseArrayPipe({ items: Legacy })',
  ],
  ['a query interface', () => routeWith(Query(), Object), false, 'its type is no class'],
  ['no emitted types', () => routeWith(Body(), undefined), false, 'emitDecoratorMetadata'],
  ['no emitted types, with a fallback', () => routeWith(Body(), undefined), true, 'emitDecoratorMetadata'],
  [
    'a named class without fields',
    () => routeWith(Body(new MorphPipe([Legacy])), Array),
    true,
    'Legacy has no fields',
  ],
  [
    'a Morph class inside a fallback class',
    () => routeWith(Body(), Holder),
    true,
    'Holder.line holds the Morph class Line',
  ],
  ['a wrong declaration', () => routeWith(Body(), Broken), false, 'Broken.size'],
];

describe.each(MISTAKES)('%s', (_, route, hasFallback, message) => {
  const options = hasFallback ? { fallback: fallback() } : {};

  test('stops MorphModule from starting', async () => {
    const error = await createApp([route()], { morph: options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(MorphSchemaError);
    expect(error.message).toMatch(/^Routes\.take: @/);
    expect(error.message).toContain(message);
  });

  describe.each(ADAPTERS)('under a pipe installed by hand on %s', (adapter) => {
    const client = serve([route()], {
      adapter,
      morph: false,
      prepare: (app) => app.useGlobalPipes(new MorphPipe(options)),
    });

    test('never reaches the handler, and the log has the remedy', async () => {
      used.mockClear();
      const reply = await client.post('/?count=1', { lines: [{ quantity: 'x' }], count: 1 });
      expect(reply.status).toBe(500);
      expect(client.errors()).toContain(message);
      expect(used).not.toHaveBeenCalled();
    });
  });
});

test('one error lists the mistakes of every handler, in providers too', async () => {
  @Controller()
  class Routes {
    @Post('a') partial(@Body() line: Partial<Line>) {
      return line;
    }
    @Get('b') @Serialize(Legacy) legacy() {}
  }
  @Injectable()
  class Gateway {
    lines(@Body() lines: Line[]) {
      return lines;
    }
  }
  const error = await createApp([Routes], { providers: [Gateway] }).catch((thrown) => thrown);
  expect(error.message.split('\n').map((line: string) => line.split(':')[0])).toEqual([
    'Routes.partial',
    'Routes.legacy',
    'Gateway.lines',
  ]);
});

describe('a Morph class in a list of a class that is not moved over', () => {
  class Basket {
    @ValidateNested({ each: true }) @Nested(() => Line) lines!: Line[];
  }
  class Shop {
    @ValidateNested({ each: true }) @Nested(() => Basket) baskets!: Basket[];
  }
  class Tally {
    @ValidateNested({ each: true }) @Nested(() => Legacy) counts!: Legacy[];
    @ValidateNested({ each: true }) @Nested(() => Tally) parts?: Tally[];
  }
  const message = 'Basket.lines holds the Morph class Line';
  const byHand = serve([routeWith(Body(), Basket)], {
    morph: false,
    prepare: (app) => app.useGlobalPipes(new MorphPipe({ fallback: fallback() })),
  });
  const sound = serve([routeWith(Body(), Tally)], { morph: { fallback: fallback() } });

  test.each([
    ['the fallback', () => routeWith(Body(), Shop)],
    ['ParseArrayPipe', () => routeWith(Body(new ParseArrayPipe({ items: Basket })), Array)],
  ])('stops the application from starting, under %s', async (_, route) => {
    const app = await createApp([route()], { morph: { fallback: new ValidationPipe() } });
    await expect(app.init()).rejects.toThrow(message);
  });

  test('never reaches the handler under a pipe installed by hand', async () => {
    expect((await byHand.post('/', { lines: [{ quantity: 1 }] })).status).toBe(500);
    expect(byHand.errors()).toContain(message);
  });

  test('a list of other classes is still checked by the fallback', async () => {
    expect((await sound.post('/', { counts: [{ count: 1 }] })).status).toBe(201);
    expect((await sound.post('/', { counts: [{ count: 'x' }] })).status).toBe(400);
  });
});

describe('a leftover ValidationPipe', () => {
  class Whitelist extends ValidationPipe {
    constructor() {
      super({ whitelist: true });
    }
  }
  const start = async (route: Type, globalPipe?: ValidationPipe, providers?: Setup['providers']) => {
    const app = await createApp([route], { providers, morph: { fallback: fallback() } });
    if (globalPipe) app.useGlobalPipes(globalPipe);
    await (await app.init()).close();
  };

  test.each([
    ['useGlobalPipes', () => start(routeWith(Body(), Line), fallback())],
    [
      'APP_PIPE',
      () => start(routeWith(Body(), Line), undefined, [{ provide: APP_PIPE, useClass: Whitelist }]),
    ],
    ['@UsePipes', () => start(routeWith(Body(), Line, [new ValidationPipe({ transform: true })]))],
    ['a parameter, as a class', () => start(routeWith(Body(Whitelist), Line))],
  ])('in %s stops the application from starting', async (_, action) => {
    await expect(action()).rejects.toThrow(
      'Routes.take: @Body(): a ValidationPipe would rebuild the Morph class Line',
    );
  });

  test.each([
    ['changes nothing', () => start(routeWith(Body(ValidationPipe), Line), new ValidationPipe())],
    ['meets no Morph class', () => start(routeWith(Body(), Legacy, [fallback()]), fallback())],
    ['skips the parameter', () => start(routeWith(Body(new MorphPipe([Line])), Array), fallback())],
  ])('may stay where it %s', async (_, action) => {
    await expect(action()).resolves.toBeUndefined();
  });
});

describe.each(ADAPTERS)('the ways out, on %s', (adapter) => {
  @Controller()
  class Routes {
    @Post('line') line(@Body() line: Line) {
      return line;
    }
    @Post('legacy') legacy(@Body() legacy: Legacy) {
      return [legacy instanceof Legacy, legacy];
    }
    @Post('raw') raw(@Body(new MorphPipe(Object)) body: Shape) {
      return body;
    }
    @Post('untyped') untyped(@Body(wrap) body: Shape) {
      return body;
    }
    @Post('items') items(@Body(new ParseArrayPipe({ items: Legacy })) items: Legacy[]) {
      return items;
    }
    @Post('bytes') bytes(@Body() bytes: Buffer) {
      return bytes.length;
    }
  }
  const client = serve([Routes], { adapter, morph: { fallback: fallback() } });

  test('the fallback gets the classes that are not moved over, and only those', async () => {
    expect((await client.post('/legacy', { count: 1, other: 2 })).body).toEqual([true, { count: 1 }]);
    expect((await client.post('/legacy', { count: 'x' })).body.message).toEqual([
      'count must be an integer number',
    ]);
    expect((await client.post('/line', { quantity: '2' })).body).toEqual({ quantity: 2 });
    expect(refusal(await client.post('/line', {}))).toEqual(['quantity: required']);
  });

  test('with a fallback, a body of no class may be left to a pipe of its own', async () => {
    expect((await client.post('/untyped', { any: 1 })).body).toEqual({ judged: { any: 1 } });
  });

  describe('a fallback of another kind', () => {
    const other = serve([routeWith(Body(), Object)], { adapter, morph: { fallback: wrap } });

    test('judges a body of no class', async () => {
      await other.post('/', { any: 1 });
      expect(used).toHaveBeenLastCalledWith({ judged: { any: 1 } });
    });
  });

  test('ParseArrayPipe may check a list of such classes', async () => {
    expect((await client.post('/items', [{ count: 1 }])).body).toEqual([{ count: 1 }]);
    expect((await client.post('/items', [{ count: 'x' }])).status).toBe(400);
  });

  test('new MorphPipe(Object) counts a missing body as empty', async () => {
    expect((await client.post('/raw')).body).toEqual({});
  });

  test('JSON does not pass for a Buffer', async () => {
    expect(refusal(await client.post('/bytes', { length: 1e9 }))).toEqual([': invalid_type']);
  });

  describe.each([
    ['MorphModule', {}],
    ['useGlobalPipes', { morph: false as const, prepare: (app) => app.useGlobalPipes(new MorphPipe()) }],
  ])('by %s', (_, setup) => {
    const unchecked = serve([routeWith(Body(new MorphPipe(Object)), Object)], { adapter, ...setup });

    test('new MorphPipe(Object) takes a body as it came', async () => {
      await unchecked.post('/', { any: ['thing'] });
      expect(used).toHaveBeenLastCalledWith({ any: ['thing'] });
    });
  });
});
