import { inspect } from 'node:util';
import {
  Aggregate,
  defineSchema,
  Enforce,
  Field,
  HasMany,
  HasOne,
  invalid,
  ListOf,
  Morph,
  Schema,
} from 'class-morph';
import { castOne, holder } from '../support/fields';
import { brief, issuesOf, mistakeOf } from '../support/issues';
import { Address } from '../support/shop';

describe('finding', () => {
  class Film {
    @Field('integer', { from: ['metadata', 'rating'] }) rating?: number;
    @Field('integer', { from: ['metadata', 'year'] }) year?: number;
    @Field('string', { from: 'a.b' }) dotted?: string;
    @Field('string', { aliases: ['name', 'heading'] }) title?: string;
  }

  it('reads and writes a path, and takes a dotted key literally', () => {
    const data = { metadata: { rating: 5, year: 1999 }, 'a.b': 'x' };
    expect(Morph.dump(Morph.cast(Film, { ...data, a: { b: 'y' } }))).toEqual(data);
    expect(Morph.cast(Film, { metadata: 'text' }).rating).toBeUndefined();
  });

  it('tries aliases in order, and reports under the one that came', () => {
    expect(Morph.cast(Film, { heading: 'c', name: 'b' }).title).toBe('b');
    expect(brief(Morph.tryCast(Film, { metadata: { rating: 'x' }, heading: 1 }))).toEqual([
      'metadata.rating: invalid_type',
      'heading: invalid_type',
    ]);
  });

  describe('prefix', () => {
    class Parcel {
      @HasOne(() => Address, { prefix: 'ship' }) to?: Address;
      @HasOne(() => Address, { prefix: 'from.', nullable: true }) from?: Address | null;
    }
    const data = { ship_city: 'Oslo', ship_zip: '1', 'from.city': 'Rome', 'from.zip': '2' };

    it('reads and writes flat keys', () => {
      const parcel = Morph.cast(Parcel, data, { unknownKeys: 'error' });
      expect(parcel).toEqual({ to: { city: 'Oslo', zip: '1' }, from: { city: 'Rome', zip: '2' } });
      expect(Morph.dump(parcel)).toEqual(data);
    });

    it('is absent without any key, and reports under the flat key', () => {
      expect(Morph.cast(Parcel, {}).to).toBeUndefined();
      expect(brief(Morph.tryCast(Parcel, { ship_city: 'Oslo' }))).toEqual(['ship_zip: required']);
    });

    it('writes a null child so that it reads back', () => {
      const dumped = Morph.dump(Morph.create(Parcel, { from: null }));
      expect(dumped).toEqual({ 'from.city': null, 'from.zip': null });
      expect(Morph.cast(Parcel, dumped).from).toBeNull();
    });

    it('tells a null child from a null in the only key that is read', () => {
      const text = (options = {}) => Field('string', { nullable: true, ...options });
      const Pair = defineSchema({ a: text(), b: text(), secret: text({ writeOnly: true }) });
      const Holder = holder(HasOne(() => Pair, { prefix: 'x', nullable: true }));
      expect(
        Morph.update(
          Morph.cast(Holder, { x_a: '1', x_b: '2' }),
          { x_a: null },
          { only: ['value.a' as string] },
        ).value,
      ).toEqual({ a: null, b: '2' });
      expect(Morph.cast(Holder, Morph.dump(Morph.create(Holder, { value: null }))).value).toBeNull();
    });

    it('merges on update', () => {
      expect(Morph.update(Morph.cast(Parcel, data), { ship_zip: '9' }).to).toEqual({
        city: 'Oslo',
        zip: '9',
      });
    });
  });

  it.each([
    ['snake_case', ['user_id', 'address2', 'html_parser', 'line2_text', '_id', 'user_ids']],
    ['kebab-case', ['user-id', 'address2', 'html-parser', 'line2-text', '_id', 'user-ids']],
    ['PascalCase', ['UserID', 'Address2', 'HTMLParser', 'Line2Text', '_id', 'UserIDs']],
    [
      (name: string) => name.toUpperCase(),
      ['USERID', 'ADDRESS2', 'HTMLPARSER', 'LINE2TEXT', '_ID', 'USERIDS'],
    ],
  ] as const)('names by %p', (naming, expected) => {
    const properties = ['userID', 'address2', 'HTMLParser', 'line2Text', '_id', 'userIDs'];
    const Named = defineSchema(Object.fromEntries(properties.map((name) => [name, Field('string')])), {
      naming,
    });
    expect(Morph.describe(Named).fields.map(({ from }) => from)).toEqual(expected);
  });
});

