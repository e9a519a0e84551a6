import { Body, Controller, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import { Field, HasMany, PartialType, PickType } from 'class-morph';
import { type Difference, MorphPipe } from 'class-morph/nestjs';
import { Transform } from 'class-transformer';
import { IsInt, IsOptional, IsString, Min, ValidateNested } from 'class-validator';
import type { Reply } from './support/server';
import { type Running, withApp } from './support/one-off';

class Line {
  @Field('integer') @IsInt() @Min(1) quantity!: number;
}

class Order {
  @Field('string') @IsString() @Transform(({ value }) => value?.trim?.() ?? value) name!: string;
  @Field('integer', { max: 5 }) @IsOptional() @IsInt() rank?: number;
  @Field('string') note?: string;
  @HasMany(() => Line, { optional: true }) @IsOptional() @ValidateNested({ each: true }) lines?: Line[];
}

class OrderPatch extends PartialType(PickType(Order, ['name', 'rank'])) {}

class Unmoved {
  @IsString() name!: string;
}

class Faulty {
  @Field('string', { validate: () => JSON.parse('{') }) @IsString() name!: string;
}

@Controller()
class Orders {
  @Post('create') create(@Body() order: Order) {
    return { ...order };
  }
  @Post('patch') patch(@Body() order: OrderPatch) {
    return { ...order };
  }
  @Post('unmoved') unmoved(@Body() body: Unmoved) {
    return { ...body };
  }
  @Post('faulty') faulty(@Body() body: Faulty) {
    return { ...body };
  }
  @Post('named') named(@Body(new MorphPipe([Line])) lines: Line[]) {
    return lines;
  }
  @Get('page') page(@Query('size') size: number) {
    return { size };
  }
}

const pipe = new ValidationPipe({ whitelist: true, transform: true });

function inTrial(use: (running: Running, seen: () => string[], all: Difference[]) => Promise<void>) {
  const all: Difference[] = [];
  const seen = () => all.splice(0).map(({ route, path, kind }) => `${route} ${path} ${kind}`);
  const compare = { pipe, report: (difference: Difference) => all.push(difference) };
  return withApp([Orders], { morph: { compare } }, (running) => use(running, seen, all));
}

it('is silent where the two agree', () =>
  inTrial(async ({ send }, seen) => {
    const order = { name: 'Ada', lines: [{ quantity: 2 }] };
    expect(await send('/create', order)).toEqual({ status: 201, body: order });
    expect((await send('/create', { name: 'Ada', rank: 'x' })).body.message).toEqual([
      'rank must be an integer number',
    ]);
    expect((await send('/unmoved', {})).status).toBe(400);
    expect(seen()).toEqual([]);
  }));

it('lets the old pipe decide, and reports each kind of difference once', () =>
  inTrial(async ({ send }, seen) => {
    const bodies = [
      { name: 'Ada', rank: 9 },
      {},
      { name: ' Ada ', note: 'a' },
      { name: 'Ada', lines: [{ quantity: 1 }, { quantity: '2' }] },
    ];
    for (const round of [1, 2]) {
      const answers: Reply[] = [];
      for (const body of bodies) answers.push(await send('/create', body));
      expect(answers.map(({ status }) => status)).toEqual([201, 400, 201, 400]);
      expect(answers[2].body).toEqual({ name: 'Ada' });
      expect(seen()).toEqual(
        ['rank refused', 'name accepted', 'name value', 'note value', 'lines.*.quantity accepted']
          .map((text) => `Orders.create ${text}`)
          .filter(() => round === 1),
      );
    }
  }));

it('never reports what was sent, in a value or a key', () =>
  inTrial(async ({ send }, _, all) => {
    await send('/create', { name: ' s3cret ', note: 's3cret', s3cret: 1 });
    expect(all).toHaveLength(2);
    expect(JSON.stringify(all)).not.toContain('s3cret');
  }));

it("shows the old pipe the decorators behind Morph's mapped types", () =>
  inTrial(async ({ send }) => {
    expect(await send('/patch', { name: ' Ada ', other: 1 })).toEqual({ status: 201, body: { name: 'Ada' } });
    expect((await send('/patch', {})).status).toBe(201);
    expect((await send('/patch', { rank: 'x' })).body.message).toEqual(['rank must be an integer number']);
  }));

it('compares a primitive parameter too', () =>
  inTrial(async ({ send }, _, all) => {
    expect(await send('/page?size=many')).toEqual({ status: 200, body: { size: null } });
    expect(all.map(({ message }) => message)).toEqual([
      "Orders.page: @Query('size'): Morph would refuse what the old pipe accepts.",
    ]);
  }));

it('answers as before if Morph throws', () =>
  inTrial(async ({ send }, seen) => {
    expect(await send('/faulty', { name: 'a' })).toEqual({ status: 201, body: { name: 'a' } });
    expect(seen()).toEqual(['Orders.faulty  error']);
  }));

it('goes on checking what the old pipe knows nothing of', () =>
  inTrial(async ({ send }) => {
    expect((await send('/named', [{ quantity: 0 }])).status).toBe(400);
  }));

it('logs by default, and outlives a report that fails', async () => {
  await withApp([Orders], { morph: { compare: { pipe } } }, async ({ send, warnings }) => {
    await send('/create', { name: 'Ada', rank: 9 });
    expect(warnings).toContain(
      'Orders.create: @Body() at rank: Morph would refuse what the old pipe accepts.',
    );
  });
  const report = () => Promise.reject(new Error('The log is down.'));
  await withApp([Orders], { morph: { compare: { pipe, report } } }, async ({ send }) => {
    expect((await send('/create', { name: 'Ada', rank: 9 })).status).toBe(201);
  });
});

it.each([{}, { pipe: ValidationPipe }, { pipe, report: 1 }, { pipe, log: true }])('refuses %p', (compare) => {
  expect(() => new MorphPipe({ compare } as never)).toThrow(/compare/);
});
