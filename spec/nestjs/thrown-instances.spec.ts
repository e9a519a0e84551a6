import { Controller, Get, Param, UseFilters } from '@nestjs/common';
import { Field } from 'class-morph';
import { serve } from './support/server';

class User {
  @Field('string') name = 'Ada';
  @Field('string', { writeOnly: true }) password = 'SECRET';
}

class DomainError extends Error {
  #user = new User();
  get user() {
    return this.#user;
  }
  get broken() {
    throw new Error('not this one');
  }
}

const ERRORS: Record<string, [make: () => Error, userIn: (error: any) => User]> = {
  cause: [() => new Error('x', { cause: new User() }), ({ cause }) => cause],
  nested: [
    () => new Error('x', { cause: new Error('y', { cause: new User() }) }),
    ({ cause }) => cause.cause,
  ],
  aggregate: [() => new AggregateError([new User()]), ({ errors }) => errors[0]],
  getter: [() => new DomainError(), ({ user }) => user],
};

const spreading = {
  catch(error, host) {
    const [request, response] = host.getArgs();
    response.json({ ...ERRORS[request.params.kind][1](error) });
  },
};

@Controller()
class Routes {
  @Get(':kind') @UseFilters(spreading) fail(@Param('kind') kind: string) {
    throw ERRORS[kind][0]();
  }
}

describe('a filter that copies an instance out of an error', () => {
  const client = serve([Routes]);

  it.each(Object.keys(ERRORS))('finds nothing hidden in its %s', async (kind) =>
    expect((await client.get(`/${kind}`)).body).toEqual({ name: 'Ada' }),
  );
});
