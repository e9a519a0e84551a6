// An application that is half moved over: one class hides by Morph, and one by class-transformer's @Exclude.
import { Controller, Get, type Type } from '@nestjs/common';
import { MorphModule } from 'class-morph/nestjs';
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { CLASS_SERIALIZER, SPREAD } from '../matrix/interceptors';
import { applicationOf, type GlobalChain } from '../matrix/layouts';
import { Account, MORPH_MODEL, OLD_MODEL } from '../matrix/models';
import { closing } from '../support/closing';
import { serveHttp } from '../support/http';

@Controller()
class OldController {
  @Get('old')
  old() {
    return OLD_MODEL.account();
  }
}

@Controller()
class TypedController {
  @Get('moved')
  moved(): Account {
    return MORPH_MODEL.account() as Account;
  }
}

@Controller()
class UntypedController {
  @Get('moved')
  moved() {
    return MORPH_MODEL.account();
  }
}

function start(test: TestContext, place: GlobalChain['place'], controller: Type) {
  const application = applicationOf([MorphModule.forRoot()], { place, kinds: [SPREAD, CLASS_SERIALIZER] });
  return closing(test, serveHttp({ ...application, controllers: [OldController, controller] }));
}

async function assertBothHide({ ask }: Awaited<ReturnType<typeof start>>) {
  const [old, moved] = [(await ask('/old')).text, (await ask('/moved')).text];
  assert.match(old, /VISIBLE-root/);
  assert.doesNotMatch(old, /HIDDEN-(writeOnly|group)/);
  assert.match(moved, /VISIBLE-root/);
  assert.doesNotMatch(moved, /HIDDEN/);
}

describe('a global ClassSerializerInterceptor inside an interceptor that copies', () => {
  for (const place of ['later module', 'useGlobalInterceptors'] as const) {
    it(`stops start-up from a ${place}, if a handler names a Morph class`, async (test) => {
      await assert.rejects(start(test, place, TypedController), {
        name: 'MorphSchemaError',
        message: /APP_INTERCEPTOR of the root module/,
      });
    });

    it(`hides for both classes from a ${place}, if none does`, async (test) => {
      await assertBothHide(await start(test, place, UntypedController));
    });
  }

  it('hides for both classes once the remedy is followed', async (test) => {
    await assertBothHide(await start(test, 'root module', TypedController));
  });
});
