// The answers of MorphPipe beside those of the real ValidationPipe, on one class that has the decorators of both.
import { BadRequestException, ValidationPipe } from '@nestjs/common';
import { Enforce, Field, HasMany, HasOne, ListOf, Morph, Schema, toValidationErrors } from 'class-morph';
import { MorphPipe } from 'class-morph/nestjs';
import { Type } from 'class-transformer';
import {
  IsArray,
  IsDefined,
  IsEmail,
  IsEnum,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  MaxLength,
  Min,
  MinLength,
  ValidateNested,
} from 'class-validator';

enum Role {
  Admin = 'admin',
}

@Schema({ compat: 'class-validator', unknownKeys: 'error' })
@Enforce()
class Line {
  @Field('integer') @IsInt() @Min(1) quantity!: number;
}

@Schema({ compat: 'class-validator', unknownKeys: 'error' })
@Enforce()
class Order {
  @Field('string') @IsNotEmpty() @IsEmail() email!: string;
  @Field('string', { writeOnly: true })
  @IsDefined()
  @MinLength(8, { message: 'Choose a longer $property, of $constraint1 letters', context: { code: 7 } })
  password!: string;
  @Field('string') @IsOptional() @IsEnum(Role) role?: Role;
  @ListOf('string')
  @IsOptional()
  @IsArray()
  @IsString({ each: true })
  @MaxLength(3, { each: true })
  tags?: string[];
  @HasOne(() => Line) @IsOptional() @ValidateNested() @Type(() => Line) gift?: Line;
  @HasMany(() => Line) @IsOptional() @ValidateNested({ each: true }) @Type(() => Line) lines?: Line[];
}

const GOOD = { email: 'ada@example.com', password: 'long enough' };
const BODIES = [
  {},
  { email: '', password: 'short' },
  { email: null, password: null },
  { ...GOOD, email: 5 },
  { ...GOOD, role: 'root' },
  { ...GOOD, tags: ['long one', 'longer one'] },
  { ...GOOD, tags: [5, 'a'] },
  { ...GOOD, tags: 'a' },
  { ...GOOD, gift: 5 },
  { ...GOOD, gift: { quantity: 0.5 } },
  { ...GOOD, lines: [{ quantity: 1 }, { quantity: 0 }, {}] },
  { email: 'no', password: GOOD.password, isAdmin: true, gift: { quantity: 1, price: 0 } },
];

const STRICT = { whitelist: true, forbidNonWhitelisted: true, transform: true };

function thrownBy(pipe: any, body: unknown, metatype: unknown = Order): Promise<any> {
  const reading = (async () => pipe.transform(structuredClone(body), { type: 'body', metatype }))();
  return reading.then(
    () => Promise.reject(new Error('The body was accepted.')),
    (error) => error,
  );
}

describe.each(BODIES)('%j', (body) => {
  it('is refused in the words of ValidationPipe', async () => {
    const old = (await thrownBy(new ValidationPipe(STRICT), body)).getResponse();
    const own = (await thrownBy(new MorphPipe({ wording: 'class-validator' }), body)).getResponse();
    expect(own).toMatchObject(old);
  });

  it('gives the tree of class-validator', async () => {
    const validationError = { target: false, value: false };
    const old = new ValidationPipe({ ...STRICT, validationError, exceptionFactory: (errors) => errors });
    const own = new MorphPipe({ exceptionFactory: toValidationErrors });
    const shape = (errors: any[] = []): unknown =>
      errors.map(({ property, constraints, contexts, children }) => ({
        ...{ property, constraints, contexts },
        children: shape(children),
      }));
    expect(shape(await thrownBy(own, body))).toEqual(shape(await thrownBy(old, body)));
  });
});

it('keeps what was sent out of the JSON of the tree, and a secret out of the tree', async () => {
  const errors = await thrownBy(new MorphPipe({ exceptionFactory: toValidationErrors }), {
    email: 'nobody',
    password: 'hunter2',
  });
  expect(errors.map(({ value }: any) => value)).toEqual(['nobody', undefined]);
  expect(JSON.stringify(errors)).not.toMatch(/nobody|hunter2/);
});

it("words Morph's own rules, and issues that came from no pipe", async () => {
  class Page {
    @Field('integer', { min: 1 }) size?: number;
    @Field('string', { validate: () => 'is taken' }) name?: string;
  }
  const body = { size: 0, name: 'a' };
  expect(toValidationErrors(Morph.tryCast(Page, body).issues!)).toEqual([
    { property: 'size', constraints: { min: 'size must be at least 1' }, children: [] },
    { property: 'name', constraints: { invalid: 'name is taken' }, children: [] },
  ]);
  const error = await thrownBy(new MorphPipe({ wording: 'class-validator' }), body, Page);
  expect(error).toBeInstanceOf(BadRequestException);
  expect(error.getResponse().message).toEqual(['size must be at least 1', 'name is taken']);
});

it('refuses another wording', () => {
  expect(() => new MorphPipe({ wording: 'zod' as never })).toThrow(/wording.*class-validator/);
});
