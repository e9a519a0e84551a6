import { Body, Controller, Post } from '@nestjs/common';
import { Field, Morph, PartialType } from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { after, before, describe, it } from 'node:test';
import { morph as theirs, User } from '../fixtures/dtos';
import { serveHttp } from '../support/http';
import { brief } from '../support/issues';

class Admin extends User {
  @Field('integer') level!: number;
}

class UserPatch extends PartialType(User) {}

const INPUT = { name: 'Ada', password: 'secret', keys: [{ label: 'door', secret: 'secret' }] };
const OUTPUT = { name: 'Ada', role: 'reader', keys: [{ label: 'door' }] };

@Controller()
class UsersController {
  @Post('users')
  user(@Body() user: User) {
    return user;
  }

  @Post('admins')
  admin(@Body() admin: Admin) {
    return admin;
  }

  @Post('patch')
  patch(@Body() patch: UserPatch) {
    return Morph.update(theirs.Morph.cast(User, INPUT), patch);
  }

  @Post('their-update')
  theirUpdate() {
    return theirs.Morph.update(Morph.cast(User, INPUT), { name: 'A' });
  }
}

describe('a package of DTOs with its own copy of class-morph', () => {
  let server: Awaited<ReturnType<typeof serveHttp>>;

  before(async () => {
    server = await serveHttp({ imports: [MorphModule.forRoot()], controllers: [UsersController] });
  });
  after(() => server.close());

  const post = async (path: string, body: object) => JSON.parse((await server.ask(path, body)).text);

  it('loads other files than the application', () => {
    const fromPackage = createRequire(require.resolve('../fixtures/dtos')).resolve('class-morph');
    assert.notEqual(fromPackage, require.resolve('class-morph'));
    assert.ok(require.cache[fromPackage]);
  });

  it('has its classes cast, checked and hidden', async () => {
    assert.deepEqual(await post('/users', INPUT), OUTPUT);
    assert.deepEqual(brief((await post('/users', { role: 'owner' })).issues), [
      'name: required',
      'role: not_one_of',
    ]);
  });

  it("gives its fields to the application's subclass", async () => {
    assert.deepEqual(await post('/admins', { ...INPUT, level: '3' }), { ...OUTPUT, level: 3 });
  });

  it("gives its fields to the application's derived class", async () => {
    assert.deepEqual(await post('/patch', { role: 'writer' }), { ...OUTPUT, role: 'writer' });
  });

  it("knows the application's declarations", () => {
    assert.deepEqual(theirs.Morph.dump(theirs.Morph.cast(Admin, { ...INPUT, level: '3' })), {
      ...OUTPUT,
      level: 3,
    });
  });

  it('has a failed update answered with a 400', async () => {
    const { statusCode, issues } = await post('/their-update', {});
    assert.deepEqual([statusCode, brief(issues)], [400, ['name: too_small']]);
  });
});
