import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { type Class, Enforce, Field, HasOne, MorphSchemaError } from 'class-morph';
import { MorphPipe, Serialize } from 'class-morph/nestjs';
import { IsEmail, IsInt } from 'class-validator';
import { createApp } from './support/server';

class User {
  @Enforce() @Field('string', { minLength: 2 }) name!: string;
  @IsEmail() @Field('string') email?: string;
}
class Legacy {
  @IsInt() count!: number;
}

const REMEDY = /derived from User with one of Nest's mapped types.*from class-morph instead/;
const withFallback = () => new MorphPipe({ fallback: new ValidationPipe({ transform: true }) });
const body = (metatype: Class) => ({ type: 'body', metatype }) as const;

describe.each([
  ['@nestjs/mapped-types', mappedTypes],
  ['@nestjs/swagger', swagger as unknown as typeof mappedTypes],
])('%s', (_, { PartialType, PickType, OmitType, IntersectionType }) => {
  describe.each<[string, () => new () => object]>([
    ['PartialType', () => PartialType(User)],
    ['PickType', () => PickType(User, ['name'])],
    ['OmitType', () => OmitType(User, ['email'])],
    ['IntersectionType', () => IntersectionType(Legacy, User)],
    ['two deep', () => PartialType(PickType(User, ['name']))],
  ])('%s of a Morph class fails loudly', (_, derive) => {
    class Derived extends derive() {}
    class WithField extends derive() {
      @Field('string') note?: string;
    }

    test.each([Derived, WithField])('in the pipe, with and without a fallback: %p', async (target) => {
      for (const pipe of [new MorphPipe(), withFallback(), new MorphPipe([target])])
        await expect(pipe.transform({ name: 1 }, body(target))).rejects.toThrow(REMEDY);
    });

    test('as a relation', async () => {
      class Team {
        @HasOne(() => WithField) lead?: WithField;
      }
      await expect(new MorphPipe().transform({}, body(Team))).rejects.toThrow(MorphSchemaError);
    });

    test('at start-up', async () => {
      @Controller()
      class Routes {
        @Post() update(@Body() patch: Derived) {
          return patch;
        }
        @Post('other') @Serialize(WithField) other() {}
      }
      const error = await createApp([Routes], { morph: { fallback: new ValidationPipe() } }).catch(
        (thrown) => thrown,
      );
      expect(error.message.split('\n')).toEqual([
        expect.stringMatching(REMEDY),
        expect.stringMatching(REMEDY),
      ]);
    });
  });

  test('one of a class that is not moved over still goes to the fallback', async () => {
    class Patch extends PartialType(Legacy) {}
    const listNames = Object.getOwnPropertyNames;
    await expect(withFallback().transform({}, body(Patch))).resolves.toBeInstanceOf(Patch);
    await expect(withFallback().transform({ count: 'x' }, body(Patch))).rejects.toMatchObject({
      status: 400,
    });
    expect(Object.getOwnPropertyNames).toBe(listNames);
  });

  test('one whose source cannot be found out is refused', async () => {
    class Money {
      @Field('string') currency: string;
      constructor(currency: string) {
        this.currency = currency.toUpperCase();
      }
    }
    await expect(withFallback().transform({}, body(PartialType(Money)))).rejects.toThrow(
      'its rules are unknown',
    );
  });
});

test('the order of imports does not matter', async () => {
  await jest.isolateModulesAsync(async () => {
    const core = await import('class-morph');
    class Early {
      @core.Field('integer') size?: number;
    }
    class Patch extends (await import('@nestjs/mapped-types')).PartialType(Early) {}
    const late = await import('class-morph/nestjs');
    const pipe = new late.MorphPipe({ fallback: { transform: (value) => value } });
    await expect(pipe.transform({ size: 'x' }, body(Patch))).rejects.toThrow('derived from Early');
  });
});
