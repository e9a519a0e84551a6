import { Args, Query, Resolver } from '@nestjs/graphql';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Member, Profile } from '../fixtures/profile.model';
import { serveGraphql } from '../support/graphql';
import { brief } from '../support/issues';

@Resolver()
class MembersResolver {
  @Query(() => Member)
  join(@Args('profile') profile: Profile): Member {
    return Object.assign(new Member(), { name: profile.name, password: 'secret', note: 'private' });
  }
}

describe("MorphField under GraphQL's compiler plugin", () => {
  let server: Awaited<ReturnType<typeof serveGraphql>>;

  before(async () => {
    server = await serveGraphql({ imports: [MorphModule.forRoot()], providers: [MembersResolver] });
  });
  after(() => server.close());

  it('lets the plugin declare the GraphQL fields', async () => {
    assert.deepEqual(await server.inputFields('Profile'), ['age!', 'name!']);
  });

  it('casts and hides', async () => {
    assert.deepEqual(
      await server.ask('{ join(profile: { name: " Ada ", age: 36 }) { name password note } }'),
      {
        data: { join: { name: 'Ada', password: null, note: null } },
      },
    );
  });

  it('keeps its type and its rules', async () => {
    const { errors } = await server.ask('{ join(profile: { name: "A", age: 18.5 }) { name } }');
    assert.deepEqual(brief(errors?.[0].extensions.issues), [
      'profile.name: too_small',
      'profile.age: invalid_type',
    ]);
  });
});
