import { Body, Controller, Get, NotFoundException, Patch } from '@nestjs/common';
import { Enforce, Field, HasMany, HasOne, Morph, MorphError, PartialType, Schema } from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { ADAPTERS, refusal, serve } from './support/server';

@Enforce()
class Address {
  @Field('string') city!: string;
  @Field('string') zip!: string;
}

class Line {
  @Field('integer') id?: number;
  @Field('integer') quantity?: number;
}

@Schema({ naming: 'snake_case' })
class Post {
  @Enforce() @Field('string') title!: string;
  @Field('string') state: string = 'draft';
  @HasOne(() => Address) shipTo?: Address;
  @HasMany(() => Line) lineItems!: Line[];
}

class PostPatch extends PartialType(Post) {}

const STORED = {
  title: 'Old',
  state: 'live',
  ship_to: { city: 'Oslo', zip: '0150' },
  line_items: [{ id: 1, quantity: 1 }],
};
const load = () => Morph.cast(Post, STORED);

@Controller()
class Routes {
  @Patch() update(@Body() patch: PostPatch) {
    return Morph.update(load(), patch);
  }
  @Patch('assign') assign(@Body() patch: PostPatch) {
    return Object.assign(load(), patch);
  }
  @Patch('async') merge(@Body(new MorphPipe(Object)) body: unknown) {
    return Morph.mergeAsync(load(), body);
  }
  @Patch('changeset') changeset(@Body(new MorphPipe(Object)) body: unknown) {
    return Morph.changeset(Post, body).validateRequired('shipTo').apply();
  }
  @Patch('rethrown') rethrown(@Body(new MorphPipe(Object)) body: unknown) {
    throw new MorphError(Morph.tryUpdate(load(), body).issues ?? []);
  }
  @Get('own-data') ownData() {
    return Morph.cast(Post, {});
  }
  @Get('missing') missing() {
    throw new NotFoundException();
  }
}

describe.each(ADAPTERS)('updates on %s', (adapter) => {
  const client = serve([Routes], { adapter });
  const custom = serve([Routes], { adapter, morph: { errorHttpStatusCode: 422 } });
  const patch = (path: string, body: unknown) => client.send('PATCH', path, body);

  test('a partial body changes only what it names', async () => {
    expect((await patch('/', { title: 'New' })).body).toEqual({ ...STORED, title: 'New' });
    expect((await patch('/assign', { state: 'gone' })).body).toEqual({ ...STORED, state: 'gone' });
    expect((await patch('/', { ship_to: { city: 'Bergen' } })).body.ship_to).toEqual({
      city: 'Bergen',
      zip: '0150',
    });
    expect((await patch('/', { line_items: [] })).body.line_items).toEqual([]);
  });

  test('a partial body cannot empty a required field', async () => {
    expect(refusal(await patch('/', { title: null }))).toEqual(['title: required']);
  });

  test('a failed update is the same 400 as bad input', async () => {
    const { body } = await patch('/', { line_items: [{ id: 3 }] });
    expect(body).toEqual({
      statusCode: 400,
      error: 'Bad Request',
      message: [expect.stringMatching(/^line_items\.0/)],
      issues: [expect.objectContaining({ code: 'unknown_child' })],
    });
    expect((await custom.send('PATCH', '/', { line_items: [{ id: 3 }] })).status).toBe(422);
  });

  test('so is a failed merge or changeset', async () => {
    expect(refusal(await patch('/async', { title: 1 }))).toEqual(['title: invalid_type']);
    expect(refusal(await patch('/async', []))).toEqual([': invalid_type']);
    expect(refusal(await patch('/changeset', {}))).toEqual(['title: required', 'ship_to: required']);
    expect(refusal(await patch('/rethrown', { title: 1 }))).toEqual(['title: invalid_type']);
  });

  test("a failed cast of the server's own data stays a 500, and other errors stay what they are", async () => {
    expect((await client.get('/own-data')).body).toEqual({
      statusCode: 500,
      message: 'Internal server error',
    });
    expect((await client.get('/missing')).status).toBe(404);
  });
});
