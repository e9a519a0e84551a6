import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import {
  Body,
  Controller,
  createParamDecorator,
  Get,
  Headers,
  Param,
  Post,
  Query,
  RawBody,
  Redirect,
  Res,
  Sse,
  StreamableFile,
  UploadedFile,
  UseInterceptors,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { Enforce, Field } from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import { of } from 'rxjs';
import { ADAPTERS, refusal, serve } from './support/server';

class User {
  @Enforce() @Field('string') name!: string;
  @Field('string', { writeOnly: true }) password?: string;
}
class Session {
  id = 7;
}

const half = Object.assign(new User(), { password: 'secret' });
const Given = createParamDecorator((value: () => unknown) => value());
const lookUp = { transform: (name: string) => Object.assign(new User(), { name }) };
const openSession = { transform: () => new Session() };

@Controller()
class Routes {
  @Get('custom') custom(
    @Given(() => half) user: User,
    @Given(() => new Session()) session: Session,
    @Given(() => 'abc') count: number,
    @Given(() => [1]) list: number[],
    @Headers('x-note') note: string,
  ) {
    return [user === half, session.id, count, list, note];
  }
  @Get('custom-cast') customCast(@Given(() => ({}), new MorphPipe(User)) user: User) {
    return user;
  }
  @Get('users/:name') byName(
    @Param('name', lookUp) user: User,
    @Query('session', openSession) session: Session,
  ) {
    return [user, session.id];
  }
  @Post('raw') raw(@RawBody() bytes: Buffer, @RawBody() maybe: Buffer | undefined) {
    return [bytes.toString(), maybe?.length];
  }
  @Get('file') @Serialize(User) file() {
    return new StreamableFile(Buffer.from('a file'));
  }
  @Get('stream') stream() {
    return new StreamableFile(Readable.from(['a ', 'stream']));
  }
  @Get('text') @Serialize(User) text() {
    return 'plain text';
  }
  @Get('nothing') @Serialize(User) nothing() {}
  @Get('manual') manual(@Res() response) {
    return response.send('by hand');
  }
  @Get('redirect') @Redirect() redirect() {
    return { url: '/text', statusCode: 302 };
  }
  @Sse('events') events() {
    return of({ data: Object.assign(new User(), { name: 'Ada', password: 'secret' }) });
  }
  @Sse('rows') @Serialize(User) rows() {
    return of({ id: 'first', data: { name: 'Ada', password: 'secret' } });
  }
}

describe.each(ADAPTERS)('on %s, even with strict: true', (adapter) => {
  const client = serve([Routes], { adapter, morph: { strict: true } });

  test('custom parameter decorators and headers pass as they are', async () => {
    expect((await client.fetch('/custom', { headers: { 'x-note': 'hi' } })).body).toEqual([
      true,
      7,
      'abc',
      [1],
      'hi',
    ]);
  });

  test('a custom parameter is cast when its own pipe names a class', async () => {
    expect(refusal(await client.get('/custom-cast'))).toEqual(['name: required']);
  });

  test('a later pipe may turn a parameter into an entity', async () => {
    expect((await client.get('/users/Ada?session=1')).body).toEqual([{ name: 'Ada' }, 7]);
  });

  test('the raw body stays bytes', async () => {
    expect((await client.post('/raw', { a: 1 })).body).toEqual(['{"a":1}', 7]);
  });

  test.each([
    ['/file', 'a file'],
    ['/stream', 'a stream'],
    ['/text', 'plain text'],
    ['/nothing', ''],
    ['/manual', 'by hand'],
    ['/redirect', 'plain text'],
  ])('%s is sent as it is', async (path, body) => {
    expect(await client.get(path)).toEqual({ status: 200, body });
    expect(client.errors()).toBe('');
  });

  test('server-sent events keep their frame, and their data is dumped', async () => {
    expect((await client.get('/events')).body).toContain('data: {"name":"Ada"}\n');
    expect((await client.get('/rows')).body).toContain('id: first\ndata: {"name":"Ada"}\n');
  });
});

describe('an upload on Express', () => {
  @Controller()
  class Uploads {
    @Post() @UseInterceptors(FileInterceptor('photo')) upload(
      @UploadedFile() file: { buffer: Buffer },
      @Body() user: User,
    ) {
      return [file.buffer.toString(), user instanceof User];
    }
  }
  const client = serve([Uploads]);

  test('passes the file, and casts the fields beside it', async () => {
    const body = new FormData();
    body.set('photo', new Blob(['pixels']), 'photo.png');
    expect(refusal(await client.fetch('/', { method: 'POST', body }))).toEqual(['name: required']);
    body.set('name', 'Ada');
    expect((await client.fetch('/', { method: 'POST', body })).body).toEqual(['pixels', true]);
  });
});

describe('bytes and streams on Fastify', () => {
  @Controller()
  class Streams {
    @Post() count(@Body() stream: Readable) {
      return text(stream);
    }
    @Get('buffer') buffer() {
      return Buffer.from('bytes');
    }
    @Get('readable') readable() {
      return Readable.from(['a ', 'stream']);
    }
  }
  const client = serve([Streams], {
    adapter: 'Fastify',
    morph: { strict: true },
    prepare: (app) =>
      app
        .getHttpAdapter()
        .getInstance()
        .addContentTypeParser('text/csv', (_, stream, done) => done(null, stream)),
  });

  test('pass in both directions', async () => {
    const request = { method: 'POST', body: 'a,b', headers: { 'content-type': 'text/csv' } };
    expect((await client.fetch('/', request)).body).toBe('a,b');
    expect((await client.get('/buffer')).body).toBe('bytes');
    expect((await client.get('/readable')).body).toBe('a stream');
  });
});

test('a custom decorator may give an instance that an earlier request cast', async () => {
  const pipe = new MorphPipe();
  const user = await pipe.transform({ name: 'Ada', admin: true }, { type: 'body', metatype: User });
  expect(await pipe.transform(user, { type: 'custom', metatype: User, data: Symbol() as never })).toBe(user);
});
