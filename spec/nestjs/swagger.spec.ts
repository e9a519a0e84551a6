import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiCreatedResponse, ApiNotFoundResponse, ApiOkResponse } from '@nestjs/swagger';
import { Enforce, Field, HasMany, HasOne, ListOf, oneOf, PartialType, Schema } from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import { IsEmail } from 'class-validator';
import { ADAPTERS } from './support/server';
import { bodyOf, documentOf, ref, responseOf } from './support/swagger';

@Enforce()
class Line {
  @Field('integer', { min: 1, lessThan: 100 }) quantity!: number;
}

@Schema({ naming: 'snake_case', description: 'A purchase.' })
class Order {
  @Field('integer', { readOnly: true }) id?: number;
  @Enforce() @Field('datetime') placedAt!: Date;
  @Field(oneOf(['open', 'paid']), { default: 'open' }) status!: 'open' | 'paid';
  @Field('string', { nullable: true, maxLength: 9, example: 'Ring' }) note?: string | null;
  @Enforce() @Field('string', { writeOnly: true }) doorCode!: string;
  @Field('string', { groups: { output: ['admin'] }, readOnly: true }) riskLevel?: string;
  @HasMany(() => Line) lines!: Line[];
}

class OrderPatch extends PartialType(Order) {}

class Range {
  @Field('integer') from?: number;
}

class Filter {
  @Enforce() @IsEmail() @Field('string', { description: 'Whose orders.' }) customerEmail!: string;
  @Field('integer', { default: 20, max: 100 }) pageSize!: number;
  @ListOf(oneOf(['open', 'paid'])) status!: ('open' | 'paid')[];
  @HasOne(() => Range) total?: Range;
}

class Ids {
  @Field('uuid') id!: string;
}

@Controller('orders')
class Orders {
  @Post() @ApiCreatedResponse({ type: Order }) create(@Body() order: Order) {
    return order;
  }
  @Get() @Serialize([Order]) list(
    @Query() filter: Filter,
    @Query('tag', new MorphPipe([Number])) tags: number[],
  ) {
    return [filter, tags];
  }
  @Get(':id') find(@Param() ids: Ids): Order {
    return ids as never;
  }
  @Patch(':id')
  @Serialize(Order)
  @ApiOkResponse({ description: 'Changed.' })
  @ApiNotFoundResponse()
  async update(@Param('id') id: number, @Body() patch: OrderPatch) {
    return [id, patch];
  }
  @Delete(':id') @Serialize(Order) @HttpCode(204) remove() {}
  @Post('lines') @Serialize(Order, { only: ['id'] }) lines(@Body(new MorphPipe([Line])) lines: Line[]) {
    return lines;
  }
  @Get('admin/all') @Serialize(Order, { groups: ['admin'] }) @ApiOkResponse({ type: [Order] }) admin() {}
}

const NOTE = { type: 'string', nullable: true, maxLength: 9, example: 'Ring' };
const PLACED_AT = { type: 'string', format: 'date-time' };
const LINES = { type: 'array', items: ref('Line') };

