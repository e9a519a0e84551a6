import { Body, Controller, Get, Post, Query, StandardSchemaValidationPipe } from '@nestjs/common';
import { Enforce, Field, HasMany, Morph, Schema } from 'class-morph';
import { Serialize } from 'class-morph/nestjs';
import { z } from 'zod';
import { ADAPTERS, refusal, serve } from '../support/server';
import { bodyOf, documentOf, ref, responseOf } from '../support/swagger';

@Schema({ naming: 'snake_case' })
class Category {
  @Enforce()
  @Field('string', { validate: async (name) => name !== 'taken' || 'is taken' })
  shortName!: string;
  @Field('string', { writeOnly: true }) token?: string;
  @HasMany(() => Category) children!: Category[];
}

class Filter {
  @Field('integer', { default: 20 }) limit!: number;
}

const lengthOfWord = z.object({ word: z.string().transform((word) => word.length) });

@Controller()
class Routes {
  @Post() @Serialize(Category) create(@Body({ schema: Morph.standard(Category) }) category: Category) {
    return category.children.every((child) => child instanceof Category) ? category : undefined;
  }
  @Post('list') list(@Body({ schema: Morph.standard([Category]) }) categories: Category[]) {
    return categories.map((category) => category instanceof Category);
  }
  @Post('zod') zod(@Body({ schema: lengthOfWord }) body: { word: number }) {
    return body;
  }
  @Get() find(@Query({ schema: Morph.standard(Filter) }) filter: Filter) {
    return filter;
  }
}

const prepare = (app) => app.useGlobalPipes(new StandardSchemaValidationPipe());

describe.each(ADAPTERS)('@Body({ schema }) on %s', (adapter) => {
  const withModule = serve([Routes], { adapter });

  describe.each([
    ['MorphModule', withModule],
    ["Nest's own pipe", serve([Routes], { adapter, morph: false, prepare })],
    ['both', serve([Routes], { adapter, prepare })],
  ])('under %s', (_, client) => {
    test('gives instances', async () => {
      expect(
        (await client.post('/', { short_name: 'a', token: 'x', children: [{ short_name: 'b' }] })).body,
      ).toEqual({
        short_name: 'a',
        children: [{ short_name: 'b', children: [] }],
      });
      expect((await client.post('/list', [{ short_name: 'a' }])).body).toEqual([true]);
      expect((await client.get('/?limit=5')).body).toEqual({ limit: 5 });
    });

    test('refuses with every issue', async () => {
      const { status, body } = await client.post('/', { short_name: 'taken', children: [{}] });
      expect([status, body.message.map((message: string) => message.replace(':', ''))]).toEqual([
        400,
        ['short_name is taken', 'children.0.short_name is required'],
      ]);
    });

    test("runs another library's schema, once", async () => {
      expect((await client.post('/zod', { word: 'four' })).body).toEqual({ word: 4 });
      expect((await client.post('/zod', { word: 4 })).status).toBe(400);
    });
  });

  test('MorphModule adds the issues', async () => {
    expect(refusal(await withModule.post('/list', [{}]))).toEqual(['0.short_name: required']);
    expect(refusal(await withModule.post('/zod', {}))).toEqual(['word: invalid']);
  });
});

test.each([
  ['without', false as const],
  ['with', {}],
])('Swagger shows a recursive Morph.standard %s MorphModule', async (_, morph) => {
  @Controller()
  class Categories {
    @Post() create(@Body({ schema: Morph.standard(Category) }) category: Category): Category {
      return category;
    }
    @Get() find(@Query({ schema: Morph.standard(Filter) }) filter: Filter) {
      return filter;
    }
  }
  const { paths, components } = await documentOf([Categories], { morph });
  const input = {
    properties: { token: {}, children: { items: ref('CategoryInput') } },
    required: ['short_name'],
  };
  expect(bodyOf(paths['/'].post)).toMatchObject(input);
  expect(components.schemas.CategoryInput).toMatchObject(input);
  expect(paths['/'].get.parameters).toMatchObject([
    { name: 'limit', required: false, schema: { default: 20 } },
  ]);
  expect(responseOf(paths['/'].post, 201)).toEqual(morph ? ref('Category') : undefined);
  expect(Object.keys(components.schemas.Category?.properties ?? {})).toEqual(
    morph ? ['short_name', 'children'] : [],
  );
});
