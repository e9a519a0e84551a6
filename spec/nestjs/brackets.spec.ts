import { Controller, Get, Query } from '@nestjs/common';
import { Field, HasMany, HasOne, ListOf } from 'class-morph';
import { ADAPTERS, refusal, serve } from './support/server';

class Range {
  @Field('integer') min?: number;
}

class Filter {
  @HasOne(() => Range) total?: Range;
  @HasMany(() => Range, { optional: true }) ranges?: Range[];
  @ListOf('string', { optional: true }) roles?: string[];
  @Field('integer', { from: 'page[size]' }) size?: number;
  @Field('integer') page?: number;
}

@Controller()
class Routes {
  @Get() list(@Query() filter: Filter) {
    return { ...filter };
  }
}

describe.each(ADAPTERS)('brackets in a query, under the default parser of %s', (adapter) => {
  const client = serve([Routes], { adapter });

  test.each([
    ['total[min]=1', { total: { min: 1 } }],
    ['roles[]=a', { roles: ['a'] }],
    ['roles=a&roles[]=b&roles[]=c', { roles: ['a', 'b', 'c'] }],
    ['ranges[999999999][min]=2&ranges[0][min]=1', { ranges: [{ min: 1 }, { min: 2 }] }],
    ['page[size]=5&page=2&other[key]=1', { size: 5, page: 2 }],
    ['total[__proto__][min]=1', { total: {} }],
  ])('%s is read', async (query, expected) => {
    expect((await client.get(`/?${query}`)).body).toEqual(expected);
  });

  test.each([
    ['total[min]=x', 'total.min: invalid_type'],
    ['total=1&total[min]=1', 'total: invalid_type'],
    ['page[number]=1', 'page: invalid_type'],
  ])('%s is refused', async (query, issue) => {
    expect(refusal(await client.get(`/?${query}`))).toEqual([issue]);
  });
});
