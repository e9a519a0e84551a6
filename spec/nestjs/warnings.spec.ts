import { Controller, Get, Param, ParseIntPipe, Query, SerializeOptions } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Field, HasMany, PickType } from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import { Exclude } from 'class-transformer';
import { withApp } from './support/one-off';

/** The warnings at start-up, and then the answer. */
function outcome(controller, path = '/') {
  return withApp([controller], {}, async ({ warnings, send }) => ({
    warnings: [...warnings],
    ...(await send(path)),
  }));
}

function returning(target) {
  @Controller()
  class Users {
    @Get() @Serialize(target) get() {
      return new target();
    }
  }
  return Users;
}

describe("class-transformer's decorators on a Morph class", () => {
  class Member {
    @Field('string') @Exclude() password = 'secret';
  }

  it('are a warning, at any depth', async () => {
    class Team {
      @HasMany(() => Member) members = [];
    }
    expect((await outcome(returning(Team))).warnings).toEqual([
      expect.stringMatching(/^Member\.password: .*@Exclude.*writeOnly: true/),
    ]);
  });

  it('are one at the first answer of an async handler', async () => {
    class Late {
      @Field('string') @Exclude() password = 'secret';
    }
    @Controller()
    class Users {
      @Get() async get() {
        return new Late();
      }
    }
    await withApp([Users], {}, async ({ warnings, send }) => {
      await send('/');
      await send('/');
      expect(warnings).toEqual([expect.stringContaining('Late.password')]);
    });
  });

  it('have a remedy that hides', async () => {
    class Mended {
      @Field('string') name = 'Ada';
      @Field('string', { writeOnly: true }) password = 'secret';
      token = 'secret';
    }
    expect(await outcome(returning(Mended))).toEqual({ warnings: [], status: 200, body: { name: 'Ada' } });
  });
});

class User {
  @Field('string') name = 'Ada';
  @Field('string', { writeOnly: true }) password = 'secret';
  @Field('string', { groups: ['admin'] }) email = 'ada@example.com';
}

it('warns of @SerializeOptions, whose remedy shows the group and no more', async () => {
  @Controller()
  class Users {
    @Get('old') @SerializeOptions({ groups: ['admin'] }) old(): User {
      return new User();
    }
    @Get() @Serialize(User, { groups: ['admin'] }) mended(): User {
      return new User();
    }
  }
  expect(await outcome(Users)).toEqual({
    warnings: [expect.stringMatching(/^Users\.old: @SerializeOptions.*@Serialize\(User/)],
    status: 200,
    body: { name: 'Ada', email: 'ada@example.com' },
  });
});

describe.each([
  ['a subclass', User],
  ['a derived class', PickType(User, ['name', 'password', 'email'])],
])('%s that declares a hidden field again', (_, base: any) => {
  it('is a warning', async () => {
    class Admin extends base {
      @Field('string', { minLength: 20 }) password = 'secret';
      @Field('string') email = '';
    }
    expect((await outcome(returning(Admin))).warnings).toEqual([
      expect.stringContaining('Admin.password is hidden in User'),
      expect.stringContaining('Admin.email is hidden in User'),
    ]);
  });

  it('is none once it says what it means', async () => {
    class Admin extends base {
      @Field('string', { minLength: 20, writeOnly: true }) password = 'secret';
      @Field('string', { writeOnly: false }) email = 'shown';
    }
    expect(await outcome(returning(Admin))).toEqual({
      warnings: [],
      status: 200,
      body: { name: 'Ada', email: 'shown' },
    });
  });
});

it('warns of a query or path parameter whose type was erased, and its remedies check', async () => {
  @Controller()
  class Pages {
    @Get('old/:id') old(@Param('id') id: number | string, @Query('page') page = 1) {
      return { id, page };
    }
    @Get() mended(
      @Query('page') page: number = 1,
      @Query('size', new MorphPipe(Number)) size = 1,
      @Query('raw', new MorphPipe(Object)) raw: unknown,
      @Query('own', new ParseIntPipe({ optional: true })) own: unknown,
    ) {
      return { page, size, raw, own };
    }
  }
  await withApp([Pages], {}, async ({ warnings, send }) => {
    expect(warnings).toEqual([
      expect.stringContaining("Pages.old: @Param('id')"),
      expect.stringContaining("Pages.old: @Query('page')"),
    ]);
    expect((await send('/?page=2&size=3&raw=4')).body).toEqual({ page: 2, size: 3, raw: '4' });
    expect([(await send('/?page=x')).status, (await send('/?size=x')).status]).toEqual([400, 400]);
  });
});

describe('a property that only Swagger knows', () => {
  it('is a warning, since it is not sent', async () => {
    class Profile {
      @Field('string') name = 'Ada';
      @ApiProperty() avatar: string = 'a.png';
    }
    expect(await outcome(returning(Profile))).toMatchObject({
      warnings: [expect.stringMatching(/^Profile\.avatar has @ApiProperty and no @Field/)],
      body: { name: 'Ada' },
    });
  });

  it('has remedies that send what is declared, and nothing else', async () => {
    class Mended {
      @ApiProperty() @Field('string') avatar: string = 'a.png';
      token = 'secret';
    }
    expect(await outcome(returning(Mended))).toEqual({
      warnings: [],
      status: 200,
      body: { avatar: 'a.png' },
    });
  });
});
