import { Controller, Get } from '@nestjs/common';
import { Field } from 'class-morph';
import { Serialize } from 'class-morph/nestjs';
import { serve } from './support/server';

class Card {
  @Field('integer') id!: number;
}
class Count {
  @Field('integer') length!: number;
}

class Cards {
  length = 1;
  *[Symbol.iterator]() {
    yield { id: 1, pin: 'SECRET' };
  }
}

@Controller()
class Routes {
  @Get('items') @Serialize([Card]) items() {
    return new Cards();
  }
  @Get('count') @Serialize(Count) count() {
    return new Cards();
  }
}

describe('an iterable under @Serialize', () => {
  const client = serve([Routes]);

  it('is written item by item', async () => expect((await client.get('/items')).body).toEqual([{ id: 1 }]));

  it('is written as one object if it has the fields', async () =>
    expect((await client.get('/count')).body).toEqual({ length: 1 }));
});