describe.each(ADAPTERS)('Swagger on %s, with no @ApiProperty', (adapter) => {
  let paths: any;
  let schemas: any;
  const resolve = ({ $ref }) => schemas[$ref.split('/').pop()];
  beforeAll(async () => {
    const document = await documentOf([Orders], { adapter, morph: { naming: 'kebab-case' } });
    [paths, schemas] = [document.paths, document.components.schemas];
  });

  test('shows a body as it is read', () => {
    expect(bodyOf(paths['/orders'].post)).toEqual(ref('OrderInput'));
    expect(paths['/orders'].post.requestBody.required).toBe(true);
    expect(schemas.OrderInput).toEqual({
      type: 'object',
      description: 'A purchase.',
      properties: {
        placed_at: PLACED_AT,
        status: { type: 'string', enum: ['open', 'paid'], default: 'open' },
        note: NOTE,
        door_code: { type: 'string', writeOnly: true },
        lines: LINES,
      },
      required: ['placed_at', 'door_code'],
    });
  });

  test('shows the same class as a response as it is written', () => {
    expect(responseOf(paths['/orders'].post, 201)).toEqual(ref('Order'));
    expect(schemas.Order).toEqual({
      type: 'object',
      description: 'A purchase.',
      properties: {
        id: expect.objectContaining({ type: 'integer', readOnly: true }),
        placed_at: PLACED_AT,
        status: { type: 'string', enum: ['open', 'paid'] },
        note: NOTE,
        lines: LINES,
      },
      required: ['placed_at', 'status', 'lines'],
    });
  });

  test('has one component for a class that is the same both ways', () => {
    expect(schemas.Line).toEqual({
      type: 'object',
      properties: { quantity: { type: 'integer', minimum: 1, maximum: 100, exclusiveMaximum: true } },
      required: ['quantity'],
    });
    expect(Object.keys(schemas).filter((name) => name.startsWith('Line'))).toEqual(['Line']);
  });

  test('shows a partial body with nothing required and no defaults, at any depth', () => {
    expect(bodyOf(paths['/orders/{id}'].patch)).toEqual(ref('OrderPatch'));
    expect(JSON.stringify([schemas.OrderPatch, schemas.PartialLine])).not.toMatch(/required|default/);
    expect(schemas.OrderPatch.properties.lines.items).toEqual(ref('PartialLine'));
  });

  test('shows a list body', () => {
    expect(bodyOf(paths['/orders/lines'].post)).toEqual(LINES);
  });

  test("shows each field of a query as a parameter, under the module's naming", () => {
    const query = (name: string, schema: object, more = {}) => ({
      name,
      in: 'query',
      required: false,
      schema,
      ...more,
    });
    const description = 'Whose orders.';
    expect(paths['/orders'].get.parameters).toHaveLength(5);
    expect(paths['/orders'].get.parameters).toEqual(
      expect.arrayContaining([
        query('customer-email', expect.objectContaining({ type: 'string', format: 'email' }), {
          required: true,
          description,
        }),
        query('page-size', expect.objectContaining({ type: 'integer', maximum: 100, default: 20 })),
        query('status', { type: 'array', items: { type: 'string', enum: ['open', 'paid'] } }),
        query('total', ref('Range'), { style: 'deepObject', explode: true }),
        query('tag', { type: 'array', items: { type: 'number' } }),
      ]),
    );
  });

  test('shows path parameters', () => {
    const { get, patch } = paths['/orders/{id}'];
    const id = { name: 'id', in: 'path', required: true };
    expect(get.parameters).toEqual([
      { ...id, schema: expect.objectContaining({ type: 'string', format: 'uuid' }) },
    ]);
    expect(patch.parameters).toEqual([{ ...id, schema: { type: 'number' } }]);
  });

  test('takes responses from @Serialize and from return types, and keeps what is said about them', () => {
    const { get, patch, delete: remove } = paths['/orders/{id}'];
    expect(responseOf(paths['/orders'].get, 200)).toEqual({ type: 'array', items: ref('Order') });
    expect([responseOf(get, 200), responseOf(patch, 200)]).toEqual([ref('Order'), ref('Order')]);
    expect(patch.responses).toMatchObject({ 200: { description: 'Changed.' }, 404: {} });
    expect([responseOf(patch, 404), responseOf(remove, 204)]).toEqual([undefined, undefined]);
  });

  test("follows @Serialize's options", () => {
    expect(Object.keys(resolve(responseOf(paths['/orders/lines'].post, 201)).properties)).toEqual(['id']);
    expect(resolve(responseOf(paths['/orders/admin/all'].get, 200).items).properties).toHaveProperty(
      'risk_level',
    );
  });
});

test('a second application starts from the declarations again', async () => {
  await documentOf([Orders], { morph: { naming: 'kebab-case' } });
  const { paths } = await documentOf([Orders]);
  expect(paths['/orders'].get.parameters.map(({ name }) => name).sort()).toEqual([
    'customerEmail',
    'pageSize',
    'status',
    'tag',
    'total',
  ]);
});

@Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
class Pet {
  @Enforce() @Field('string') name!: string;
  @HasMany(() => Pet, { optional: true }) friends?: Pet[];
}
class Cat extends Pet {
  @Field('integer', { default: 9 }) lives!: number;
}
class Dog extends Pet {
  @Enforce() @Field('boolean') trained!: boolean;
}

test('shows variants and recursion in both directions', async () => {
  @Controller()
  class Pets {
    @Post() create(@Body() pet: Pet): Pet {
      return pet;
    }
    @Get() find(@Query() pet: Pet) {
      return pet;
    }
  }
  const { paths, components } = await documentOf([Pets]);
  for (const side of ['', 'Input']) {
    expect(components.schemas[`Pet${side}`]).toMatchObject({
      oneOf: [ref(`Cat${side}`), ref(`Dog${side}`)],
      discriminator: {
        propertyName: 'kind',
        mapping: { cat: ref(`Cat${side}`).$ref, dog: ref(`Dog${side}`).$ref },
      },
    });
    expect(components.schemas[`Dog${side}`].properties).toMatchObject({
      kind: { enum: ['dog'] },
      friends: { items: ref(`Pet${side}`) },
    });
  }
  expect(Object.fromEntries(paths['/'].get.parameters.map(({ name, required }) => [name, required]))).toEqual(
    {
      kind: true,
      name: true,
      friends: false,
      lives: false,
      trained: false,
    },
  );
});

test('keeps two classes of one name apart', async () => {
  @Schema({ name: 'Item' })
  class First {
    @Field('string') first?: string;
  }
  @Schema({ name: 'Item' })
  class Second {
    @Field('string') second?: string;
  }
  @Controller()
  class Items {
    @Get('first') @Serialize(First) first() {}
    @Get('second') @Serialize(Second) second() {}
  }
  const { paths, components } = await documentOf([Items]);
  expect(responseOf(paths['/second'].get, 200)).toEqual(ref('Item2'));
  expect(Object.keys(components.schemas.Item2.properties)).toEqual(['second']);
});
