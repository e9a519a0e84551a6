import { Body, Controller, Post, UseInterceptors } from '@nestjs/common';
import { AnyFilesInterceptor, FileInterceptor, NoFilesInterceptor } from '@nestjs/platform-express';
import {
  Aggregate,
  asForm,
  Field,
  HasMany,
  HasOne,
  ListOf,
  Morph,
  PartialType,
  recordOf,
  Schema,
} from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { mergePatch } from 'class-morph/patch';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ADAPTERS, refusal, serve } from './support/server';

class Address {
  @Field('string') city = 'Old';
}
class Line {
  @Field('integer') id?: number;
  @Field('integer') count?: number;
  @Field('boolean', { checkbox: true }) wrapped?: boolean;
}
class Profile {
  @Field('string') note?: string;
  @Field('boolean', { checkbox: true }) news = true;
  @ListOf('string') tags = ['x'];
  @Field('json') extra?: unknown;
  @HasOne(() => Address) address = new Address();
  @HasMany(() => Line) lines: Line[] = [];
}
class ProfilePatch extends PartialType(Profile) {}

@Schema({ compat: 'class-validator' })
class Moved {
  @Field('string') note?: string;
}

@Controller()
class Routes {
  @Post('patch') patch(@Body() patch: ProfilePatch) {
    return Morph.update(new Profile(), patch);
  }
  @Post('moved') moved(@Body() moved: Moved) {
    return moved;
  }
  @Post('merge') merge(@Body(new MorphPipe(Object)) body: unknown) {
    return mergePatch(new Address(), body).apply();
  }
  @Post('raw') raw(@Body(new MorphPipe(Object)) body: object) {
    return Morph.update(new Profile(), asForm(body));
  }
  @Post('text') text(@Body('note') note: string) {
    return { note };
  }
}

@Controller()
class Uploads {
  @Post('patch') @UseInterceptors(NoFilesInterceptor()) patch(@Body() patch: ProfilePatch) {
    return Morph.update(new Profile(), patch);
  }
}

const FORMS = [
  'note=hi',
  'address.city=New',
  'address[city]=New',
  'news=0&news=1',
  'tags=',
  'tags=a&tags=b',
  'tags[]=a',
  'lines[700][id]=&lines[700][count]=2',
  'lines[0][count]=1&lines[0][wrapped]=0&lines[0][wrapped]=1',
  'extra[a][]=1&extra[a][]=2',
  'lines[0][id]=&lines[0][count]=2&lines[1][count]=3',
];

const UNINDEXED = 'lines[][id]=1&lines[][count]=7&lines[][id]=2&lines[][count]=8';

const direct = (text: string) => Morph.dump(Morph.update(new Profile(), new URLSearchParams(text)));

describe.each(ADAPTERS)('a urlencoded body on %s', (adapter) => {
  const client = serve([Routes], { adapter });
  const post = (path: string, text: string) =>
    client.fetch(path, { method: 'POST', body: new URLSearchParams(text) });

  it.each(FORMS)('%s is read as the form itself is', async (text) =>
    expect(await post('/patch', text)).toEqual({ status: 201, body: direct(text) }),
  );

  it.each([UNINDEXED, 'lines[][id]=1&lines[][count]=7&lines[][count]=8'])(
    'refuses %s, which the parser has mixed up',
    async (text) =>
      expect(refusal(await post('/patch', text))).toEqual([expect.stringMatching(/^lines.*: invalid_type/)]),
  );

  it.each(['lines[0][count]=2', 'lines.0.count=2&address[city]=New'])(
    '%s is read by asForm in a handler',
    async (text) => expect(await post('/raw', text)).toEqual({ status: 201, body: direct(text) }),
  );

  it('leaves a checkbox alone in JSON', async () =>
    expect((await client.post('/patch', { note: 'hi' })).body.news).toBe(true));

  it('still refuses a repeated key for a moved class', async () =>
    expect(refusal(await post('/moved', 'note=a&note=b'))).toEqual(['note: invalid_type']));
});

describe('what Express has nested in a urlencoded body', () => {
  class Nested {
    @ListOf('string') words!: string[];
    @ListOf('integer') sizes!: number[];
    @ListOf('json') items!: unknown[];
    @Field(recordOf(() => Line)) byId?: Record<string, Line>;
    @Field('integer') weight?: number;
    @Field('boolean', { checkbox: true }) isUrgent = true;
    @HasMany(() => Line, { link: (ids: number[]) => ids.map((id) => Morph.cast(Line, { id })) })
    linked!: Line[];
    @Aggregate({ day: Field('date'), slots: ListOf('string') }, ({ day }) => day) when?: string;
    @Field('string', { from: ['meta', 'tag'] }) tag?: string;
  }
  @Controller()
  class Echo {
    @Post() echo(@Body() nested: Nested) {
      return nested;
    }
  }
  const client = serve([Echo]);
  const post = (text: string) => client.fetch('/', { method: 'POST', body: new URLSearchParams(text) });

  it.each([
    ['words[0]=&words[1]=y', { words: ['', 'y'] }],
    ['items[name]=x&items[size]=2', { items: [{ name: 'x', size: '2' }] }],
    ['byId[a][count]=1', { byId: { a: { count: 1 } } }],
    ['meta[tag]=x', { meta: { tag: 'x' } }],
    ['linked=1&linked=2', { linked: [{ id: 1 }, { id: 2 }] }],
    ['linked=&linked=2', { linked: [{ id: 2 }] }],
    ['sizes=&sizes=2', { sizes: [2] }],
    ['day=&slots=', {}],
    ['weight=1&weight.unit=kg', { weight: 1 }],
  ])('%s keeps its values, beside a checkbox', async (text, body) =>
    expect((await post(text)).body).toMatchObject({ ...body, isUrgent: false }),
  );

  it.each([
    ['byId[3][count]=1&byId[17][count]=2', 'byId: invalid_type'],
    ['words[a]=1&words[b]=2', 'words.0: invalid_type'],
  ])('%s is refused, since its keys would be lost', async (text, issue) =>
    expect(refusal(await post(text))).toEqual([issue]),
  );
});

