// Ordinary inputs that other mappers get wrong. The list body of a Nest handler is in spec/nestjs.
import { defineType, Enforce, Field, HasMany, HasOne, ListOf, Morph, PartialType } from 'class-morph';
import { MaxLength, MinLength } from 'class-validator';
import { castOne, holder } from '../support/fields';
import { brief, mistakeOf } from '../support/issues';
import { Address, anOrder, chain, frozen, Home, Line, Order, Tree } from '../support/shop';

describe('casting', () => {
  it('reads "false" as false, and refuses "banana"', () => {
    expect(['false', 'banana'].map((raw) => castOne('boolean', raw))).toEqual([false, '!invalid_type']);
  });

  it('makes no integer of blank text, hex, true or too many digits', () => {
    expect(['', '0x10', true, '9007199254740993'].map((raw) => castOne('integer', raw))).toEqual([
      undefined,
      ...Array(3).fill('!invalid_type'),
    ]);
  });

  it('makes no string of an object', () => {
    expect(castOne('string', { a: 1 })).toBe('!invalid_type');
  });

  it('makes no date of an impossible day or of other text', () => {
    for (const type of ['date', 'datetime'])
      expect(['2023-02-30', 'room 1'].map((raw) => castOne(type, raw))).toEqual(
        Array(2).fill('!invalid_type'),
      );
  });

  it('makes a list of a lone query value', () => {
    expect(Morph.cast(holder(ListOf('string')), { value: 'a' }).value).toEqual(['a']);
  });

  it('refuses a nested object that is missing or a list', () => {
    const One = holder(
      HasOne(() => Tree),
      Enforce(),
    );
    expect(brief(Morph.tryCast([One], [{}, { value: [] }]))).toEqual([
      '0.value: required',
      '1.value: invalid_type',
    ]);
    expect(brief(Morph.tryCast(holder(HasMany(() => Tree)), { value: [[]] }))).toEqual([
      'value.0: invalid_type',
    ]);
  });

  it('checks each item of a list body', () => {
    expect(brief(Morph.tryCast([Line], [{ sku: 'AAA', quantity: 0 }]))).toEqual(['0.quantity: too_small']);
  });

  it('drops an undeclared key inside a nested object', () => {
    expect(Morph.cast(Tree, { next: { secret: 1 } }).next).not.toHaveProperty('secret');
  });

  it('keeps free-form JSON', () => {
    for (const value of [{ a: 1 }, { constructor: 'x' }])
      expect(JSON.stringify(castOne('json', value))).toBe(JSON.stringify(value));
  });

  it('does not blame the input for an undeclared property of the class', () => {
    class Cached {
      cache = new Map();
      @Field('string') name?: string;
    }
    expect(Morph.tryCast(Cached, { name: 'x' }, { unknownKeys: 'error' }).ok).toBe(true);
  });

  it('keeps a Decimal or ObjectId instance', () => {
    class ObjectId {
      constructor(readonly hex = String(Math.random())) {}
    }
    const id = new ObjectId();
    const objectId = defineType({
      name: 'objectId',
      cast: (raw) => (raw instanceof ObjectId ? raw : new ObjectId(String(raw))),
    });
    expect(castOne(objectId, id)).toBe(id);
    expect(castOne('any', id)).toBe(id);
  });

  it('leaves a tagged input intact, and refuses an unknown kind and null', () => {
    const data = frozen({ pets: [{ kind: 'cat', name: 'Tom' }] });
    expect(Morph.cast(Home, data)).toStrictEqual(Morph.cast(Home, data));
    expect(brief(Morph.tryCast(Home, { pets: [{ kind: 'fish' }, null] }))).toEqual([
      'pets.0.kind: unknown_variant',
      'pets.1: required',
    ]);
  });

  it('names a renamed field as the input did', () => {
    expect(brief(Morph.tryCast(holder(Field('string', { from: 'first_name' })), { first_name: 1 }))).toEqual([
      'first_name: invalid_type',
    ]);
  });

  it("holds a parent's rule when a subclass adds one", () => {
    class Parent {
      @Field('string') @MinLength(2) name?: string;
    }
    class Child extends Parent {
      @MaxLength(3) override name?: string = undefined;
    }
    expect(brief(Morph.tryCast([Child], [{ name: 'a' }, { name: 'abcd' }]))).toEqual([
      '0.name: minLength',
      '1.name: maxLength',
    ]);
  });

  it('does not pass an async rule in a sync call', () => {
    expect(mistakeOf(() => castOne('string', 'x', { validate: async () => false }))).toContain('async rule');
  });

  it('gives an issue for 1,000 levels', () => {
    expect(Morph.tryCast(Tree, chain(1000)).issues?.map(({ code }) => code)).toEqual(['too_deep']);
  });

  it('loads classes that refer to each other', () => {
    expect(Morph.describe(Line).fields.at(-1)?.target).toBe(Order);
    expect(Morph.describe(Order).fields.at(-1)?.target).toBe(Line);
  });
});

describe('updating', () => {
  class Post {
    @Enforce() @Field('string') name!: string;
    @Field('string') title?: string;
    @Field('string') state = 'draft';
    @HasOne(() => Address) address?: Address;
  }
  class Patch extends PartialType(Post) {}
  const data = { name: 'Ada', title: 'Old', state: 'published', address: { city: 'Oslo', zip: '1' } };
  const aPost = () => Morph.cast(Post, data);

  it('does not reset a field to its initializer', () => {
    expect(Morph.update(aPost(), Morph.cast(Patch, { title: 'New' }))).toEqual({ ...data, title: 'New' });
  });

  it('wipes nothing under Object.assign', () => {
    expect(Object.assign(aPost(), Morph.cast(Patch, { title: 'New' }))).toEqual({ ...data, title: 'New' });
  });

  it('refuses null for a required field of a patch', () => {
    expect(brief(Morph.tryCast(Patch, { name: null }))).toEqual(['name: required']);
  });

  it('patches a nested object', () => {
    expect(Morph.update(aPost(), Morph.cast(Patch, { address: { city: 'Rome' } })).address).toEqual({
      city: 'Rome',
      zip: '1',
    });
  });

  it('matches children by key, not by position', () => {
    expect(Morph.update(anOrder(), { lines: [{ id: 2, quantity: 9 }] }).lines).toEqual([
      { id: 2, sku: 'BBB', quantity: 9 },
    ]);
  });

  it("refuses another order's line", () => {
    expect(brief(Morph.tryUpdate(anOrder(), { lines: [{ id: 3 }] }))).toEqual(['lines.0.id: unknown_child']);
  });

  it('empties a list', () => {
    expect(Morph.update(anOrder(), { tags: [], lines: [] })).toMatchObject({ tags: [], lines: [] });
  });

  it('writes nothing when one field is bad', () => {
    const order = anOrder();
    expect(Morph.tryUpdate(order, { status: 'paid', placed_at: 'never' }).ok).toBe(false);
    expect(order).toEqual(anOrder());
  });
});
