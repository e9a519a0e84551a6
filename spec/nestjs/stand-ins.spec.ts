import {
  ConflictException,
  Controller,
  Get,
  Injectable,
  Res,
  Scope,
  UseFilters,
  UseInterceptors,
  ClassSerializerInterceptor,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { Field, HasMany, ListOf, Morph } from 'class-morph';
import { Serialize } from 'class-morph/nestjs';
import { map } from 'rxjs';
import { withApp } from './support/one-off';
import { ADAPTERS, type Setup } from './support/server';

class Post {
  @Field('string') title: any = 'First';
  draft = 'secret';
}

class User {
  readonly #nickname = 'ada';
  @Field('string') fullName = 'Ada';
  @Field('string', { writeOnly: true }) password = 'secret';
  @Field('string', { groups: ['admin'] }) email = 'secret@example.com';
  @ListOf('string') tags = ['a'];
  @HasMany(() => Post) posts = [new Post(), Object.assign(new Post(), { title: 'Second' })];
  @Field('boolean') get hasPassword() {
    return this.password.length > 0;
  }
  greet() {
    return `Hello, ${this.#nickname}`;
  }
}

const STORED = { fullName: 'Ada', tags: ['a'], posts: [{ title: 'First' }, { title: 'Second' }] };
const VISIBLE = {
  fullName: 'Ada',
  tags: ['a'],
  posts: [{ title: 'First' }, { title: 'Second' }],
  hasPassword: true,
};

/** The answer of a handler whose result passes through `change`. */
function answer(result: () => unknown, change: (body: any) => unknown, setup: Setup = {}) {
  @Controller()
  class Users {
    @Get()
    @UseInterceptors({ intercept: (_, next) => next.handle().pipe(map(change)) })
    get() {
      return result();
    }
  }
  return withApp([Users], setup, ({ send }) => send('/'));
}

describe('an interceptor inside the module', () => {
  it.each([
    ['spreads', (body) => ({ ...body })],
    ['clones', (body) => structuredClone(body)],
    ['turns into JSON', (body) => JSON.parse(JSON.stringify(body))],
  ])('has no hidden value in what it %s', async (_, change) => {
    expect((await answer(() => new User(), change)).body).toEqual(STORED);
    const { body } = await answer(
      () => ({ items: [new User()] }),
      (page) => page.items.map(change),
    );
    expect(body).toEqual([STORED]);
  });

  it('sees the classes, the properties and the methods', async () => {
    const look = (user) => [
      user instanceof User,
      user.posts[0] instanceof Post,
      user.fullName,
      user.greet(),
      user.password,
    ];
    expect((await answer(() => new User(), look, { morph: { naming: 'snake_case' } })).body).toEqual([
      true,
      true,
      'Ada',
      'Hello, ada',
      null,
    ]);
  });

  it('has its changes dumped, by the names and getters of the class', async () => {
    const change = (user) => {
      user.fullName = 'Bo';
      user.posts.reverse()[0].title = 'Changed';
      user.tags.push('b');
      return { data: user };
    };
    expect((await answer(() => new User(), change, { morph: { naming: 'snake_case' } })).body.data).toEqual({
      full_name: 'Bo',
      tags: ['a', 'b'],
      posts: [{ title: 'Changed' }, { title: 'First' }],
      has_password: true,
    });
  });

  it('can still dump with groups of its own', async () => {
    const { body } = await answer(
      () => [new User()],
      (users) => Morph.dump(users, { groups: ['admin'] }),
    );
    expect(body).toEqual([{ ...VISIBLE, email: 'secret@example.com' }]);
  });

  it('leaves the instance that the handler keeps whole', async () => {
    const user = new User();
    await answer(
      () => user,
      (body) => body,
    );
    expect(user).toEqual(new User());
  });

  it('cannot copy an object out of a scalar field', async () => {
    const post = Object.assign(new Post(), { title: { hash: 'secret' } });
    expect(
      (
        await answer(
          () => post,
          (body) => ({ ...body }),
        )
      ).status,
    ).toBe(500);
  });

  it('gets the items of a set, a promise and a generator hidden too', async () => {
    const result = () => ({
      set: new Set([new User()]),
      promise: Promise.resolve(new User()),
      generator: (function* () {
        yield new User();
      })(),
    });
    const gather = async ({ set, promise, generator }) =>
      structuredClone([...set, await promise, ...generator]);
    expect((await answer(result, gather)).body).toEqual([STORED, STORED, STORED]);
  });
});

describe('an envelope', () => {
  it('cannot copy a hidden value in its toJSON', async () => {
    class Flat {
      constructor(private readonly user: User) {}
      toJSON() {
        return { ...this.user };
      }
    }
    @Controller()
    class Users {
      @Get() get() {
        return new Flat(new User());
      }
    }
    expect((await withApp([Users], {}, ({ send }) => send('/'))).body).toEqual(STORED);
  });

  it('gives stand-ins from its private state', async () => {
    class Page {
      readonly #items = [new User()];
      get items() {
        return this.#items;
      }
    }
    expect(
      (
        await answer(
          () => new Page(),
          (page) => structuredClone(page.items),
        )
      ).body,
    ).toEqual([STORED]);
  });

  it('keeps its getters, symbols and the properties of its lists', async () => {
    const mark = Symbol();
    const result = () => ({
      page: 1,
      items: Object.assign([new User()], { total: 7 }),
      [mark]: 'kept',
      get next() {
        return this.page + 1;
      },
    });
    const look = (body) => [Object.assign(body, { page: 2 }).next, body.items.total, body[mark]];
    expect((await answer(result, look)).body).toEqual([3, 7, 'kept']);
  });
});

it("gives a filter the stand-ins of an error's instances", async () => {
  class Taken extends Error {
    user = new User();
  }
  @Controller()
  @UseFilters({
    catch: (error: Taken, host) =>
      host
        .switchToHttp()
        .getResponse()
        .send({ ...error.user }),
  })
  class Users {
    @Get() get() {
      throw new Taken();
    }
  }
  expect((await withApp([Users], {}, ({ send }) => send('/'))).body).toEqual(STORED);
});

describe('async values', () => {
  let asked = 0;
  class Photo {
    @Field('string', { serialize: async (key) => `signed/${key}` }) url = 'a.png';
    @Field('integer', { compute: async () => ++asked }) likes!: number;
  }
  beforeEach(() => (asked = 0));

  it('are awaited, and computed once although an interceptor looks', async () => {
    const { body } = await answer(
      () => new Photo(),
      (photo) => ({ photo, seen: photo.likes }),
    );
    expect(body).toEqual({ photo: { url: 'signed/a.png', likes: 1 }, seen: 1 });
  });

  it('are awaited under @Serialize and in an exception', async () => {
    @Controller()
    class Photos {
      @Get('rows') @Serialize([Photo]) rows() {
        return [{ url: 'b.png' }];
      }
      @Get('conflict') conflict() {
        throw new ConflictException({ existing: new Photo() });
      }
    }
    await withApp([Photos], {}, async ({ send }) => {
      expect((await send('/rows')).body).toEqual([{ url: 'signed/b.png', likes: 1 }]);
      expect(await send('/conflict')).toEqual({
        status: 409,
        body: { existing: { url: 'signed/a.png', likes: 2 } },
      });
    });
  });
});

it.each(ADAPTERS)('hides what a handler sends through @Res() on %s', async (adapter) => {
  @Controller()
  class Users {
    @Get() get(@Res() response: any) {
      response.send({ user: new User() });
    }
  }
  expect((await withApp([Users], { adapter }, ({ send }) => send('/'))).body).toEqual({ user: STORED });
});

it('dumps before a request-scoped ClassSerializerInterceptor', async () => {
  @Injectable({ scope: Scope.REQUEST })
  class Scoped extends ClassSerializerInterceptor {}
  const setup: Setup = {
    morph: { naming: 'snake_case' },
    providers: [{ provide: APP_INTERCEPTOR, useClass: Scoped }],
  };
  const { body } = await answer(
    () => new User(),
    (user) => user,
    setup,
  );
  expect(Object.keys(body)).toEqual(['full_name', 'tags', 'posts', 'has_password']);
});
