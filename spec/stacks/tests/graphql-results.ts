import { type CallHandler, UseInterceptors } from '@nestjs/common';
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
import { HasOne, MorphField } from 'class-morph';
import { MorphInterceptor, MorphModule, type MorphModuleOptions, Serialize } from 'class-morph/nestjs';
import { GraphQLScalarType } from 'graphql';
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { map } from 'rxjs/operators';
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
  @MorphField('string', { writeOnly: true }) hash?: string;
  @HasOne(() => User) boss?: User;
  teamId!: number;
}

/** It implements the interface without extending its class. */
@ObjectType({ implements: () => [Party] })
class Guest {}

/** Only GraphQL knows it. */
@ObjectType()
class UserView {
  @Field({ nullable: true }) fullName?: string;
  @Field({ nullable: true }) password?: string;
  @Field({ nullable: true }) nickname?: string;
  @Field(() => UserView, { nullable: true }) boss?: UserView;
}

const Json = new GraphQLScalarType({ name: 'Json' });

const copying = {
  intercept: (_: unknown, next: CallHandler) =>
    next.handle().pipe(map((users: User[]) => structuredClone(users))),
};

const Found = createUnionType({ name: 'Found', types: () => [User] as const });

const VALUES = {
  fullName: 'Ada',
  password: 'secret',
  email: 'ada@example.com',
  pin: '1234',
  hash: 'secret',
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

  @Query(() => Guest)
  guest() {
    return { ...VALUES };
  }

  @Query(() => [UserView])
  @Serialize([User], { except: ['boss.fullName'] })
  rows() {
    return [{ ...VALUES, boss: VALUES }];
  }

  @Query(() => [UserView])
  @UseInterceptors(copying)
  copies() {
    return [Object.assign(ada(), { boss: ada() })];
  }

  @Query(() => Json)
  @Serialize(User)
  json() {
    return { ...VALUES };
  }

  @ResolveField('hash', () => String, { nullable: true })
  readHash(@Parent() user: User) {
    return user.hash;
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

  it('hides by an interface that its class does not extend', async (test) => {
    assert.deepEqual(await dataOf(test, '{ guest { fullName password } }'), {
      guest: { fullName: 'Ada', password: null },
    });
  });

  it('hides a field whose resolver has another name', async (test) => {
    assert.deepEqual(await dataOf(test, '{ user { hash } }'), { user: { hash: null } });
  });

  it("hides by a @Serialize and by the class of an instance that was copied, in a type of GraphQL's alone", async (test) => {
    const fields = '{ fullName nickname password boss { fullName password } }';
    const view = (boss: string | null) => [
      { fullName: 'Ada', nickname: 'Countess', password: null, boss: { fullName: boss, password: null } },
    ];
    assert.deepEqual(await dataOf(test, `{ rows ${fields} copies ${fields} }`), {
      rows: view(null),
      copies: view('Ada'),
    });
  });

  it('is dumped by a @Serialize where a scalar would send it whole', async (test) => {
    assert.deepEqual(await dataOf(test, '{ json }'), {
      json: { fullName: 'Ada', joinedAt: '1970-01-01T00:00:00.000Z' },
    });
  });

  it('keeps the group of a query below a field resolver with interceptors', async (test) => {
    assert.deepEqual(await dataOf(test, '{ forAdmins { friend { email } } }', {}, true), {
      forAdmins: { friend: { email: 'ada@example.com' } },
    });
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
