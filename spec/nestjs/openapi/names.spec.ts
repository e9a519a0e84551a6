import { Body, Controller, Get, Post, type Type } from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { Field, HasOne, Schema } from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import { bodyOf, documentOf, ref, responseOf } from '../support/swagger';

class Line {
  @Field('string') sku?: string;
  @Field('integer') count?: number;
}
class Order {
  @Field('integer', { readOnly: true }) id?: number;
  @Field('string', { groups: ['admin'] }) risk?: string;
  @Field('string', { groups: ['staff'] }) note?: string;
  @HasOne(() => Line) line?: Line;
}
class OrderInput {
  @Field('string') text?: string;
}
@Schema({ name: 'Line' })
class Stroke {
  @Field('number') width?: number;
}
class Order2 {
  @ApiProperty() foreign!: string;
}

function writing(path: string, target: Type, options = {}): Type {
  @Controller(path)
  class Routes {
    @Get() @Serialize(target, options) find() {}
  }
  return Routes;
}

function reading(path: string, target: Type, options = {}): Type {
  @Controller(path)
  class Routes {
    @Post() create(@Body(new MorphPipe(target, options)) body: unknown) {
      return body;
    }
  }
  return Routes;
}

@Controller('foreign')
class Foreign {
  @Get() @ApiOkResponse({ type: Order2 }) find() {}
}

function permutations<Item>(items: Item[]): Item[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, index) =>
    permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
  );
}

const whole = writing('whole', Order);
const part = (only: string) => writing(only, Order, { only: [only] });
const group = (name: string) => writing(name, Order, { groups: [name] });

test.each<[string, Type[]]>([
  ['parts and groups', [part('id'), part('line'), group('admin'), group('staff')]],
  ['views that differ only below', [whole, part('line'), part('line.sku'), part('line.count')]],
  [
    'requests',
    [
      whole,
      reading('a', Order),
      reading('b', Order, { only: ['line.sku'] }),
      reading('c', Order, { only: ['line.count'] }),
    ],
  ],
  ['classes of one name', [whole, writing('stroke', Stroke), reading('a', Order), reading('b', OrderInput)]],
  ['a class that only Swagger knows', [whole, part('id'), Foreign]],
])(
  'the document is the same in every order of routes: %s',
  async (_, controllers) => {
    const first = await documentOf(controllers);
    for (const order of permutations(controllers)) expect(await documentOf(order)).toEqual(first);
  },
  60_000,
);

test('a name that is made up is never that of a class', async () => {
  const { paths } = await documentOf([
    whole,
    part('id'),
    reading('a', Order),
    reading('b', OrderInput),
    Foreign,
  ]);
  expect([bodyOf(paths['/a'].post), bodyOf(paths['/b'].post)]).toEqual([
    ref('OrderInput2'),
    ref('OrderInput'),
  ]);
  expect(responseOf(paths['/id'].get, 200)).toEqual(ref('Order3'));
});
