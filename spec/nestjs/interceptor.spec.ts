import {
  type CallHandler,
  ClassSerializerInterceptor,
  ConflictException,
  Controller,
  Get,
  UseInterceptors,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { Field, HasMany, Schema } from 'class-morph';
import { MorphInterceptor, type MorphInterceptorOptions, Serialize } from 'class-morph/nestjs';
import { Exclude } from 'class-transformer';
import { lastValueFrom, map, of, throwError } from 'rxjs';
import { ADAPTERS, createApp, serve } from './support/server';

class User {
  @Field('string') firstName?: string;
  @Field('string', { writeOnly: true }) password?: string;
  @Field('string', { groups: ['admin'] }) email?: string;
  @Field('bigint') serial?: bigint;
  @HasMany(() => User, { optional: true }) friends?: User[];
  hash = 'undeclared';
}

@Schema({ naming: 'kebab-case' })
class Summary {
  @Field('string') firstName?: string;
}

class Page {
  constructor(readonly items: unknown[]) {}
}

class Wrapped {
  #content: unknown;
  constructor(content: unknown) {
    this.#content = content;
  }
  toJSON() {
    return { content: this.#content };
  }
}

const ROW = { firstName: 'Ada', password: 'secret', email: 'ada@example.com', hash: 'x' };
const ada = () => Object.assign(new User(), ROW);
const SENT = { first_name: 'Ada' };

let returned: unknown;

const envelope = { intercept: (_, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))) };

@Controller()
class Routes {
  @Get() any() {
    return returned;
  }
  @Get('thrown') thrown() {
    throw new ConflictException(returned);
  }
  @Get('late') async late() {
    return of(ada());
  }
  @Get('admin') @UseInterceptors(new MorphInterceptor({ groups: ['admin'] })) admin() {
    return ada();
  }
  @Get('row') @Serialize(User) row() {
    return returned;
  }
  @Get('row-admin') @Serialize(User, { groups: ['admin'], except: ['firstName'] }) rowAdmin() {
    return ROW;
  }
}

@Controller('summaries')
@Serialize(Summary)
@UseInterceptors(envelope)
class Summaries {
  @Get() inherited() {
    return ada();
  }
  @Get('own') @Serialize(User) own() {
    return ada();
  }
}

describe.each(ADAPTERS)('responses on %s', (adapter) => {
  const client = serve([Routes, Summaries], { adapter, morph: { naming: 'snake_case' } });
  const strict = serve([Routes], { adapter, morph: { strict: true } });
  const bare = serve([Routes], { adapter, morph: false });
  const sent = async (value: unknown, path = '/', server = client) => {
    returned = value;
    return (await server.get(path)).body;
  };

  describe('MorphInterceptor', () => {
    test('dumps an instance, without write-only, grouped and undeclared properties', async () => {
      expect(await sent(Object.assign(ada(), { serial: 5n }))).toEqual({ ...SENT, serial: '5' });
      expect((await client.get('/late')).body).toEqual(SENT);
    });

    test.each<[string, unknown, unknown]>([
      ['a list', [ada(), null, [ada()]], [SENT, null, [SENT]]],
      ['an envelope', { page: { items: [ada()] }, total: 1 }, { page: { items: [SENT] }, total: 1 }],
      ['an object without a prototype', Object.assign(Object.create(null), { user: ada() }), { user: SENT }],
      ['an instance of an undeclared class', new Page([ada()]), { items: [SENT] }],
      ['the result of toJSON', new Wrapped(ada()), { content: SENT }],
      ['an envelope 300 levels deep', nest(ada(), 300), nest(SENT, 300)],
    ])('finds instances in %s', async (_, value, expected) => {
      expect(await sent(value)).toEqual(expected);
    });

    test('writes an instance each time that it appears, and leaves the returned value unchanged', async () => {
      const shared = { user: ada() };
      expect(await sent([shared, shared])).toEqual([{ user: SENT }, { user: SENT }]);
      expect(shared.user).toStrictEqual(ada());
    });

    test('drops a reference back, in an envelope and between instances', async () => {
      const [user, friend] = [ada(), ada()];
      [user.friends, friend.friends] = [[friend], [user]];
      const loop: any = { user, list: [] };
      loop.list.push({ loop, at: 1 });
      expect(await sent(loop)).toEqual({
        user: { ...SENT, friends: [{ ...SENT, friends: [] }] },
        list: [{ at: 1 }],
      });
    });

    test('passes other objects as they are, so a spread instance has no protection', async () => {
      expect(await sent({ ...ada() })).toEqual(ROW);
      expect(await sent({ at: new Date(0), page: new Page([1]) })).toEqual({
        at: '1970-01-01T00:00:00.000Z',
        page: { items: [1] },
      });
    });

    test('strict refuses an instance of an undeclared class, at any depth', async () => {
      expect(await sent({ pages: [new Page([])] }, '/', strict)).toMatchObject({ statusCode: 500 });
      expect(strict.errors()).toContain('an instance of Page, which has no Morph fields');
      expect(await sent({ at: new Date(0), users: [ada()] }, '/', strict)).toMatchObject({
        users: [{ firstName: 'Ada' }],
      });
      expect(await sent(Object.assign(new Page([]), ROW), '/row', strict)).toEqual({ firstName: 'Ada' });
    });

    test('dumps the instances in the body of an exception, which strict does not turn into a 500', async () => {
      expect(await sent({ existing: ada() }, '/thrown')).toEqual({ existing: SENT });
      expect(await sent(ada(), '/thrown')).toEqual(SENT);
      expect(await sent(new Page([ada()]), '/thrown', strict)).toEqual({ items: [{ firstName: 'Ada' }] });
    });

    test("a route's interceptor starts from the global one's options", async () => {
      expect((await client.get('/admin')).body).toEqual({ ...SENT, email: ROW.email });
    });
  });

  describe('@Serialize', () => {
    test("writes rows and lists of them through the class, with the module's options", async () => {
      expect(await sent(ROW, '/row')).toEqual(SENT);
      expect(await sent([ROW, null, [ROW]], '/row')).toEqual([SENT, null, [SENT]]);
    });

    test('refuses an envelope that it would send empty, but not a row without the optional fields', async () => {
      for (const envelope of [{ items: [ROW], total: 1 }, { data: ada() }]) {
        expect(await sent(envelope, '/row')).toMatchObject({ statusCode: 500 });
        expect(client.errors()).toContain('the response has no field of User');
      }
      expect(await sent({ hash: 'x', tags: ['a'] }, '/row')).toEqual({});
    });

    test('takes the options of dump', async () => {
      expect((await client.get('/row-admin')).body).toEqual({ email: ROW.email });
    });

    test("on a controller it serves each method that has none, inside other interceptors' envelopes", async () => {
      expect((await client.get('/summaries')).body).toEqual({ data: { 'first-name': 'Ada' } });
      expect((await client.get('/summaries/own')).body).toEqual({ data: SENT });
    });

    test('works without the module', async () => {
      expect(await sent(ROW, '/row', bare)).toEqual({ firstName: 'Ada' });
    });
  });
});

