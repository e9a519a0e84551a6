import {
  Aggregate,
  Check,
  defineSchema,
  Enforce,
  Field,
  HasMany,
  HasOne,
  ListOf,
  Morph,
  oneOf,
  PickType,
  Schema,
} from 'class-morph';
import { holder } from '../support/fields';
import { mistakeOf } from '../support/issues';
import { Address, Order } from '../support/shop';

const loose = { Enforce, Field, ListOf, HasOne, HasMany, Aggregate, oneOf } as any;

describe('a bad declaration names class, field and remedy, whatever the data', () => {
  class Bare {}

  // prettier-ignore
  it.each([
    [[loose.Field('string', { minLenght: 1 })], 'unknown option "minLenght". Did you mean "minLength"?'],
    [[loose.Field('strng')], 'unknown type "strng". Did you mean "string"?'],
    [[loose.Field('string', { min: 1 })], 'option "min" does not fit type "string". It is for numbers'],
    [[loose.Field('integer', { minLength: 1 })], 'option "minLength" does not fit type "integer"'],
    [[loose.Field('integer', { trim: true })], 'It is for strings'],
    [[loose.Field('string', { format: 'YYYY' })], 'It is for dates'],
    [[loose.Field('string', { maxItems: 1 })], 'It is for lists'],
    [[loose.Field('string', { pattern: 'a' })], 'option "pattern" must be a RegExp'],
    [[loose.Field('date', { min: 'soon' })], 'option "min" must be a date'],
    [[loose.Field('integer', { min: 2, max: 1 })], 'Swap them'],
    [[loose.Field('integer', { min: 1, default: 0 })], 'its default must be at least 1. Change the default'],
    [[loose.ListOf('integer', { default: [1, 'x'] })], 'its default 1 must be an integer'],
    [[loose.Field('string', { default: null })], 'Add nullable: true'],
    [[loose.Field('boolean', { trueValues: ['x'], falseValues: ['X'] })], 'in both'],
    [[loose.Field()], "Name one, as in @Field('string')"],
    [[loose.Field(undefined, {})], 'import cycle'],
    [[loose.Field({ Red: 'red' })], 'Write oneOf(TheEnum)'],
    [[loose.HasOne(() => undefined, { groups: ['admin'] })], 'import cycle'],
    [[loose.Field(Address)], 'Use @HasOne'],
    [[loose.Field(loose.oneOf([]))], 'oneOf needs an enum'],
    [[loose.HasOne(() => undefined)], 'import cycle'],
    [[loose.HasMany(() => Bare)], 'Bare has no fields'],
    [[loose.HasOne(() => Address, { onMissing: 'keep' })], 'unknown option "onMissing"'],
    [[loose.HasOne(() => Address, { prefix: 'a', from: 'b' })], 'exclude each other'],
    [[loose.Aggregate({ a: Field('string') })], 'needs a combine function'],
    [[loose.Aggregate({ a: loose.Field('strng') }, String)], 'parts.a: unknown type'],
    [[Field('string'), Field('integer')], 'declared twice'],
    [[Field('string', { readOnly: true }), Enforce()], 'no input can fill it'],
  ])('%#', (declarations, remedy) => {
    const Holder = holder(...declarations);
    for (let attempt = 0; attempt < 2; attempt++) {
      const message = mistakeOf(() => Morph.tryCast(Holder, null));
      expect(message).toContain('Holder.value: ');
      expect(message).toContain(remedy);
    }
  });

  it('lists all the mistakes of a class at once', () => {
    const Broken = defineSchema({ a: loose.Field('strng'), b: loose.Field('string', { defualt: '' }) }, {
      name: 'Broken',
      nameing: 1,
    } as any);
    expect(mistakeOf(() => Morph.describe(Broken)).split('\n')).toHaveLength(3);
  });

  it('refuses two fields that are written to one name', () => {
    const clash = (fields: any, options?: any) =>
      mistakeOf(() => Morph.cast(defineSchema(fields, { name: 'Clash', ...options }), {}));
    expect(clash({ userId: Field('string'), userID: Field('string') }, { naming: 'snake_case' })).toContain(
      'Clash.userId and Clash.userID are both written to "user_id"',
    );
    expect(clash({ a: Field('json'), b: Field('string', { from: ['a', 'b'] }) })).toContain('both written');
    expect(clash({ at_zip: Field('string'), at: HasOne(() => Address, { prefix: 'at' }) })).toContain(
      '"at_zip"',
    );
    const Twice = defineSchema({
      a: Field('string'),
      length: Field('integer', { from: 'a', parse: (raw) => String(raw).length, writeOnly: true }),
    });
    expect(Morph.cast(Twice, { a: 'xyz' })).toEqual({ a: 'xyz', length: 3 });
  });

  it('refuses a flat relation that contains itself', () => {
    class Employee {
      @Field('string') name?: string;
      @HasOne(() => Employee, { prefix: 'boss' }) boss?: Employee;
    }
    expect(mistakeOf(() => Morph.cast(Employee, {}))).toContain('would contain itself');
    expect(Morph.cast(Employee, { boss_name: 'Ada' }, { except: ['boss.boss'] }).boss?.name).toBe('Ada');
  });

  it('refuses a field named __proto__', () => {
    const Bad = defineSchema({ ['__proto__']: Field('string') });
    expect(mistakeOf(() => Morph.cast(Bad, {}))).toContain(
      '__proto__: this name would replace the prototype',
    );
  });

  it('checks the names in @Enforce, @Check and PickType', () => {
    @loose.Enforce('nmae')
    class Enforced {
      @Field('string') name?: string;
    }
    class Checked {
      @Field('string') name?: string;
      @Check({ path: 'nmae' }) check() {}
    }
    for (const target of [
      Enforced,
      Checked,
      PickType(Checked, ['name']),
      PickType(Address, ['ctiy' as 'city']),
    ]) {
      expect(mistakeOf(() => Morph.cast(target, {}))).toMatch(/Did you mean "(name|city)"/);
    }
  });

  it('refuses a variant that does not extend its base', () => {
    @Schema({ discriminator: { field: 'kind', variants: { a: () => Address } } })
    class Base {}
    expect(mistakeOf(() => Morph.cast(Base, {}))).toBe('Base: the variant Address must extend Base.');
  });

  it('refuses a decorator in the wrong place, or too late', () => {
    expect(mistakeOf(() => loose.Field('string')(Bare, 'count'))).toContain('Bare.count: a static');
    expect(mistakeOf(() => (Check() as any)(Bare.prototype, 'count'))).toContain('Put it on a method');
    Morph.describe(Address);
    expect(mistakeOf(() => defineSchema(Address, { city: Field('string') }))).toContain(
      'Address is in use already',
    );
  });
});

