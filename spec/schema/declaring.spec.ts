import {
  Check,
  defineSchema,
  Enforce,
  Field,
  HasMany,
  HasOne,
  invalid,
  ListOf,
  Morph,
  oneOf,
  Schema,
} from 'class-morph';
import { brief, issuesOf, mistakeOf } from '../support/issues';
import { Address, Cat, Dog, Home, Line, Money, Order, Pet } from '../support/shop';

describe('@Field without a type', () => {
  it('uses the emitted one', () => {
    class Emitted {
      @Field() text!: string;
      @Field({ min: 1 }) count!: number;
      @Field() flag!: boolean;
      @Field() at!: Date;
      @Field() big!: bigint;
    }
    const data = { text: 'a', count: '1.5', flag: 'no', at: '1970-01-01', big: '5' };
    expect(Morph.cast(Emitted, data)).toEqual({
      text: 'a',
      count: 1.5,
      flag: false,
      at: new Date(0),
      big: 5n,
    });
  });
});

describe('@Enforce', () => {
  @Enforce()
  class Base {
    @Field('string') needed!: string;
    @ListOf('string') list!: string[];
    @Field('string', { optional: true }) optional?: string;
    @Field('string', { readOnly: true }) readOnly?: string;
    @Field('string', { default: 'x' }) defaulted!: string;
    @Field('string') get computed() {
      return 'x';
    }
  }

  it('on a class covers its own fields, with the three exceptions', () => {
    class Child extends Base {
      @Field('string') added?: string;
    }
    expect(brief(Morph.tryCast(Child, {}))).toEqual(['needed: required', 'list: required']);
  });

  it('with names covers own and inherited fields, and leaves the parent alone', () => {
    @Enforce('optional', 'added')
    class Child extends Base {
      @Field('string') added?: string;
    }
    const data = { needed: 'a', list: [] };
    expect(brief(Morph.tryCast(Child, data))).toEqual(['optional: required', 'added: required']);
    expect(Morph.tryCast(Base, data).ok).toBe(true);
  });
});

describe('@Check', () => {
  class Stay {
    @Enforce() @Field('date') from!: string;
    @Enforce() @Field('date', { from: 'check_out' }) to!: string;

    @Check({ path: 'to' }) ordered() {
      return this.to > this.from || 'must be after the start';
    }

    @Check({ groups: ['strict'] }) allowed(context: { closed: string }) {
      return this.from === context.closed ? invalid('is closed', { day: context.closed }) : undefined;
    }
  }

  it('blames the named field by its input name', () => {
    expect(issuesOf(() => Morph.cast(Stay, { from: '2024-01-02', check_out: '2024-01-01' }))).toEqual([
      { path: ['check_out'], code: 'invalid', message: 'must be after the start', params: {} },
    ]);
  });

  it('waits until all fields are valid', () => {
    expect(brief(Morph.tryCast(Stay, { from: 'x', check_out: '2024-01-01' }))).toEqual([
      'from: invalid_type',
    ]);
  });

  it('runs in a group only when that is named, with the context', () => {
    const data = { from: '2024-01-01', check_out: '2024-01-02' };
    expect(Morph.tryCast(Stay, data).ok).toBe(true);
    expect(
      brief(Morph.tryCast([Stay], [data], { groups: ['strict'], context: { closed: '2024-01-01' } })),
    ).toEqual(['0: invalid']);
  });

  it('is left out with the field it blames', () => {
    expect(Morph.cast(Stay, { from: '2024-01-02' }, { only: ['from'] }).from).toBe('2024-01-02');
  });

  it('is inherited, and an override runs once', () => {
    class Loose extends Stay {
      @Check() override ordered() {
        return 'must be after the start' as const;
      }
    }
    class Same extends Stay {}
    const data = { from: '2024-01-02', check_out: '2024-01-01' };
    expect(brief(Morph.tryCast(Same, data))).toEqual(['check_out: invalid']);
    expect(brief(Morph.tryCast(Loose, data))).toEqual([': invalid']);
  });
});

describe('inheritance', () => {
  it('passes on fields and options, and a new declaration replaces the old in its place', () => {
    class Express extends Order {
      @Field('integer') maxDays?: number;
      @Field('integer', { min: 100 }) override id?: number = undefined;
    }
    expect(brief(Morph.tryCast(Express, { id: 1, max_days: 'x' }))).toEqual([
      'id: too_small',
      'placed_at: required',
      'max_days: invalid_type',
    ]);
    expect(Morph.describe(Order).fields).toHaveLength(6);
  });
});

describe('instances', () => {
  it('are made by the constructor, so initializers, setters and private state work', () => {
    class Thermostat {
      #celsius = 20;
      history: number[] = [];

      @Field('number') get celsius() {
        return this.#celsius;
      }
      set celsius(value) {
        this.history.push(value);
        this.#celsius = value;
      }
    }
    expect(Morph.cast(Thermostat, { celsius: '18' })).toMatchObject({ celsius: 18, history: [18] });
    expect(Morph.cast(Thermostat, {})).toMatchObject({ celsius: 20, history: [] });
  });

  it('are made by construct, from valid values only', () => {
    const money = Morph.cast(Money, { amount: 7, currency: 'EUR' });
    expect([money instanceof Money, money.amount, money.currency]).toEqual([true, '7', 'EUR']);
    expect(brief(Morph.tryCast(Money, { currency: 'E' }))).toEqual([
      'amount: required',
      'currency: too_small',
    ]);
  });

  it('are not silently of the parent class when construct is inherited', () => {
    class Euros extends Money {}
    expect(mistakeOf(() => Morph.cast(Euros, { amount: 7, currency: 'EUR' }))).toContain(
      'A subclass needs its own',
    );
  });
});

