import { Controller, Get, Render } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Field, Morph } from 'class-morph';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { describe, it } from 'node:test';
import { closing } from '../support/closing';
import { serveHttp } from '../support/http';

class User {
  @Field('string') fullName!: string;
  @Field('datetime') joinedAt!: Date;
  @Field('string', { writeOnly: true }) draft!: string;

  initial() {
    return this.fullName[0];
  }
}

const user = Morph.create(User, { fullName: 'Ada', joinedAt: new Date(0), draft: 'unsent' });

@Controller()
class ProfileController {
  @Get('page')
  @Render('profile')
  page() {
    return { user };
  }

  @Get('data')
  data() {
    return { user };
  }
}

describe('a view', () => {
  for (const strict of [false, true]) {
    it(`gets instances as they are under a global naming, with strict: ${strict}`, async (test) => {
      const starting = serveHttp({
        imports: [MorphModule.forRoot({ naming: 'snake_case', strict })],
        controllers: [ProfileController],
        prepare: (app) =>
          (app as NestExpressApplication).setBaseViewsDir(resolve('fixtures/views')).setViewEngine('ejs'),
      });
      const { ask } = await closing(test, starting);

      assert.equal((await ask('/page')).text.trim(), 'Ada|A|1970|unsent');
      assert.deepEqual(JSON.parse((await ask('/data')).text), {
        user: { full_name: 'Ada', joined_at: '1970-01-01T00:00:00.000Z' },
      });
    });
  }
});