describe('the stages', () => {
  it('act in order, each once, with the context', () => {
    const calls: unknown[] = [];
    const note = (stage: string, result: (value: any) => any) => (value: unknown, context: unknown) => {
      calls.push([stage, value, context]);
      return result(value);
    };
    const options = {
      parse: note('parse', (raw) => ` ${raw.text} `),
      trim: true,
      case: 'upper',
      transform: note('transform', (text) => `${text}!`),
      maxLength: 2,
      validate: [note('first', () => true), note('second', () => false)],
    };
    expect(castOne('string', { text: 'ab' }, options, { context: 'c' })).toBe('!too_big,invalid');
    expect(calls).toEqual([
      ['parse', { text: 'ab' }, 'c'],
      ['transform', 'AB', 'c'],
      ['first', 'AB!', 'c'],
      ['second', 'AB!', 'c'],
    ]);
  });

  it('never show a rule an absent, null or wrongly typed value', () => {
    const validate = jest.fn();
    for (const raw of [undefined, null, 'x']) castOne('integer', raw, { validate, nullable: true });
    expect(validate).not.toHaveBeenCalled();
  });

  it('turn a throw in parse into an issue, and let any other throw through', () => {
    const error = new Error('secret');
    const explode = () => {
      throw error;
    };
    const [issue] = issuesOf(() => Morph.cast(holder(Field('string', { parse: explode })), { value: 'a' }));
    expect([issue.code, issue.message, issue.cause]).toEqual(['invalid', 'is invalid', error]);
    expect(() => castOne('string', 'a', { transform: explode })).toThrow(error);
    expect(() => castOne('string', 'a', { validate: explode })).toThrow(error);
  });

  it('refuse an async transform, and a rule that answers something else', () => {
    expect(mistakeOf(() => castOne('string', 'a', { transform: async () => 'b' }))).toContain(
      'Only rules may be async',
    );
    expect(mistakeOf(() => castOne('string', 'a', { validate: () => 0 }))).toContain(
      'Holder.value: a rule returned',
    );
  });

  it('apply to each element of a @ListOf, and the size rules to the list', () => {
    const Holder = holder(
      ListOf('string', {
        case: 'lower',
        minLength: 2,
        validate: (tag) => tag !== 'no',
        maxItems: 2,
        uniqueItems: true,
      }),
    );
    expect(brief(Morph.tryCast(Holder, { value: ['a', 'NO', 'ok'] }))).toEqual([
      'value.0: too_small',
      'value.1: invalid',
      'value: too_big',
    ]);
    expect(brief(Morph.tryCast(Holder, { value: ['ok', 'OK'] }))).toEqual(['value: not_unique']);
  });

  it('serve relations too', () => {
    const Holder = holder(
      HasMany(() => Address, {
        parse: (raw) => JSON.parse(String(raw)),
        uniqueItems: true,
        validate: (all) => all.length < 3,
      }),
    );
    const cast = (...zips: string[]) =>
      brief(Morph.tryCast(Holder, { value: JSON.stringify(zips.map((zip) => ({ city: 'x', zip }))) }));
    expect([cast('1', '2'), cast('1', '1'), cast('1', '2', '3')]).toEqual([
      [],
      ['value: not_unique'],
      ['value: invalid'],
    ]);
  });
});

