import {
  asForm,
  Check,
  Enforce,
  Field,
  HasMany,
  HasOne,
  ListOf,
  Morph,
  MorphSchemaError,
  PartialType,
  Schema,
} from 'class-morph';
import { parseCsv } from 'class-morph/csv';
import { IsEmail, MinLength } from 'class-validator';
import { castOne, classOfOne, codesOf } from '../support/one-field';

describe('a discriminator', () => {
  @Schema({
    discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog }, otherwise: () => Other },
  })
  class Pet {
    @Field('string', { default: 'dog', parse: (tag) => String(tag).toLowerCase() }) kind!: string;
  }
  class Cat extends Pet {}
  class Dog extends Pet {}
  class Other extends Pet {
    @Field('integer') legs?: number;
  }

  it("lets the tag's default and parse act before the choice", () => {
    expect(Morph.cast(Pet, {})).toBeInstanceOf(Dog);
    expect(Morph.cast(Pet, { kind: 'CAT' })).toStrictEqual(Object.assign(new Cat(), { kind: 'cat' }));
    expect(Morph.update(Morph.cast(Pet, { kind: 'cat' }), {}, { schema: Pet }).kind).toBe('cat');
  });

  it('keeps the variant of a child whose tag an update does not send', () => {
    class Owner {
      @HasOne(() => Pet) pet?: Pet;
    }
    for (const patch of [{ pet: { legs: 8 } }, asForm({ 'pet[legs]': '8' })])
      expect(Morph.dump(Morph.update(Morph.cast(Owner, { pet: { kind: 'ant' } }), patch))).toEqual({
        pet: { kind: 'ant', legs: 8 },
      });
    expect(Morph.update(new Owner(), { pet: {} }).pet).toBeInstanceOf(Dog);
  });

  it('gives a blank tag the default', () => {
    expect(Morph.cast(Pet, asForm({ kind: '' }))).toStrictEqual(Object.assign(new Dog(), { kind: 'dog' }));
  });

  it('gives an unknown tag to `otherwise`, which keeps it', () => {
    const data = { kind: 'ant', legs: 6 };
    const pet = Morph.cast(Pet, data);
    expect([
      pet instanceof Other,
      Morph.dump(pet),
      Morph.dump(data, { schema: Pet }),
      Morph.validate(pet),
    ]).toEqual([true, data, data, []]);
    expect(codesOf(Morph.tryUpdate(pet, { kind: 'cat' }))).toEqual(['kind immutable']);
    expect(Morph.describe(Pet).discriminator).toEqual({
      field: 'kind',
      variants: { cat: Cat, dog: Dog },
      otherwise: Other,
    });
  });
});

describe('requiredIf', () => {
  class Invoice {
    @Field('boolean') company = false;
    @Field('string', { requiredIf: (values, context) => values.company || context === 'strict' })
    vatId?: string;
  }

  it('enforces a field while it holds of the cast values', () => {
    expect(
      [{ company: 'yes' }, { company: 'no' }, { company: 'yes', vatId: 'a' }].map((data) =>
        codesOf(Morph.tryCast(Invoice, data)),
      ),
    ).toEqual([['vatId required'], [], []]);
    expect(codesOf(Morph.tryCast(Invoice, {}, { context: 'strict' }))).toEqual(['vatId required']);
  });

  it('judges the merged result of an update, and not a patch', () => {
    const patch = Morph.cast(PartialType(Invoice), { company: true });
    expect(codesOf(Morph.tryUpdate(new Invoice(), patch))).toEqual(['vatId required']);
    expect(codesOf(Morph.tryUpdate(new Invoice(), { company: true }))).toEqual(['vatId required']);
    expect(Morph.tryUpdate(Morph.cast(Invoice, { vatId: 'a' }), patch).ok).toBe(true);
  });
});

describe('a check that needs some fields', () => {
  @Enforce()
  class Stay {
    @Field('date') from!: string;
    @Field('date') to!: string;
    @Field('integer', { min: 1 }) guests!: number;
    @Check({ needs: ['from', 'to'], path: 'to' }) ordered() {
      return this.to > this.from;
    }
    @Check() never() {
      return this.guests > 0;
    }
  }
  const backwards = { from: '2024-03-05', to: '2024-03-01' };

  it('runs once those are valid, whatever else is wrong', () => {
    const expected = ['to invalid', 'guests too_small'];
    const stay = Morph.cast(Stay, { from: '2024-03-01', to: '2024-03-02', guests: 1 });
    expect(codesOf(Morph.tryCast(Stay, { ...backwards, guests: 0 }))).toEqual(expected);
    expect(codesOf(Morph.tryUpdate(stay, { ...backwards, guests: 0 }))).toEqual(expected);
    expect(codesOf({ issues: Morph.validate(Object.assign(stay, backwards, { guests: 0 })) })).toEqual(
      expected,
    );
    expect(codesOf(Morph.tryCast(Stay, { ...backwards, guests: 1 }))).toEqual(['to invalid']);
  });

  it('does not run if one of them is wrong', () => {
    expect(codesOf(Morph.tryCast(Stay, { ...backwards, from: 'x', guests: 1 }))).toEqual([
      'from invalid_type',
    ]);
  });
});

