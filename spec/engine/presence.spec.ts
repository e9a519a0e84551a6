import { Enforce, Field, HasMany, HasOne, ListOf, Morph } from 'class-morph';
import { castOne, holder } from '../support/fields';
import { brief } from '../support/issues';
import { Address, Line } from '../support/shop';

const ABSENT = [{}, { value: undefined }];
const EMPTY = [{ value: null }, { value: '' }, { value: ' \t' }, { value: 'n/a' }];

function outcome(result) {
  return result.ok ? result.value.value : brief(result)[0];
}

describe('absent, empty and null', () => {
  const emptyValues = ['n/a'];
  // prettier-ignore
  it.each([
    ['enforced', [Field('integer', { emptyValues }), Enforce()], 'value: required', 'value: required', 'value: required'],
    ['enforced and nullable', [Field('integer', { emptyValues, nullable: true }), Enforce()], 'value: required', null, null],
    ['nullable', [Field('integer', { emptyValues, nullable: true, default: 3 })], 3, null, null],
    ['with a default', [Field('integer', { emptyValues, default: 3 })], 3, 3, 'value: not_nullable'],
    ['other', [Field('integer', { emptyValues })], undefined, undefined, 'value: not_nullable'],
  ])('a field that is %s', (_, declarations, whenAbsent, whenEmpty, whenEmptied) => {
    const Holder = holder(...declarations);
    const existing = () => Morph.cast(Holder, { value: 7 });
    for (const data of ABSENT) {
      expect(outcome(Morph.tryCast(Holder, data))).toBe(whenAbsent);
      expect(outcome(Morph.tryUpdate(existing(), data))).toBe(7);
    }
    for (const data of EMPTY) {
      expect(outcome(Morph.tryCast(Holder, data))).toBe(whenEmpty);
      expect(outcome(Morph.tryUpdate(existing(), data))).toBe(whenEmptied);
    }
  });

  it('leaves a field without a value untouched when it is emptied, and applies no default', () => {
    const Holder = holder(Field('integer', { default: 3 }));
    expect(Object.keys(Morph.update(new Holder(), { value: null }))).toEqual([]);
  });

  it('takes blank text as a value for string, json and any', () => {
    expect(['string', 'json', 'any'].map((type) => castOne(type, ''))).toEqual(['', '', '']);
    expect(castOne('string', '', { minLength: 1 })).toBe('!too_small');
    expect(castOne('string', '  ', { emptyValues: [''], trim: true })).toBeUndefined();
  });

  it('compares emptyValues by value, before and after the cast', () => {
    expect(castOne('integer', '-999', { emptyValues: [-999] })).toBeUndefined();
    expect(castOne('date', ' 0000-00-00 ', { emptyValues: ['0000-00-00'] })).toBeUndefined();
    expect(castOne('datetime', '1970-01-01', { emptyValues: [new Date(0)] })).toBeUndefined();
    expect(castOne('json', { a: [] }, { emptyValues: [{ a: [] }], nullable: true })).toBeNull();
  });

  it('never lets null into a field that is not nullable', () => {
    expect(castOne('string', 'a', { transform: () => null })).toBeUndefined();
    expect(castOne('string', 'a', { parse: () => null })).toBeUndefined();
    expect(castOne('json', null)).toBeUndefined();
    expect(() => castOne('string', undefined, { default: () => null })).toThrow('Add nullable: true');
  });
});

describe('defaults', () => {
  class Settings {
    @Field('string', { default: 'default' }) both = 'initial';
    @Field('string') initialized = 'initial';
    @Field('json', { default: { nested: [] } }) constant: any;
    @Field('datetime', { default: new Date(0) }) since!: Date;
    @Field('string', { default: () => String(++Settings.made) }) serial!: string;
    @HasOne(() => Address, { default: { city: 'Oslo', zip: '1' } }) address!: Address;
    @ListOf('string') roles = ['user'];
    static made = 0;
  }

  it('come before initializers, which come before the empty list', () => {
    expect(Morph.cast(Settings, {})).toMatchObject({
      both: 'default',
      initialized: 'initial',
      roles: ['user'],
    });
  });

  it('are never shared', () => {
    const [first, second] = Morph.cast([Settings], [{}, {}]);
    expect(first.constant.nested).not.toBe(second.constant.nested);
    expect(first.since).not.toBe(second.since);
    expect(first.address).toBeInstanceOf(Address);
    expect(first.address).not.toBe(second.address);
    expect(Number(second.serial)).toBe(Number(first.serial) + 1);
  });
});

describe('lists', () => {
  const lines = (raw: unknown) => Morph.tryCast(holder(HasMany(() => Line)), { value: raw });
  const line = (sku: string) => ({ sku, quantity: 1 });

  it('default to [] unless optional or enforced', () => {
    expect(Morph.cast(holder(ListOf('string')), {}).value).toEqual([]);
    expect(Morph.cast(holder(HasMany(() => Line)), { value: null }).value).toEqual([]);
    expect(Morph.cast(holder(ListOf('string', { optional: true })), {}).value).toBeUndefined();
    expect(brief(Morph.tryCast(holder(ListOf('string'), Enforce()), {}))).toEqual(['value: required']);
    expect(Morph.cast(holder(ListOf('string'), Enforce()), { value: [] }).value).toEqual([]);
  });

  it('do not default to a list that is too short', () => {
    expect(brief(Morph.tryCast(holder(ListOf('string', { minItems: 1 })), {}))).toEqual(['value: too_small']);
  });

  it('require each element', () => {
    expect(brief(Morph.tryCast(holder(ListOf('integer')), { value: [1, null, '', undefined] }))).toEqual(
      [1, 2, 3].map((index) => `value.${index}: required`),
    );
  });

  it('split a string at the separator', () => {
    expect(Morph.cast(holder(ListOf('integer', { separator: '|' })), { value: '1| 2' }).value).toEqual([
      1, 2,
    ]);
  });

  it('read an object of indexes in numeric order, and report under its keys', () => {
    const skus = lines({
      10: line('TEN'),
      9: line('NINE'),
      '99999999999999999999': line('HUGE'),
    }).value?.value.map(({ sku }) => sku);
    expect(skus).toEqual(['NINE', 'TEN', 'HUGE']);
    expect(lines({ 7: line('x') }).issues?.[0].path).toEqual(['value', 7, 'sku']);
  });

  it.each([[line('ONE')], [{}], [{ 0: line('ONE'), length: 1 }], ['text']])(
    'refuse %p for @HasMany',
    (raw) => {
      expect(brief(lines(raw))).toEqual(['value: invalid_type']);
    },
  );
});