describe('a multipart body', () => {
  const client = serve([Uploads]);

  function post(text: string) {
    const body = new FormData();
    new URLSearchParams(text).forEach((value, key) => body.append(key, value));
    return client.fetch('/patch', { method: 'POST', body });
  }

  it.each(FORMS)('%s is read as the form itself is', async (text) =>
    expect(await post(text)).toEqual({ status: 201, body: direct(text) }),
  );

  it('refuses children without indexes, which the parser has mixed up', async () =>
    expect(refusal(await post(UNINDEXED))).toEqual(['lines.0: invalid_type']));
});

describe("an upload for a 'file' field", () => {
  const dest = mkdtempSync(join(tmpdir(), 'uploads-'));
  afterAll(() => rmSync(dest, { recursive: true }));

  class Album {
    @Field('file', { maxBytes: 3, mimeTypes: ['image/*'] }) cover?: File;
    @ListOf('file') photos!: File[];
    @HasOne(() => Address) takenAt?: Address;
  }
  @Schema({ unknownKeys: 'error' })
  class Titled {
    @Field('string') title?: string;
  }
  @Controller()
  class Albums {
    @Post('album') @UseInterceptors(AnyFilesInterceptor()) async album(@Body() { cover, photos }: Album) {
      return { cover: await cover?.text(), photos: photos.map(({ name }) => name) };
    }
    @Post('disk') @UseInterceptors(FileInterceptor('cover', { dest })) disk(@Body() album: Album) {
      return album;
    }
    @Post('titled') @UseInterceptors(FileInterceptor('cover')) titled(@Body() titled: Titled) {
      return titled;
    }
  }
  const client = serve([Albums]);

  function post(path: string, ...files: [key: string, name: string, text: string, type?: string][]) {
    const body = new FormData();
    for (const [key, name, text, type = 'image/png'] of files)
      body.append(key, new File([text], name, { type }));
    return client.fetch(path, { method: 'POST', body });
  }

  it('arrives in the field', async () => {
    const { body } = await post(
      '/album',
      ['cover', 'c.png', 'abc'],
      ['photos', '1.png', 'x'],
      ['photos', '2.png', 'y'],
    );
    expect(body).toEqual({ cover: 'abc', photos: ['1.png', '2.png'] });
  });

  it("is judged by the field's rules", async () => {
    expect(refusal(await post('/album', ['cover', 'c.png', 'abcd']))).toEqual(['cover: too_big']);
    expect((await post('/album', ['cover', 'c.txt', 'abc', 'text/plain'])).status).toBe(400);
  });

  it('is an error where it was stored on disk, and so could not be judged', async () =>
    expect((await post('/disk', ['cover', 'c.png', 'abc'])).status).toBe(500));

  it('stays out of a class without such a field', async () =>
    expect(await post('/titled', ['cover', 'c.png', 'abc'])).toEqual({ status: 201, body: {} }));
});

describe('a body that Express does not parse', () => {
  const type = ['application/json', 'application/*+json'];
  const [bare, prepared] = [
    serve([Routes]),
    serve([Routes], { prepare: (app: any) => app.useBodyParser('json', { type }) }),
  ];
  const request = {
    method: 'POST',
    body: '{"city":"New"}',
    headers: { 'content-type': 'application/merge-patch+json' },
  };

  it.each(['/merge', '/patch'])('is a 415 at %s, and not an empty patch', async (path) =>
    expect((await bare.fetch(path, request)).status).toBe(415),
  );

  it('is a 415 when it comes in chunks too', async () => {
    const chunked = { ...request, body: new Blob([request.body]).stream(), duplex: 'half' } as RequestInit;
    expect((await bare.fetch('/merge', chunked)).status).toBe(415);
  });

  it('is read with the parser that the manual names', async () =>
    expect((await prepared.fetch('/merge', request)).body).toEqual({ city: 'New' }));

  it('is left to a handler without a Morph class, and a missing body is empty', async () => {
    expect((await bare.fetch('/text', request)).status).toBe(201);
    expect((await bare.post('/merge')).body).toEqual({ city: 'Old' });
  });
});