it("stopAtFirst ends a field's rules, by the field, the class or the call", () => {
  const asked = jest.fn(() => false);
  const options = { minLength: 3, pattern: /^\d+$/, validate: asked, constraints: [IsEmail(), MinLength(5)] };
  const Stopping = classOfOne('string', options);
  Schema({ stopAtFirst: true })(Stopping);
  const results = [
    Morph.tryCast(classOfOne('string', { ...options, stopAtFirst: true }), { value: 'a' }),
    Morph.tryCast(Stopping, { value: 'a' }),
    Morph.tryCast(classOfOne('string', options), { value: 'a' }, { stopAtFirst: true }),
  ];
  expect(results.map(codesOf)).toEqual(Array(3).fill(['value too_small']));
  expect(asked).not.toHaveBeenCalled();
  expect(castOne('string', 'a', { constraints: options.constraints, stopAtFirst: true })).toEqual([
    'value isEmail',
  ]);
  expect(castOne('string', 'a', options)).toHaveLength(5);
});

describe('coerce', () => {
  @Schema({ coerce: false })
  class Item {
    @Field('integer') exact?: number;
    @Field('integer', { coerce: true }) loose?: number;
    @Field('integer', { coerce: 'text' }) textual?: number;
  }

  it("is the field's, else the call's, else the class's", () => {
    const data = { exact: '1', loose: '1', textual: '1' };
    expect(codesOf(Morph.tryCast(Item, data))).toEqual(['exact invalid_type', 'textual invalid_type']);
    expect(codesOf(Morph.tryCast(Item, data, { coerce: true }))).toEqual(['textual invalid_type']);
    expect(parseCsv(Item, 'exact,loose,textual\n1,1,1\n')).toEqual([{ exact: 1, loose: 1, textual: 1 }]);
  });

  it("with 'text' converts in a form, and elsewhere takes blank text for a value", () => {
    expect(Morph.cast(Item, asForm({ textual: '1' })).textual).toBe(1);
    expect(Morph.cast(Item, asForm({ textual: '' })).textual).toBeUndefined();
    expect(codesOf(Morph.tryCast(Item, { textual: '' }))).toEqual(['textual invalid_type']);
  });
});

it('a PartialType of one level wants a child whole', () => {
  @Enforce()
  class Line {
    @Field('string') sku!: string;
    @Field('integer') count!: number;
  }
  class Order {
    @Enforce() @Field('string') note!: string;
    @HasMany(() => Line) lines!: Line[];
  }
  const data = { lines: [{ count: 1 }] };
  expect(codesOf(Morph.tryCast(PartialType(Order, { deep: false }), data))).toEqual(['lines.0.sku required']);
  expect(Morph.cast(PartialType(Order, { deep: false }), {})).toEqual({});
  expect(Morph.tryCast(PartialType(Order), data).ok).toBe(true);
});

it('CONSTANT_CASE reads an environment', () => {
  @Schema({ naming: 'CONSTANT_CASE' })
  class Config {
    @Field('integer') httpPort!: number;
    @ListOf('string', { separator: ',' }) allowedHosts!: string[];
  }
  expect(Morph.cast(Config, { HTTP_PORT: '80', ALLOWED_HOSTS: 'a,b' })).toEqual({
    httpPort: 80,
    allowedHosts: ['a', 'b'],
  });
});

it('a default function must give the type, though no rule judges it', () => {
  expect(() => castOne('integer', undefined, { default: () => 'x' })).toThrow(MorphSchemaError);
  expect(castOne('integer', undefined, { default: () => 0, min: 1 })).toBe(0);
});

it('describe shows label, prefix and xpath', () => {
  expect(Morph.describe(classOfOne('string', { label: 'Name', xpath: '@name' })).fields[0]).toMatchObject({
    label: 'Name',
    xpath: '@name',
  });
});
