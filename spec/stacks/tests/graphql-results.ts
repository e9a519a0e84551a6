import { UseInterceptors } from '@nestjs/common';
import {
  createUnionType,
  Field,
  InterfaceType,
  ObjectType,
  Parent,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { MorphField } from 'class-morph';
import { MorphInterceptor, MorphModule, type MorphModuleOptions, Serialize } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { closing } from '../support/closing';
import { serveGraphql } from '../support/graphql';

@InterfaceType()
class Party {
  @Field() @MorphField('string') fullName!: string;
  @Field({ nullable: true }) @MorphField('string', { writeOnly: true }) password?: string;
}

@ObjectType({ implements: () => [Party] })
class User extends Party {
  @Field({ nullable: true }) @MorphField('string', { groups: ['admin'] }) email?: string;
  @Field({ name: 'code', nullable: true }) @MorphField('string', { writeOnly: true }) pin?: string;
  @Field() @MorphField('datetime') joinedAt!: Date;
  @Field() nickname!: string;
  @Field({ nullable: true }) @MorphField('string', { groups: ['admin'] }) phone?: string;
  teamId!: number;
}

const Found = createUnionType({ name: 'Found', types: () => [User] as const });

const VALUES = {
  fullName: 'Ada',
  password: 'secret',
  email: 'ada@example.com',
  pin: '1234',
  joinedAt: new Date(0),
  nickname: 'Countess',
  teamId: 7,
};
const ada = () => Object.assign(new User(), VALUES);

let parent: unknown;

@Resolver(() => User)
class UsersResolver {
  @Query(() => User)
  user() {
    return ada();
  }

  @Query(() => User)
  @UseInterceptors(new MorphInterceptor({ groups: ['admin'] }))
  forAdmins() {
    return ada();
  }

  @Query(() => User)
  @Serialize(User, { groups: ['admin'] })
  serialized() {
    return ada();
  }

  @Query(() => Party)
  party() {
    return ada();
  }

  @Query(() => Found)
  found() {
    return ada();
  }

  @ResolveField(() => String, { nullable: true })
  phone() {
    return '555 0100';
  }

  @ResolveField(() => User)
  friend(@Parent() user: User) {
    parent = user;
    return ada();
  }
}

async function dataOf(test: TestContext, query: string, options?: MorphModuleOptions, intercepted = false) {
  const application = { imports: [MorphModule.forRoot(options)], providers: [UsersResolver] };
  const config = { fieldResolverEnhancers: intercepted ? ['interceptors' as const] : [] };
  const { data, errors } = await (await closing(test, serveGraphql(application, config))).ask(query);
  assert.equal(errors, undefined);
  return data;
}

describe('a GraphQL result', () => {
  it('has null for writeOnly and grouped fields, under any name', async (test) => {
    assert.deepEqual(await dataOf(test, '{ user { password alias: password email code } }'), {
      user: { password: null, alias: null, email: null, code: null },
    });
  });

  it('has every other field of the schema, by property name', async (test) => {
    assert.deepEqual(
      await dataOf(test, '{ user { fullName joinedAt nickname } }', { naming: 'snake_case' }),
      {
        user: { fullName: 'Ada', joinedAt: '1970-01-01T00:00:00.000Z', nickname: 'Countess' },
      },
    );
  });

  it('has the fields of a group that is named', async (test) => {
    assert.deepEqual(await dataOf(test, '{ user { password email } }', { groups: ['admin'] }), {
      user: { password: null, email: 'ada@example.com' },
    });
  });

  it('has the group of an interceptor below its query, and nowhere else', async (test) => {
    const email = 'ada@example.com';
    assert.deepEqual(await dataOf(test, '{ forAdmins { password email friend { email } } user { email } }'), {
      forAdmins: { password: null, email, friend: { email } },
      user: { email: null },
    });
  });

  it('has the group of a @Serialize', async (test) => {
    assert.deepEqual(await dataOf(test, '{ serialized { password email } }'), {
      serialized: { password: null, email: 'ada@example.com' },
    });
  });

  it('hides a field that has a resolver of its own', async (test) => {
    assert.deepEqual(await dataOf(test, '{ user { phone } forAdmins { phone } }'), {
      user: { phone: null },
      forAdmins: { phone: '555 0100' },
    });
  });

  it('hides behind an interface and a union', async (test) => {
    const query = '{ party { fullName password } found { ... on User { fullName password } } }';
    const user = { fullName: 'Ada', password: null };
    assert.deepEqual(await dataOf(test, query), { party: user, found: user });
  });

  for (const intercepted of [false, true]) {
    it(`is whole as a parent, and hides in what a field resolver${intercepted ? ' with interceptors' : ''} returns`, async (test) => {
      parent = undefined;
      assert.deepEqual(
        await dataOf(test, '{ user { friend { fullName password email } } }', {}, intercepted),
        {
          user: { friend: { fullName: 'Ada', password: null, email: null } },
        },
      );
      assert.deepEqual(parent, ada());
    });
  }
});
