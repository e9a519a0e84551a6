import {
  Aggregate,
  defineSchema,
  defineType,
  Enforce,
  Field,
  HasMany,
  HasOne,
  ListOf,
  Morph,
  oneOf,
  PartialType,
  Schema,
} from 'class-morph';
import { IsEmail, IsEnum, IsNotEmpty, IsUUID, Matches, Min, MinLength, ValidateIf } from 'class-validator';
import { z } from 'zod';
import { mistakeOf } from '../../support/issues';
import { TARGETS, validatorFor } from './validators';

function schemaOfField(declaration: any, options?: object): unknown {
  return (Morph.jsonSchema(defineSchema({ value: declaration }), options) as any).properties.value;
}

@Schema({ naming: 'snake_case', description: 'A customer' })
class User {
  @Field('integer', { readOnly: true }) id?: number;
  @Enforce()
  @Field('string', { minLength: 1, description: 'As on the card', example: 'A. Bot' })
  fullName!: string;
  @Field('string', { writeOnly: true }) password?: string;
  @Field(oneOf(['free', 'paid']), { default: 'free', deprecated: true }) plan!: 'free' | 'paid';
  @Field('number', { nullable: true, greaterThan: 0, groups: ['admin'] }) credit?: number | null;
}

class Category {
  @Enforce() @Field('string') name!: string;
  @HasMany(() => Category) children!: Category[];
}

test('the input has what cast reads, and the output what dump writes', () => {
  const name = { type: 'string', minLength: 1, description: 'As on the card', examples: ['A. Bot'] };
  const plan = { type: 'string', enum: ['free', 'paid'], deprecated: true };
  const head = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'User',
    description: 'A customer',
    type: 'object',
  };
  expect(Morph.jsonSchema(User)).toStrictEqual({
    ...head,
    properties: {
      full_name: name,
      password: { type: 'string', writeOnly: true },
      plan: { ...plan, default: 'free' },
    },
    required: ['full_name'],
  });
  expect(Morph.jsonSchema(User, { io: 'output' })).toStrictEqual({
    ...head,
    properties: { id: { type: 'integer', readOnly: true }, full_name: name, plan },
    required: ['full_name', 'plan'],
  });
});

test('groups and only choose the fields, and OpenAPI 3.0 has its own spellings', () => {
  expect(
    Morph.jsonSchema(User, { target: 'openapi-3.0', groups: ['admin'], only: ['fullName', 'credit'] })
      .properties,
  ).toStrictEqual({
    full_name: { type: 'string', minLength: 1, description: 'As on the card', example: 'A. Bot' },
    credit: { type: 'number', nullable: true, minimum: 0, exclusiveMinimum: true },
  });
});

test('an unknown target is a mistake', () => {
  expect(mistakeOf(() => Morph.jsonSchema(User, { target: 'draft-04' as never }))).toContain('draft-07');
});

test('a document shares nothing with the declarations', () => {
  const Note = defineSchema({ value: Field('json', { example: { tags: ['a'] } }) });
  (Morph.jsonSchema(Note) as any).properties.value.examples[0].tags.push('b');
  expect(Morph.jsonSchema(Note).properties).toEqual({ value: { examples: [{ tags: ['a'] }] } });
});

describe('recursion', () => {
  test('refers to the root, except in OpenAPI, where "#" is another document', () => {
    const itemsIn = (options?: object) =>
      (Morph.jsonSchema(Category, options) as any).properties.children.items;
    expect(itemsIn()).toEqual({ $ref: '#' });
    expect(itemsIn({ target: 'openapi-3.0' })).toEqual({ $ref: '#/definitions/CategoryInput' });
    expect(itemsIn({ target: 'openapi-3.0', io: 'output' })).toEqual({ $ref: '#/definitions/Category' });
  });

  test.each(TARGETS)('works in a list, for %s', (target) => {
    const accepts = validatorFor(Morph.jsonSchema([Category], { target }), target);
    expect(accepts([{ name: 'a', children: [{ name: 'b' }] }])).toBe(true);
    expect(accepts([{ name: 'a', children: [{}] }])).toBe(false);
  });

  test('ends when the cycle passes through flat keys', () => {
    const Place: any = defineSchema({ owner: HasOne(() => Owner) });
    const Owner: any = defineSchema({ age: Field('integer'), home: HasOne(() => Place, { prefix: 'home' }) });
    const accepts = validatorFor(
      Morph.jsonSchema(defineSchema({ home: HasOne(() => Place, { prefix: 'home' }) })),
    );
    expect(accepts({ home_owner: { home_owner: { age: 1 } } })).toBe(true);
    expect(accepts({ home_owner: { home_owner: { age: 'x' } } })).toBe(false);
  });

  test('allows for the references back that dump leaves out', () => {
    const Author: any = defineSchema({ books: HasMany(() => Book, { minItems: 1 }) });
    const Book: any = defineSchema({ author: [HasOne(() => Author), Enforce()] });
    const book: any = { author: { books: [] } };
    book.author.books.push(book);
    for (const [schema, value] of [
      [Book, book],
      [Author, book.author],
    ])
      expect(validatorFor(Morph.jsonSchema(schema, { io: 'output' }))(Morph.dump(value, { schema }))).toBe(
        true,
      );
  });
});

