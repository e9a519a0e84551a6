// What Nest itself reads from a route or from a handler's answer.
import { Body, Controller, Get, Param, Post, Redirect, Sse } from '@nestjs/common';
import { Enforce, Field } from 'class-morph';
import { Serialize } from 'class-morph/nestjs';
import { of } from 'rxjs';
import { ADAPTERS, createApp, serve } from './support/server';
import { documentOf } from './support/swagger';

@Enforce()
class Ids {
  @Field('integer') userId!: number;
  @Field('integer') postId!: number;
}

class User {
  @Field('string') fullName = 'Ada';
  @Field('string', { writeOnly: true }) hash = 'secret';
}

class Notice {
  readonly type = 'user';
  #user = new User();
  get data() {
    return this.#user;
  }
}

@Controller('users/:userId')
class Posts {
  @Get(':post_id') get(@Param() ids: Ids) {
    return [ids.userId, ids.postId];
  }
  @Post('manager') manager(@Body('id') id: number) {
    return { id };
  }
}

@Controller()
class Answers {
  @Sse('global') global() {
    return of(new MessageEvent('user', { data: new User() }));
  }
  @Sse('private') private() {
    return of(new Notice());
  }
  @Sse('row') @Serialize(User) row() {
    return of(new MessageEvent('user', { data: { ...new User() } }));
  }
  @Get('old') @Serialize(User) @Redirect() old() {
    return { url: '/new', statusCode: 301 };
  }
}

const morph = { naming: 'snake_case', unknownKeys: 'error' } as const;

describe.each(ADAPTERS)('on %s', (adapter) => {
  const client = serve([Posts], { adapter, morph });

  it('a path fills a field by its property or by its input name', async () => {
    expect((await client.get('/users/3/4')).body).toEqual([3, 4]);
  });

  it('a null for one key of a body stays null', async () => {
    expect((await client.post('/users/3/manager', { id: null })).body).toEqual({ id: null });
    expect((await client.post('/users/3/manager', {})).body).toEqual({});
  });

  async function answerOf(path: string) {
    const app = await createApp([Answers], { adapter, morph });
    try {
      await app.listen(0, '127.0.0.1');
      const response = await fetch((await app.getUrl()) + path, { redirect: 'manual' });
      return {
        status: response.status,
        location: response.headers.get('location'),
        text: await response.text(),
      };
    } finally {
      await app.close();
    }
  }

  it.each(['/global', '/private', '/row'])(
    'the event of %s has its data behind a getter, and is dumped',
    async (path) => {
      const { text } = await answerOf(path);
      expect(text.split('\n')).toEqual(expect.arrayContaining(['event: user', 'data: {"full_name":"Ada"}']));
    },
  );

  it('@Serialize leaves a redirect alone', async () => {
    expect(await answerOf('/old')).toMatchObject({ status: 301, location: '/new' });
  });
});

it('Swagger names the parameters of a path as the route does', async () => {
  const { parameters } = (await documentOf([Posts], { morph })).paths['/users/{userId}/{post_id}'].get;
  expect(parameters.map(({ name }: any) => name)).toEqual(['userId', 'post_id']);
});
