import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiBody, ApiProperty } from '@nestjs/swagger';
import { Enforce, Field } from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { bodyOf, documentOf, ref } from './support/swagger';

class Address {
  @Enforce() @Field('string') city!: string;
}

class Filter {
  @Field('string') name?: string;
  @ApiProperty() forgotten!: string;
}

@Controller()
class Routes {
  @Post('keys') keys(
    @Body('address') address: Address,
    @Body('count') count: number,
    @Body('tags', new MorphPipe([String])) tags: string[],
  ) {
    return [address, count, tags];
  }
  @Post('stated') @ApiBody({ schema: { type: 'object' } }) stated(@Body('count') count: number) {
    return count;
  }
  @Post('described') @ApiBody({ description: 'How many' }) described(@Body('count') count: number) {
    return count;
  }
  @Get('list') list(@Query() filter: Filter) {
    return [filter];
  }
}

test('a body that is taken key by key is shown as one object, unless @ApiBody gives a shape', async () => {
  const { paths } = await documentOf([Routes]);
  expect(bodyOf(paths['/keys'].post)).toEqual({
    type: 'object',
    properties: {
      address: ref('Address'),
      count: { type: 'number' },
      tags: { type: 'array', items: { type: 'string' } },
    },
    required: ['address', 'tags'],
  });
  expect(bodyOf(paths['/stated'].post)).toEqual({ type: 'object' });
  expect(bodyOf(paths['/described'].post)).toEqual({
    type: 'object',
    properties: { count: { type: 'number' } },
  });
});

test('a request does not show a property that is no field, since it is never read', async () => {
  const { paths } = await documentOf([Routes]);
  expect(paths['/list'].get.parameters.map(({ name }) => name)).toEqual(['name']);
});
