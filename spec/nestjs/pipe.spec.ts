import { Body, Controller, DefaultValuePipe, Get, Param, ParseIntPipe, Post, Query } from '@nestjs/common';
import { Enforce, Field, HasMany, HasOne, ListOf, Schema } from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { IsEmail } from 'class-validator';
import { ADAPTERS, refusal, serve } from './support/server';

@Enforce()
class Line {
  @Field('string', { minLength: 3 }) sku!: string;
  @Field('integer', { min: 1 }) quantity!: number;
}

class Address {
  @Enforce() @Field('string') city!: string;
}

@Schema({ naming: 'snake_case' })
class Order {
  @Enforce() @Field('datetime') placedAt!: Date;
  @Enforce() @HasOne(() => Address) shipTo!: Address;
  @HasMany(() => Line) lines!: Line[];
  @Field('json') extra?: unknown;
  @Field('bigint', { min: 1n }) serial?: bigint;
}

class Filter {
  @ListOf('string') tag!: string[];
  @Field('boolean') open?: boolean;
  @Field('integer', { default: 20, max: 100 }) limit!: number;
}

class Ids {
  @Field('uuid') shop!: string;
  @Field('integer') id!: number;
}

class Signup {
  @IsEmail()
  @Field('string', { validate: async (email) => email !== 'taken@example.com' || 'is taken' })
  email!: string;
}

class Tree {
  @HasOne(() => Tree) child?: Tree;
}

@Schema({ unknownKeys: 'error' })
class Strict {
  @Field('string') name?: string;
  cache = 'undeclared';
}

const describeValue = (value: unknown) =>
  `${typeof value} ${value instanceof Date ? value.toISOString() : value}`;

let received: any;

@Controller()
class Routes {
  @Post('orders') order(@Body() order: Order) {
    received = order;
  }
  @Post('lines') lines(@Body(new MorphPipe([Line])) lines: Line[]) {
    received = lines;
  }
  @Post('named') named(@Body(new MorphPipe(Address)) address: { city: string }) {
    received = address;
  }
  @Post('parts') parts(@Body('address') address: Address, @Body('count') count: number) {
    received = { address, count };
  }
  @Post('numbers') numbers(@Body(new MorphPipe([Number])) numbers: number[]) {
    return numbers;
  }
  @Post('signup') signup(@Body() signup: Signup) {
    return signup;
  }
  @Post('tree') tree(@Body() tree: Tree) {
    return tree;
  }
  @Post('strict') strict(@Body() strict: Strict) {
    return strict;
  }
  @Get('orders') list(@Query() filter: Filter) {
    received = filter;
  }
  @Get('shops/:shop/:id') ids(@Param() ids: Ids) {
    received = ids;
  }
  @Get('number/:id') number(@Param('id') id: number) {
    return describeValue(id);
  }
  @Get('primitives') primitives(
    @Query('text') text?: string,
    @Query('size') size?: number,
    @Query('flag') flag?: boolean,
    @Query('since') since?: Date,
    @Query('serial') serial?: bigint,
  ) {
    return [text, size, flag, since, serial].map(describeValue);
  }
  @Get('page') page(@Query('page', new DefaultValuePipe(1), ParseIntPipe) page: number) {
    return describeValue(page);
  }
  @Get('ids') many(@Query('id', new MorphPipe([Number])) ids: number[]) {
    return ids;
  }
}

const GOOD = { placed_at: '2024-05-01T10:00:00Z', ship_to: { city: 'Oslo' } };
const SETUPS = {
  MorphModule: {},
  useGlobalPipes: { morph: false, prepare: (app) => app.useGlobalPipes(new MorphPipe()) },
} as const;

