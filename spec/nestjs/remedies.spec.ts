import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  ParseArrayPipe,
  Post,
  Scope,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, Reflector } from '@nestjs/core';
import * as mapped from '@nestjs/mapped-types';
import { Enforce, Field, HasOne, PartialType } from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { Exclude, Type } from 'class-transformer';
import { IsInt, Min, ValidateNested } from 'class-validator';
import { map } from 'rxjs';
import { NEST } from '../../lib/nestjs/internals/metadata';
import { withApp } from './support/one-off';
import type { Setup } from './support/server';

// Each test makes the mistake, reads the message, does what it says, and sends what must not get through.

@Enforce()
class Line {
  @Field('integer', { min: 1 }) count!: number;
}

class OldLine {
  @IsInt() @Min(1) count!: number;
}

/** A controller that echoes a body of this emitted type. */
function taking(type: unknown, ...pipes) {
  class Echo {
    echo(body) {
      return body;
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], Echo.prototype, 'echo');
  Body(...pipes)(Echo.prototype, 'echo', 0);
  Post()(Echo.prototype, 'echo', Object.getOwnPropertyDescriptor(Echo.prototype, 'echo')!);
  Controller()(Echo);
  return Echo;
}

const starting = (controller, setup: Setup = {}) => withApp([controller], setup, () => 'started');

async function expectChecked(controller, setup: Setup = {}, wrap = (line): unknown => line) {
  await withApp([controller], setup, async ({ send }) => {
    expect((await send('/', wrap({ count: 0 }))).status).toBe(400);
    expect((await send('/', wrap({ count: 1, admin: true }))).body).toEqual(wrap({ count: 1 }));
  });
}

const strictPipe = () => new ValidationPipe({ whitelist: true });

it('a class without Morph fields: declare them, or set the fallback with the options in use', async () => {
  await expect(starting(taking(OldLine))).rejects.toThrow(
    /Declare them with @Field, or set the option fallback.*the options that your own has/,
  );
  await expectChecked(taking(Line));
  await expectChecked(taking(OldLine), { morph: { fallback: strictPipe() } });
});

it('an erased list: name its class', async () => {
  await expect(starting(taking(Array))).rejects.toThrow(/new MorphPipe\(\[Line\]\).*new ParseArrayPipe/);
  await expectChecked(taking(Array, new MorphPipe([Line])), {}, (line) => [line]);
  await expectChecked(taking(Array, new ParseArrayPipe({ items: OldLine, whitelist: true })), {}, (line) => [
    line,
  ]);
});

it.each([Object, undefined])('the type %p: name a class', async (type) => {
  await expect(starting(taking(type))).rejects.toThrow('new MorphPipe(Class)');
  await expectChecked(taking(type, new MorphPipe(Line)));
});

it('a MorphPipe for a class without Morph fields: use a ValidationPipe in its place', async () => {
  await expect(starting(taking(OldLine, new MorphPipe(OldLine)))).rejects.toThrow('expectedType: OldLine');
  const pipe = new ValidationPipe({ expectedType: OldLine, whitelist: true });
  await expectChecked(taking(OldLine, pipe), { morph: { fallback: new ValidationPipe() } });
});

it("one of Nest's mapped types: import it from class-morph", async () => {
  Object.defineProperty(Object, 'getOwnPropertyNames', { writable: false });
  try {
    // Through two of them, and with the global fixed in place.
    const twice = mapped.PartialType(mapped.PickType(Line, ['count']));
    await expect(starting(taking(twice))).rejects.toThrow(/derived from Line.*from class-morph instead/);
  } finally {
    Object.defineProperty(Object, 'getOwnPropertyNames', { writable: true });
  }
  await expectChecked(taking(PartialType(Line)));
});

it('a Morph class inside a class of the fallback: move that over too', async () => {
  class OldOrder {
    @ValidateNested() @Type(() => Line) line!: Line;
  }
  class Order {
    @HasOne(() => Line) line!: Line;
  }
  await expect(starting(taking(OldOrder), { morph: { fallback: strictPipe() } })).rejects.toThrow(
    'Move OldOrder over too',
  );
  await expectChecked(taking(Order), {}, (line) => ({ line }));
});

describe('a ValidationPipe that gets a Morph class', () => {
  @Injectable({ scope: Scope.REQUEST })
  class ScopedPipe extends ValidationPipe {
    constructor() {
      super({ whitelist: true });
    }
  }
  const scopedLocally = taking(Line);
  UsePipes(ScopedPipe)(scopedLocally);

  it.each<[string, any, Setup]>([
    ['global', taking(Line), { prepare: (app) => app.useGlobalPipes(strictPipe()) }],
    ['request-scoped', taking(Line), { providers: [{ provide: APP_PIPE, useClass: ScopedPipe }] }],
    [
      'from a request-scoped factory',
      taking(Line),
      { providers: [{ provide: APP_PIPE, scope: Scope.REQUEST, useFactory: strictPipe }] },
    ],
    ['request-scoped on a controller', scopedLocally, {}],
  ])('is refused when it is %s', async (_, controller, setup) => {
    await expect(starting(controller, setup)).rejects.toThrow('Remove the pipe, or make it the fallback');
  });

  it('can be removed only if no other class needs it, and checks those as the fallback', async () => {
    await expectChecked(taking(Line));
    await expect(starting(taking(OldLine))).rejects.toThrow('would go unchecked');
    await expectChecked(taking(OldLine), { morph: { fallback: strictPipe() } });
  });
});

describe('a global ClassSerializerInterceptor around an interceptor that copies', () => {
  class OldUser {
    name = 'Ada';
    @Exclude() password = 'secret';
  }
  class User {
    @Field('string') name = 'Ada';
    @Field('string', { writeOnly: true }) password = 'secret';
  }
  @Controller('old')
  class OldUsers {
    @Get() get(): OldUser {
      return new OldUser();
    }
  }
  @Controller('new')
  class Users {
    @Get() get(): User {
      return new User();
    }
  }
  const copying = { intercept: (_, next) => next.handle().pipe(map((body: object) => ({ ...body }))) };
  const interceptors = [copying, new ClassSerializerInterceptor(new Reflector())];
  const inMain: Setup = { prepare: (app) => app.useGlobalInterceptors(...interceptors) };

  it('stays where it is while no class is moved', async () => {
    expect((await withApp([OldUsers], inMain, ({ send }) => send('/old'))).body).toEqual({ name: 'Ada' });
  });

  it('is moved together with the other, and both kinds of class stay hidden', async () => {
    await expect(withApp([OldUsers, Users], inMain, () => 'started')).rejects.toThrow(
      'together with all other global interceptors',
    );
    const providers = interceptors.map((useValue) => ({ provide: APP_INTERCEPTOR, useValue }));
    await withApp([OldUsers, Users], { providers }, async ({ send }) => {
      expect([(await send('/old')).body, (await send('/new')).body]).toEqual([
        { name: 'Ada' },
        { name: 'Ada' },
      ]);
    });
  });
});

it.each(['parameters', 'interceptors', 'view'] as const)(
  'does not start if Nest keeps its %s under another key',
  async (name) => {
    const replaced = jest.replaceProperty(NEST as Record<string, string>, name, 'moved');
    try {
      await expect(starting(taking(Line))).rejects.toThrow('elsewhere than class-morph expects');
    } finally {
      replaced.restore();
    }
  },
);
