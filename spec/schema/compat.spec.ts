// Each way in which `compat` differs from a plain Morph class. spec/migrate compares whole classes with the real pipe.
import { Field, Morph, PartialType, Schema } from 'class-morph';
import {
  IsEmail,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  MaxLength,
  Min,
  ValidateIf,
} from 'class-validator';

const codesOf = (target: any, input: object, options = {}) =>
  Morph.tryCast(target, input, options).issues?.map(({ path, code }) => `${path} ${code}`);

@Schema({ compat: 'class-validator' })
class Moved {}

it('asks the rules about an absent value and an initial one', () => {
  class Dto extends Moved {
    @Field('string') @IsString() name?: string;
    @Field('integer') @Min(1) page = 0;
    @Field('string') @ValidateIf((dto) => dto.page > 1) @IsNotEmpty() cursor?: string;
  }
  expect(codesOf(Dto, {})).toEqual(['name isString', 'page min']);
  expect(codesOf(Dto, { name: '', page: 2 })).toEqual(['cursor isNotEmpty']);
  expect(codesOf(Dto, { name: '', page: 1 })).toBeUndefined();
});

it('takes a blank for a value, and text for a number only where the field says so', () => {
  class Dto extends Moved {
    @Field('string') @IsOptional() @IsEmail() email?: string;
    @Field('integer') @IsOptional() @IsInt() size?: number;
    @Field('integer', { coerce: true }) @IsOptional() @IsInt() page?: number;
  }
  expect(codesOf(Dto, { email: '', size: '1', page: '' })).toEqual([
    'email isEmail',
    'size invalid_type',
    'page invalid_type',
  ]);
  expect(Morph.cast(Dto, { email: null, page: '2' })).toEqual({ email: null, page: 2 });
});

it("lets a subclass's rules override those that it inherits", () => {
  class Short extends Moved {
    @Field('string') @MaxLength(2) name?: string;
  }
  class Long extends Short {
    @Field('string') @MaxLength(5) override name?: string = undefined;
  }
  expect([Short, Long].map((each) => codesOf(each, { name: 'four' }))).toEqual([
    ['name maxLength'],
    undefined,
  ]);
});

it('runs the rules of all groups if none is named, and reads no field of another group', () => {
  class Dto extends Moved {
    @Field('string') @IsEmail({}, { groups: ['create'] }) email?: string;
  }
  expect(codesOf(Dto, { email: 'no' })).toEqual(['email isEmail']);
  expect(Morph.cast(Dto, { email: 'no' }, { groups: ['update'] }).email).toBeUndefined();
});

it('keeps initial values in a PartialType', () => {
  class Dto extends Moved {
    @Field('integer') @Min(1) page = 1;
  }
  expect({ ...Morph.cast(PartialType(Dto), {}) }).toEqual({ page: 1 });
});

it('reads a time without an offset as new Date does', () => {
  class Dto extends Moved {
    @Field('datetime') at?: Date;
  }
  expect(Morph.cast(Dto, { at: '2024-03-01T10:00' }).at).toEqual(new Date(2024, 2, 1, 10));
});