describe('rules', () => {
  // prettier-ignore
  it.each([
    ['integer', { min: 1 }, 1, 0, 'too_small', 'must be at least 1', { min: 1 }],
    ['integer', { max: 1.5 }, 1, 2, 'too_big', 'must be at most 1.5', { max: 1.5 }],
    ['number', { greaterThan: -1 }, -0.9, -1, 'too_small', 'must be greater than -1', { greaterThan: -1 }],
    ['number', { lessThan: 1 }, 0.9, 1, 'too_big', 'must be less than 1', { lessThan: 1 }],
    ['bigint', { max: 9007199254740993n }, '9007199254740993', '9007199254740994', 'too_big', 'must be at most 9007199254740993', { max: '9007199254740993' }],
    ['decimal', { max: '0.3' }, '0.30', '0.300000000000000000001', 'too_big', 'must be at most 0.3', { max: '0.3' }],
    ['decimal', { min: -0.5 }, '-0.50', '-0.51', 'too_small', 'must be at least -0.5', { min: '-0.5' }],
    ['date', { min: new Date('2020-01-01') }, '2020-01-01', '2019-12-31', 'too_small', 'must be at least 2020-01-01', { min: '2020-01-01' }],
    ['datetime', { lessThan: '2020-01-01' }, '2019-12-31T23:59Z', '2020-01-01', 'too_big', 'must be less than 2020-01-01T00:00:00.000Z', { lessThan: '2020-01-01T00:00:00.000Z' }],
    ['time', { max: '9:00' }, '09:00:00.000', '09:00:00.001', 'too_big', 'must be at most 09:00:00', { max: '09:00:00' }],
    ['string', { minLength: 2 }, 'ab', '😀', 'too_small', 'must have at least 2 characters', { minLength: 2 }],
    ['string', { maxLength: 1 }, '😀', 'ab', 'too_big', 'must have at most 1 character', { maxLength: 1 }],
    ['string', { pattern: /^a/g }, 'ab', 'ba', 'pattern', 'must match /^a/', { pattern: '^a' }],
    ['string', { noneOf: ['root'] }, 'user', 'root', 'excluded', 'is not allowed', { values: ['root'] }],
    ['string', { validate: (text) => text === 'a' || 'must be a' }, 'a', 'b', 'invalid', 'must be a', {}],
    ['string', { validate: (text) => (text === 'a' ? undefined : invalid('no', { n: 1 })) }, 'a', 'b', 'invalid', 'no', { n: 1 }],
    ['integer', { min: 1, message: 'too few' }, 1, 0, 'too_small', 'too few', { min: 1 }],
    ['integer', { validate: (count) => count > 0, message: 'too few' }, 1, 0, 'invalid', 'too few', {}],
    ['integer', { message: { invalid_type: 'digits, please' } }, 1, 'x', 'invalid_type', 'digits, please', { expected: 'integer' }],
  ])('%s with %p', (type, options, good, bad, code, message, params) => {
    const Holder = holder(Field(type as any, options as any));
    expect(brief(Morph.tryCast([Holder], [{ value: good }, { value: good }]))).toEqual([]);
    expect(Morph.tryCast(Holder, { value: bad }).issues).toEqual([{ path: ['value'], code, message, params }]);
  });
});