describe('variants', () => {
  it('are picked at the root and nested', () => {
    expect(Morph.cast(Pet, { kind: 'cat', name: 'Tom' })).toBeInstanceOf(Cat);
    const home = Morph.cast(Home, {
      favourite: { kind: 'dog', name: 'Rex', barks: 'y' },
      pets: [{ kind: 'cat', name: 'Tom', barks: true }],
    });
    expect(home.favourite).toBeInstanceOf(Dog);
    expect(home.pets).toEqual([{ kind: 'cat', name: 'Tom', lives: 9 }]);
  });

  it.each([
    ['fish', 'unknown_variant'],
    ['constructor', 'unknown_variant'],
    [['cat'], 'unknown_variant'],
    [undefined, 'required'],
    [null, 'required'],
  ])('refuse the tag %p', (kind, code) => {
    expect(brief(Morph.tryCast(Home, { pets: [{ kind, name: 'x' }] }))).toEqual([`pets.0.kind: ${code}`]);
  });

  it('need no tag when cast directly, but refuse the tag of another', () => {
    expect(Morph.cast(Cat, { name: 'Tom' })).toMatchObject({ kind: 'cat' });
    expect(brief(Morph.tryCast(Cat, { kind: 'dog', name: 'Tom' }))).toEqual(['kind: unknown_variant']);
  });

  it('always dump their tag', () => {
    const cat = Object.assign(new Cat(), { name: 'Tom' });
    expect(Morph.dump(cat, { only: ['name'] })).toEqual({ kind: 'cat', name: 'Tom' });
    expect(Morph.cast(Pet, cat)).toBeInstanceOf(Cat);
  });

  it('may have a declared, renamed and numeric tag, the base among them, and variants of their own', () => {
    @Schema({
      naming: 'snake_case',
      discriminator: { field: 'typeCode', variants: { 0: () => Shape, 1: () => Round } },
    })
    class Shape {
      @Field(oneOf([0, 1])) typeCode!: number;
    }
    @Schema({ discriminator: { field: 'form', variants: { circle: () => Circle } } })
    class Round extends Shape {}
    class Circle extends Round {
      @Field('number') radius?: number;
    }
    expect(Morph.cast(Shape, { type_code: '0' }).constructor).toBe(Shape);
    const data = { type_code: 1, form: 'circle', radius: 2 };
    expect(Morph.cast(Shape, data)).toBeInstanceOf(Circle);
    expect(Morph.dump(Object.assign(new Circle(), { radius: 2 }), { schema: Shape })).toEqual(data);
  });
});

describe('defineSchema', () => {
  it('declares a class that has no decorators', () => {
    class User {
      firstName!: string;
    }
    defineSchema(User, { firstName: [Field('string'), Enforce()] }, { naming: 'kebab-case' });
    expect(Morph.cast(User, { 'first-name': 'Ada' })).toStrictEqual(
      Object.assign(new User(), { firstName: 'Ada' }),
    );
    expect(brief(Morph.tryCast(User, {}))).toEqual(['first-name: required']);
  });

  it('makes a schema of plain objects that stands wherever a class does', () => {
    const Point = defineSchema({
      id: Field('integer'),
      at: Field('datetime'),
      address: HasOne(() => Address),
    });
    const Track = defineSchema({ points: HasMany(() => Point) });
    const track = Morph.cast(Track, { points: [{ id: '1' }] });
    expect(track).toStrictEqual({ points: [{ id: 1 }] });
    const merged = Morph.merge(track, { points: [{ id: 1, at: '1970-01-01' }] }, { schema: Track });
    expect(Morph.dump(merged, { schema: Track })).toEqual({
      points: [{ id: 1, at: '1970-01-01T00:00:00.000Z' }],
    });
    expect(track).toStrictEqual({ points: [{ id: 1 }] });
  });
});

describe('Morph.describe', () => {
  it('gives the resolved schema as frozen data', () => {
    const description = Morph.describe(Order);
    expect(description.name).toBe('Order');
    expect(
      description.fields.map(({ name, kind, type, from, required, key }) => [
        name,
        kind,
        type,
        from,
        required,
        key,
      ]),
    ).toEqual([
      ['id', 'field', 'integer', 'id', false, true],
      ['placedAt', 'field', 'datetime', 'placed_at', true, false],
      ['status', 'field', 'oneOf', 'status', false, false],
      ['tags', 'listOf', 'listOf(string)', 'tags', false, false],
      ['shipTo', 'hasOne', 'object', 'ship_to', false, false],
      ['lines', 'hasMany', 'listOf(object)', 'lines', false, false],
    ]);
    expect(description.fields[5].target).toBe(Line);
    expect(
      [description, description.fields, description.fields[2], description.fields[2].values].every(
        Object.isFrozen,
      ),
    ).toBe(true);
    expect(Morph.describe(Pet).discriminator).toEqual({ field: 'kind', variants: { cat: Cat, dog: Dog } });
  });
});