test('a patch needs its tag only with keys that not every variant has', () => {
  @Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat } } })
  class Pet {
    @Field('string') name?: string;
  }
  class Cat extends Pet {
    @Field('integer') lives?: number;
  }
  const accepts = validatorFor(Morph.jsonSchema(PartialType(Pet)));
  expect([{ name: 'a' }, { kind: 'cat', lives: 9 }, { lives: 9 }, { kind: 'dog' }].map(accepts)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('an aggregate is read from its parts, and without split is written under its own name', () => {
  const parts = { day: Field('date'), time: Field('time') };
  const Event = defineSchema({ at: Aggregate(parts, ({ day, time }) => `${day} ${time}`) });
  expect(
    [{}, { day: '2024-01-01', time: '10:00' }, { day: '2024-01-01' }].map(
      validatorFor(Morph.jsonSchema(Event)),
    ),
  ).toEqual([true, true, false]);
  expect(Morph.jsonSchema(Event, { io: 'output' }).properties).toEqual({ at: {} });
});

test('what passes through parse or serialize is left open on that side', () => {
  const field = Field('integer', { min: 1, parse: Number, serialize: String });
  expect([schemaOfField(field), schemaOfField(field, { io: 'output' })]).toEqual([{}, {}]);
});

test('a default is in its JSON form, and rules on the held form stay off another spelling', () => {
  const field = Field('date', { format: 'DD/MM/YYYY', pattern: /^2024/, default: '2024-02-01' });
  expect(schemaOfField(field)).toEqual({ type: 'string', default: '01/02/2024' });
});

test.each([
  [/^a+$/g, '^a+$'],
  [new RegExp('^\\#[+\\-.]\\\\-$'), '^#[+\\x2d.]\\\\-$'],
  [/^a$/i, undefined],
  [/^{a}$/, undefined],
])('the pattern %s is written as %s', (expression, pattern) => {
  expect(schemaOfField(Field('string', { pattern: expression }))).toEqual({ type: 'string', pattern });
});

test("class-validator's rules become keywords, unless they are conditional", () => {
  const text = (...constraints: PropertyDecorator[]) => schemaOfField(Field('string', { constraints }));
  expect(text(IsNotEmpty(), MinLength(3), Matches(/^a/))).toEqual({
    type: 'string',
    minLength: 3,
    pattern: '^a',
  });
  expect(text(IsEnum({ A: 'a' }))).toEqual({ type: 'string', enum: ['a'] });
  expect(text(IsEmail({ allow_display_name: true }))).toEqual({ type: 'string' });
  expect(
    text(
      ValidateIf(() => false),
      IsEmail(),
    ),
  ).toEqual({ type: 'string' });
  expect(schemaOfField(Field('uuid', { constraints: [IsUUID()] }))).toEqual({
    type: 'string',
    format: 'uuid',
  });
  expect(schemaOfField(ListOf('integer', { constraints: [Min(1, { each: true })] }))).toEqual({
    type: 'array',
    items: { type: 'integer', minimum: 1 },
  });
});

test.each(TARGETS)('custom types and Standard Schemas bring their own schema, for %s', (target) => {
  const url = defineType({ name: 'url', cast: String, jsonSchema: { type: 'string', format: 'uri' } });
  const Pin = defineSchema({
    link: Field(url),
    at: Field(z.tuple([z.number(), z.number()])),
    notes: Field(z.record(z.string(), z.string().nullable())),
  });
  const accepts = validatorFor(Morph.jsonSchema(Pin, { target }), target);
  expect(accepts({ link: 'https://example.com', at: [1, 2], notes: { a: null } })).toBe(true);
  expect([{ link: 'no link' }, { at: 'here' }, { notes: { a: 1 } }].map(accepts)).toEqual([
    false,
    false,
    false,
  ]);
});
