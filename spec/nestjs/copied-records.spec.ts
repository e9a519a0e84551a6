import { Controller, Get, UseInterceptors } from '@nestjs/common';
import { Field, recordOf, Rest } from 'class-morph';
import { map } from 'rxjs';
import { serve } from './support/server';

class User {
  @Field('string') name = 'Ada';
  @Field('string', { writeOnly: true }) password = 'SECRET';
}
class Entry {
  @Field('string', { writeOnly: true }) token = 'SECRET';
  @Field(recordOf('string')) about: any = new User();
  @Rest() rest: Record<string, unknown> = { token: 'SECRET', colour: 'red' };
}

const spreading = { intercept: (_, next) => next.handle().pipe(map((body: object) => ({ ...body }))) };

@Controller()
class Routes {
  @Get() @UseInterceptors(spreading) entry() {
    return new Entry();
  }
}

describe('an interceptor that spreads the body', () => {
  const client = serve([Routes]);

  it('finds nothing hidden in a rest, or in an instance that a record field holds', async () =>
    expect((await client.get('/')).body).toEqual({ about: { name: 'Ada' }, rest: { colour: 'red' } }));
});