describe('a bad call', () => {
  const morph = Morph as any;

  it.each([
    [
      () => morph.cast(Order, {}, { unknownKey: 'error' }),
      'Morph.cast: unknown option "unknownKey". Did you mean "unknownKeys"?',
    ],
    [() => morph.cast(Order, {}, { maxDepth: 0 }), 'option "maxDepth" must be a whole number from 1'],
    [() => morph.cast(Order, {}, { toString: 1 }), 'unknown option "toString"'],
    [
      () => morph.cast(Order, {}, { only: ['lines.skew'] }),
      'Order, path "lines.skew": unknown field "skew". Did you mean "sku"?',
    ],
    [() => morph.cast(Order, {}, { except: ['tags.length'] }), '"tags" is not a relation'],
    [() => morph.cast(undefined, {}), 'import cycle'],
    [() => morph.cast([Order, Order], []), 'exactly one class'],
    [() => morph.update({}, {}), 'name one in the "schema" option'],
    [() => morph.update(undefined, {}), 'Morph.update needs an instance'],
    [() => morph.dump(new Date()), 'Date has no fields'],
    [() => morph.with({ only: ['id'] }), 'Morph.with: unknown option "only"'],
    [() => morph.fromJson(Order, {}), 'Expected text or bytes'],
  ])('%#', (call, remedy) => {
    expect(mistakeOf(call)).toContain(remedy);
  });
});
