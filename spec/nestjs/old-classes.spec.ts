import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from '@nestjs/common';
import { Field } from 'class-morph';
import { Serialize } from 'class-morph/nestjs';
import { Exclude, Expose, Transform } from 'class-transformer';
import { withApp } from './support/one-off';

class Moved {
  @Field('string') name = 'Ada';
  @Field('string', { writeOnly: true }) hash = 'secret';
}

class Old {
  @Exclude() token = 'secret';
  @Expose({ groups: ['admin'] }) email = 'a@b.co';
  @Transform(() => '***') card = 'secret';
  owner = new Moved();
}

class Page {
  @Field('any') data = [new Old(), { within: new Old() }];
}

@Controller()
class Pages {
  @Get('plain') plain() {
    return new Page();
  }
  @Get('serialized') @UseInterceptors(ClassSerializerInterceptor) serialized() {
    return new Page();
  }
  @Get('admin') @Serialize(Page, { groups: ['admin'] }) admin() {
    return new Page();
  }
}

it.each(['plain', 'serialized', 'admin'])(
  "heeds class-transformer's decorators within a free-form field: %s",
  (route) =>
    withApp([Pages], {}, async ({ send }) => {
      const old = { card: '***', owner: { name: 'Ada' }, ...(route === 'admin' && { email: 'a@b.co' }) };
      expect((await send(`/${route}`)).body).toEqual({ data: [old, { within: old }] });
    }),
);