describe.each(ADAPTERS.flatMap((adapter) => Object.keys(SETUPS).map((setup) => [adapter, setup] as const)))(
  'MorphPipe on %s, by %s',
  (adapter, setup) => {
    const client = serve([Routes], { adapter, ...SETUPS[setup] });
    beforeEach(() => (received = undefined));

    test('gives the handler real instances at every depth, without undeclared keys', async () => {
      const body = { ...GOOD, ship_to: { city: 'Oslo', secret: 1 }, lines: [{ sku: 'TEA', quantity: '2' }] };
      expect((await client.post('/orders', body)).status).toBe(201);
      expect(received).toBeInstanceOf(Order);
      expect(received.placedAt).toEqual(new Date('2024-05-01T10:00:00Z'));
      expect(received.shipTo).toStrictEqual(Object.assign(new Address(), { city: 'Oslo' }));
      expect(received.lines).toStrictEqual([Object.assign(new Line(), { sku: 'TEA', quantity: 2 })]);
    });

    test("answers with Nest's usual 400 and every issue, under the input's names", async () => {
      const reply = await client.post('/orders', {
        ship_to: GOOD.ship_to,
        lines: [{ sku: 'TEA', quantity: 0 }],
      });
      expect(reply).toEqual({
        status: 400,
        body: {
          statusCode: 400,
          error: 'Bad Request',
          message: ['placed_at is required', 'lines.0.quantity must be at least 1'],
          issues: [
            { path: ['placed_at'], code: 'required', message: 'is required', params: {} },
            {
              path: ['lines', 0, 'quantity'],
              code: 'too_small',
              message: 'must be at least 1',
              params: { min: 1 },
            },
          ],
        },
      });
      expect(received).toBeUndefined();
    });

    test.each([
      [undefined, ['placed_at: required', 'ship_to: required']],
      [[GOOD], [': invalid_type']],
      [{ ...GOOD, ship_to: [] }, ['ship_to: invalid_type']],
      [{ ...GOOD, lines: [[], null] }, ['lines.0: invalid_type', 'lines.1: required']],
      [{ ...GOOD, placed_at: '2023-02-30' }, ['placed_at: invalid_type']],
      [{ ...GOOD, ship_to: { city: { a: 1 } } }, ['ship_to.city: invalid_type']],
      [{ ...GOOD, serial: '0' }, ['serial: too_small']],
    ])('refuses the body %j', async (body, issues) => {
      expect(refusal(await client.post('/orders', body))).toEqual(issues);
    });

    test.each(['null', '7', '"text"', '{"a":'])('answers the JSON text %s with a 400', async (body) => {
      const headers = { 'content-type': 'application/json' };
      expect((await client.fetch('/orders', { method: 'POST', body, headers })).status).toBe(400);
    });

    test('calls the root by its place', async () => {
      expect((await client.post('/orders', [])).body.message).toEqual(['body must be an object']);
    });

    test('keeps free-form JSON', async () => {
      await client.post('/orders', { ...GOOD, extra: { a: 1, constructor: 'x' } });
      expect(JSON.stringify(received.extra)).toBe('{"a":1,"constructor":"x"}');
    });

    test('answers 1,000 levels with too_deep', async () => {
      const body = `${'{"child":'.repeat(1000)}{}${'}'.repeat(1000)}`;
      const reply = await client.fetch('/tree', {
        method: 'POST',
        body,
        headers: { 'content-type': 'application/json' },
      });
      expect([reply.status, reply.body.issues.map(({ code }) => code)]).toEqual([400, ['too_deep']]);
    });

    test('with strict keys, blames only keys that were sent', async () => {
      expect((await client.post('/strict', { name: 'a' })).status).toBe(201);
      expect(refusal(await client.post('/strict', { nmae: 'a' }))).toEqual(['nmae: unknown_key']);
    });

    test("awaits async rules, and runs class-validator's", async () => {
      expect((await client.post('/signup', { email: 'new@example.com' })).body).toEqual({
        email: 'new@example.com',
      });
      expect((await client.post('/signup', { email: 'taken@example.com' })).body.message).toEqual([
        'email is taken',
      ]);
      expect(refusal(await client.post('/signup', { email: 'nobody' }))).toEqual(['email: isEmail']);
    });

    test('reads a form', async () => {
      await client.fetch('/named', { method: 'POST', body: new URLSearchParams({ city: 'Oslo' }) });
      expect(received).toStrictEqual(Object.assign(new Address(), { city: 'Oslo' }));
    });

    test('casts a list body whose class is named', async () => {
      await client.post('/lines', [{ sku: 'TEA', quantity: '1' }]);
      expect(received).toStrictEqual([Object.assign(new Line(), { sku: 'TEA', quantity: 1 })]);
      expect(refusal(await client.post('/lines', [{ sku: 'TEA', quantity: 1 }, { sku: 'T' }]))).toEqual([
        '1.sku: too_small',
        '1.quantity: required',
      ]);
      expect(refusal(await client.post('/lines', { sku: 'TEA' }))).toEqual([': invalid_type']);
      expect(refusal(await client.post('/lines'))).toEqual([': required']);
    });

    test('casts a list of primitives', async () => {
      expect((await client.post('/numbers', [1, '2'])).body).toEqual([1, 2]);
      expect(refusal(await client.post('/numbers', [1, 'x']))).toEqual(['1: invalid_type']);
      expect((await client.get('/ids?id=1&id=2')).body).toEqual([1, 2]);
      expect((await client.get('/ids?id=1')).body).toEqual([1]);
      expect((await client.get('/ids')).body).toEqual([]);
      expect(refusal(await client.get('/ids?id=1&id=x'))).toEqual(['id.1: invalid_type']);
    });

    test('casts one key of the body, and reports under that key', async () => {
      await client.post('/parts', { address: { city: 'Oslo' }, count: '3' });
      expect(received).toStrictEqual({ address: Object.assign(new Address(), { city: 'Oslo' }), count: 3 });
      expect(refusal(await client.post('/parts', {}))).toEqual(['address: required']);
      expect(refusal(await client.post('/parts', { address: {} }))).toEqual(['address.city: required']);
      expect(refusal(await client.post('/parts', { address: { city: 'Oslo' }, count: {} }))).toEqual([
        'count: invalid_type',
      ]);
    });

    test('casts a query', async () => {
      await client.get('/orders?tag=a&open=false');
      expect(received).toStrictEqual(Object.assign(new Filter(), { tag: ['a'], open: false, limit: 20 }));
      await client.get('/orders?tag=a&tag=b&limit=');
      expect(received).toMatchObject({ tag: ['a', 'b'], limit: 20 });
      expect(refusal(await client.get('/orders?open=banana&limit=0x10'))).toEqual([
        'open: invalid_type',
        'limit: invalid_type',
      ]);
    });

    test('casts path parameters', async () => {
      const shop = '123e4567-e89b-12d3-a456-426614174000';
      await client.get(`/shops/${shop}/7`);
      expect(received).toStrictEqual(Object.assign(new Ids(), { shop, id: 7 }));
      expect(refusal(await client.get('/shops/x/9007199254740993'))).toEqual([
        'shop: invalid_type',
        'id: invalid_type',
      ]);
    });

    test('refuses a blank path segment', async () => {
      expect(refusal(await client.get('/number/%20'))).toEqual(['id: required']);
    });

    test('casts primitives strictly', async () => {
      expect((await client.get('/number/1.5')).body).toBe('number 1.5');
      expect((await client.get('/number/abc')).body.message).toEqual(['id must be a number']);
      expect(
        (await client.get('/primitives?text=+007&size=7&flag=false&since=2024-05-01&serial=9007199254740993'))
          .body,
      ).toEqual([
        'string  007',
        'number 7',
        'boolean false',
        'object 2024-05-01T00:00:00.000Z',
        'bigint 9007199254740993',
      ]);
      for (const query of ['text=a&text=b', 'size=0x10', 'flag=banana', 'since=room+1', 'serial=1.5'])
        expect(refusal(await client.get(`/primitives?${query}`))).toEqual([
          `${query.split('=')[0]}: invalid_type`,
        ]);
    });

    test("leaves an absent primitive to the handler and to Nest's pipes", async () => {
      expect((await client.get('/primitives?size=')).body).toEqual(Array(5).fill('undefined undefined'));
      expect((await client.get('/page')).body).toBe('number 1');
      expect((await client.get('/page?page=3')).body).toBe('number 3');
    });
  },
);
