import { sValidator } from '@hono/standard-validator';
import { defineSchema, Enforce, Field, HasMany, ListOf, Morph, Schema } from 'class-morph';
import { Hono } from 'hono';
import { brief, mistakeOf } from '../support/issues';

@Enforce()
class Line {
  @Field('string', { validate: async (sku, stock: string[]) => stock.includes(sku) || 'is sold out' })
  sku!: string;
}

@Schema({ naming: 'snake_case' })
class Order {
  @Enforce() @Field('datetime') placedAt!: Date;
  @HasMany(() => Line) lines!: Line[];
  @Field('integer', { readOnly: true }) id?: number;

  get year(): number {
    return this.placedAt.getUTCFullYear();
  }
}

class Search {
  @Field('integer', { min: 1, default: 1 }) page!: number;
  @ListOf('string') tag!: string[];
}

describe('in Hono', () => {
  const app = new Hono()
    .post('/orders', sValidator('json', Morph.standard(Order, { context: ['tea'] })), (context) => {
      const order: Order = context.req.valid('json');
      return context.json({ year: order.year, real: order.lines.map((line) => line instanceof Line) });
    })
    .get('/orders', sValidator('query', Morph.standard(Search)), (context) =>
      context.json({ ...context.req.valid('query') }),
    );

  async function answer(path: string, body?: unknown): Promise<[number, any]> {
    const post = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    const response = await app.request(path, body === undefined ? undefined : post);
    return [response.status, await response.json()];
  }

  test('the handler gets real instances, once async rules have passed', async () => {
    expect(await answer('/orders', { placed_at: '2024-03-01', lines: [{ sku: 'tea' }] })).toEqual([
      200,
      { year: 2024, real: [true] },
    ]);
  });

  test('a bad body is a 400 with every issue', async () => {
    const [status, { error }] = await answer('/orders', { lines: [{ sku: 'tea' }, { sku: 'gin' }] });
    expect(status).toBe(400);
    expect(error).toMatchObject([
      { path: ['placed_at'], message: 'is required' },
      { path: ['lines', 1, 'sku'], message: 'is sold out' },
    ]);
  });

  test.each([[null], [[]], ['text']])('the body %j is a 400', async (body) => {
    expect(await answer('/orders', body)).toMatchObject([
      400,
      { error: [{ path: [], code: 'invalid_type' }] },
    ]);
  });

  test('a query is coerced', async () => {
    expect(await answer('/orders?tag=a')).toEqual([200, { page: 1, tag: ['a'] }]);
    expect(await answer('/orders?page=2&tag=a&tag=b')).toEqual([200, { page: 2, tag: ['a', 'b'] }]);
    expect(await answer('/orders?page=0')).toMatchObject([
      400,
      { error: [{ path: ['page'], code: 'too_small' }] },
    ]);
  });
});

test('validate returns a promise only when an async rule runs', async () => {
  const { validate, version, vendor } = Morph.standard(Order, { context: [] })['~standard'];
  expect([version, vendor]).toEqual([1, 'class-morph']);
  expect(validate({ placed_at: '2024-03-01' })).toEqual({ value: expect.any(Order) });
  const late = validate({ placed_at: '2024-03-01', lines: [{ sku: 'tea' }] });
  expect(late).toBeInstanceOf(Promise);
  expect(brief((await late) as any)).toEqual(['lines.0.sku: invalid']);
});

test('it takes a list, and the defaults of Morph.with', () => {
  const { validate } = Morph.with({ unknownKeys: 'error' }).standard([Search])['~standard'];
  expect(validate([{}])).toEqual({ value: [{ page: 1, tag: [] }] });
  expect(brief(validate([{}, { extra: 1 }]) as any)).toEqual(['1.extra: unknown_key']);
});

test('it can be the type of a field', () => {
  const Saved = defineSchema({ search: Field(Morph.standard(Search)) });
  expect(Morph.cast(Saved, { search: {} }).search).toBeInstanceOf(Search);
  expect(brief(Morph.tryCast(Saved, { search: { page: 0 } }))).toEqual(['search.page: invalid']);
});

describe('the JSON Schema converter', () => {
  const options = { except: ['lines'], unknownKeys: 'error' } as const;
  const { jsonSchema } = Morph.standard(Order, options)['~standard'];

  test.each(['draft-2020-12', 'draft-07', 'openapi-3.0'] as const)('gives both sides for %s', (target) => {
    expect(jsonSchema.input({ target, libraryOptions: {} })).toEqual(
      Morph.jsonSchema(Order, { ...options, target }),
    );
    expect(Object.keys(jsonSchema.output({ target }).properties as object)).toEqual(['placed_at', 'id']);
  });

  test('throws for a target that it does not know, as the standard asks', () => {
    expect(mistakeOf(() => jsonSchema.input({ target: 'draft-04' }))).toContain('target');
  });
});
