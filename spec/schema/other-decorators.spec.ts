import { Enforce, Field, Morph, OmitType, PartialType, PickType } from 'class-morph';
import { IsEmail, IsNotEmpty, IsNumber, MinLength, ValidateIf } from 'class-validator';

const codes = (target, data) => Morph.tryCast(target, data).issues?.map(({ code }) => code) ?? [];

describe('a field that a derived class declares again', () => {
  class Account {
    @Field('string', { constraints: [MinLength(50)] }) @IsEmail() @IsNotEmpty() email!: string;
    @Field('string') other?: string;
  }

  it.each([
    ['PartialType', PartialType(Account), []],
    ['PickType', PickType(Account, ['email']), ['required']],
    ['OmitType', OmitType(Account, ['other']), ['required']],
    ['a plain subclass', Account, ['required']],
  ])("keeps class-validator's decorators under %s", (_, base: any, whenAbsent) => {
    class Again extends base {
      @Field('string', { case: 'lower' }) email?: string;
    }
    expect(codes(Again, { email: 'nobody' })).toEqual(['isEmail']);
    expect(codes(Again, { email: 'ADA@example.com' })).toEqual([]);
    expect(codes(Again, {})).toEqual(whenAbsent);
  });

  it('drops those that its new type could never pass', () => {
    class Numbered extends (PartialType(Account) as any) {
      @Field('integer') email?: number;
    }
    expect(codes(Numbered, { email: 5 })).toEqual([]);
  });
});

describe('@Enforce() above a decorator that replaces the class', () => {
  const replacements = {
    'an anonymous subclass': (target) => class extends target {},
    'a named subclass': (target) => class Logged extends target {},
    'a proxy': (target) => new Proxy(target, {}),
    'a function': (target) => {
      function Wrapper() {
        return new target();
      }
      Wrapper.prototype = target.prototype;
      return Wrapper;
    },
  };

  it.each(Object.entries<any>(replacements))('enforces under %s', (_, Replace) => {
    @Enforce()
    @Replace
    @Replace
    class User {
      @Field('string') name!: string;
    }
    expect(codes(User, {})).toEqual(['required']);
    expect(Morph.cast(User, { name: 'Ada' })).toBeInstanceOf(User);
  });

  it('still leaves the parent of an ordinary subclass alone', () => {
    class Person {
      @Field('string') name?: string;
    }
    @Enforce()
    class User extends Person {}
    expect([codes(User, {}), codes(Person, {})]).toEqual([[], []]);
  });
});

it("gives an issue where one of class-validator's own rules throws", () => {
  class Price {
    @Field('number') @IsNumber({ maxDecimalPlaces: 2 }) amount!: number;
  }
  expect(codes(Price, { amount: 0.0000001 })).toEqual(['isNumber']);
});

it('does not take a ValidateIf on another field for an IsOptional', () => {
  const key = 'other';
  class Pair {
    @Field('string') other?: string;
    @Field('string')
    @ValidateIf((pair) => pair[key] !== null && pair[key] !== undefined)
    @IsEmail()
    email?: string;
  }
  expect([codes(Pair, { email: 'x' }), codes(Pair, { email: 'x', other: 'a' })]).toEqual([[], ['isEmail']]);
});