describe('beside ClassSerializerInterceptor', () => {
  class LegacyTeam {
    @Exclude() token = 'secret';
    lead = ada();
  }
  const client = serve([Routes], {
    providers: [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }],
  });

  test('each hides the secrets of its own classes, if that one is in the root module', async () => {
    returned = new LegacyTeam();
    expect((await client.get('/')).body).toEqual({ lead: { firstName: 'Ada' } });
  });

  describe('on a controller or a method', () => {
    @Controller('whole')
    @UseInterceptors(ClassSerializerInterceptor)
    class Whole {
      @Get() async team() {
        return new LegacyTeam();
      }
    }
    @Controller('part')
    class Part {
      @Get() @UseInterceptors(new ClassSerializerInterceptor(new Reflector())) user() {
        return ada();
      }
      @Get('row') @Serialize(User) @UseInterceptors(ClassSerializerInterceptor) row() {
        return ada();
      }
    }
    const local = serve([Whole, Part], { morph: { naming: 'snake_case', strict: true } });

    test('each hides the secrets of its own classes', async () => {
      expect((await local.get('/whole')).body).toEqual({ lead: SENT });
      expect((await local.get('/part')).body).toEqual(SENT);
      expect((await local.get('/part/row')).body).toEqual(SENT);
    });
  });

  test('the application does not start if that one would flatten instances first', async () => {
    const app = await createApp([Routes]);
    app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
    await expect(app.init()).rejects.toThrow('as an APP_INTERCEPTOR of the root module');
  });
});

function nest(value: unknown, levels: number): unknown {
  return levels === 0 ? value : { inner: nest(value, levels - 1) };
}

function intercepted(value: unknown, type: string, options?: MorphInterceptorOptions) {
  const context = { getType: () => type, getClass: () => Routes, getHandler: () => Routes.prototype.any };
  return lastValueFrom(new MorphInterceptor(options).intercept(context, { handle: () => of(value) }));
}

test('a response without instances is not even copied', async () => {
  const response = { list: [new Page([NaN]), new Wrapped(1)], map: new Map() };
  expect(await intercepted(response, 'http')).toBe(response);
});

test('a message reply is dumped, and a GraphQL result is left to its resolvers', async () => {
  const user = ada();
  expect(await intercepted(user, 'rpc', { naming: 'snake_case' })).toEqual(SENT);
  expect(await intercepted(user, 'graphql')).toBe(user);
});

test("the payload of a gateway's or a microservice's exception is dumped", async () => {
  const thrown = Object.assign(new Error(), { error: { existing: ada() }, getError: () => thrown.error });
  const context = { getType: () => 'rpc', getClass: () => Routes, getHandler: () => Routes.prototype.any };
  const reply = new MorphInterceptor().intercept(context, { handle: () => throwError(() => thrown) });
  await expect(lastValueFrom(reply)).rejects.toBe(thrown);
  expect(thrown.getError()).toEqual({ existing: { firstName: 'Ada' } });
});

test('envelopes that all refer to each other end in an error', async () => {
  const nodes: any[] = Array.from({ length: 12 }, () => ({}));
  for (const node of nodes) node.others = nodes.filter((other) => other !== node);
  await expect(intercepted(nodes, 'http')).rejects.toThrow('repeats the same objects too often');
}, 60_000);