describe('access', () => {
  class Account {
    @Field('integer', { readOnly: true }) id?: number;
    @Field('string', { writeOnly: true, redact: true }) password?: string;
    @Enforce() @Field('string', { groups: ['admin'] }) role!: string;
    @Field('string', { groups: { input: ['owner'] }, default: 'free' }) plan!: string;
    @Field('string', { groups: { output: ['admin'] } }) email?: string;
    @Field('string') get label() {
      return `#${this.id}`;
    }
  }
  const data = { id: 1, password: 'hunter2', role: 'boss', plan: 'gold', email: 'a@example.com', label: 'x' };

  it('reads neither read-only fields nor those of a group that was not named', () => {
    expect(Morph.cast(Account, data)).toEqual({ password: 'hunter2', plan: 'free', email: 'a@example.com' });
    expect(Morph.cast(Account, data, { groups: ['admin', 'owner'] })).toMatchObject({
      role: 'boss',
      plan: 'gold',
    });
    expect(brief(Morph.tryCast(Account, {}, { groups: ['admin'] }))).toEqual(['role: required']);
  });

  it('writes read-only and computed fields, and no write-only ones', () => {
    const account = Object.assign(Morph.cast(Account, data, { groups: ['admin'] }), { id: 7 });
    expect(Morph.dump(account)).toEqual({ id: 7, plan: 'free', label: '#7' });
    expect(Morph.dump(account, { groups: ['admin'] })).toMatchObject({
      role: 'boss',
      email: 'a@example.com',
    });
  });

  it('lets a read-only key be sent back under strict keys, but not a forbidden one', () => {
    expect(brief(Morph.tryCast(Account, data, { unknownKeys: 'error' }))).toEqual([
      'role: unknown_key',
      'plan: unknown_key',
    ]);
  });

  it('masks a redacted field when it is inspected, cycles included', () => {
    const account = Object.assign(new Account(), { password: 'hunter2', self: {} });
    account.self = account;
    expect(inspect(account, { depth: null })).toMatch(/Account \{[^]*password: '\[redacted\]'[^]*Circular/);
    expect(account.password).toBe('hunter2');
    expect(
      inspect(Morph.cast(defineSchema({ pin: Field('string', { redact: true }) }), { pin: '1234' })),
    ).toBe("{ pin: '[redacted]' }");
  });
});

describe('@Aggregate', () => {
  const parts = {
    startDate: Field('date'),
    startTime: Field('time'),
    zone: Field('string', { optional: true }),
  };

  @Schema({ naming: 'snake_case' })
  class Meeting {
    @Aggregate(
      parts,
      ({ startDate, startTime, zone }) => new Date(`${startDate}T${startTime}${zone ?? 'Z'}`),
      {
        split: (value) => ({
          startDate: value.toISOString().slice(0, 10),
          startTime: value.toISOString().slice(11, 19),
        }),
      },
    )
    startsAt?: Date;

    @Aggregate(() => Address, ({ zip, city }) => `${zip} ${city}`) place?: string;
  }
  const data = { start_date: '2024-03-01', start_time: '09:30:00' };

  it('combines parts of the same source, and splits them again', () => {
    const meeting = Morph.cast(Meeting, { ...data, city: 'Oslo', zip: '1' }, { unknownKeys: 'error' });
    expect(meeting).toEqual({ startsAt: new Date('2024-03-01T09:30Z'), place: '1 Oslo' });
    expect(Morph.dump(meeting)).toEqual({ ...data, place: '1 Oslo' });
    expect(Morph.tryUpdate(meeting, Morph.dump(meeting), { unknownKeys: 'error' }).ok).toBe(true);
  });

  it('is absent without any part, and otherwise needs the required ones, on update too', () => {
    expect(Morph.cast(Meeting, { start_date: '', start_time: '' }).startsAt).toBeUndefined();
    expect(brief(Morph.tryCast(Meeting, { zone: 'Z', start_time: '25:00' }))).toEqual([
      'start_date: required',
      'start_time: invalid_type',
    ]);
    expect(brief(Morph.tryUpdate(Morph.cast(Meeting, data), { start_time: '10:00' }))).toEqual([
      'start_date: required',
    ]);
  });

  it('nests, and reports its own issues under its own name', () => {
    const sum = Aggregate({ a: Field('integer'), b: Field('integer') }, ({ a, b }) => a + b);
    const Holder = holder(
      Aggregate({ sum, more: ListOf('integer') }, ({ sum, more }) =>
        more.length > 0 ? sum * more[0] : invalid('needs more'),
      ),
      Enforce(),
    );
    expect(Morph.cast(Holder, { a: '1', b: '2', more: '3' }).value).toBe(9);
    expect(brief(Morph.tryCast(Holder, { a: 1, b: 2, more: [] }))).toEqual(['value: invalid']);
    expect(brief(Morph.tryCast(Holder, {}))).toEqual(['value: required']);
  });

  it('is taken as it is from an instance', () => {
    const meeting = Morph.cast(Meeting, data);
    const again = Morph.cast(Meeting, meeting);
    expect(again).toEqual(meeting);
    expect(again.startsAt).not.toBe(meeting.startsAt);
  });
});
