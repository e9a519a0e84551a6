import { Body, Controller, Patch, Post, Query } from '@nestjs/common';
import { Field, HasOne, Morph, PartialType } from 'class-morph';
import { MorphInterceptor, MorphPipe } from 'class-morph/nestjs';
import { ADAPTERS, refusal, serve } from './support/server';

class Folder {
  @Field('integer') id!: number;
  @Field('string') owner!: string;
}

const FOLDERS = Morph.cast(
  [Folder],
  [
    { id: 1, owner: 'ada' },
    { id: 2, owner: 'bob' },
  ],
);
const link = async (ids: number[], user: string) =>
  FOLDERS.filter(({ id, owner }) => ids.includes(id) && owner === user);

class Note {
  @Field('string') text?: string;
  @Field('integer', { lock: 'increment', readOnly: true }) version = 3;
  @HasOne(() => Folder, { link }) folder?: Folder;
}
class NotePatch extends PartialType(Note) {}

@Controller()
class Routes {
  @Post() create(@Body() note: Note, @Query() fallback: Folder) {
    return note.folder ? note : fallback;
  }
  @Patch() update(@Body() patch: NotePatch) {
    return Morph.update(new Note(), patch);
  }
}

describe.each(ADAPTERS)('entities on %s', (adapter) => {
  // Requests overtake each other while it waits.
  const contextFor = jest.fn(async ({ headers }: any) => {
    await new Promise((resolve) => setTimeout(resolve, headers.user === 'ada' ? 20 : 0));
    return headers.user;
  });
  const client = serve([Routes], { adapter, morph: { contextFor, errorHttpStatusCode: 400 } });
  const byHand = serve([Routes], {
    adapter,
    morph: false,
    prepare: (app) =>
      app.useGlobalPipes(new MorphPipe({ contextFor })).useGlobalInterceptors(new MorphInterceptor()),
  });
  const alone = serve([Routes], {
    adapter,
    morph: false,
    prepare: (app) => app.useGlobalPipes(new MorphPipe({ contextFor })),
  });
  const create = (server: typeof client, user: string) =>
    server.fetch('/', {
      method: 'POST',
      body: '{"folder":1}',
      headers: { user, 'content-type': 'application/json' },
    });

  test('contextFor gives link the context of its own request, once for each', async () => {
    for (const server of [client, byHand]) {
      contextFor.mockClear();
      const [own, other] = await Promise.all([create(server, 'ada'), create(server, 'bob')]);
      expect([own.body.folder, refusal(other)]).toEqual([{ id: 1, owner: 'ada' }, ['folder: unknown_child']]);
      expect(contextFor).toHaveBeenCalledTimes(2);
    }
  });

  test('a pipe by itself cannot know the request, and says so', async () => {
    expect((await create(alone, 'ada')).status).toBe(500);
    expect(alone.errors()).toContain('Import MorphModule');
  });

  test('a stale version is a 409, and a missing one a 400', async () => {
    const patch = (version?: number) => client.send('PATCH', '/', { text: 'x', version });
    expect(await patch(2)).toMatchObject({
      status: 409,
      body: { error: 'Conflict', message: ['version is out of date'] },
    });
    expect(refusal(await patch())).toEqual(['version: required']);
    expect((await patch(3)).body).toEqual({ text: 'x', version: 4 });
  });
});
