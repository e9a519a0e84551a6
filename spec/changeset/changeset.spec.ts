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
  Schema,
} from 'class-morph';
import { IsEmail } from 'class-validator';
import { brief, issuesOf, mistakeOf } from '../support/issues';
import { Address, anOrder, Home, Line, Order, orderData } from '../support/shop';

class Item {
  @Field('integer') id?: number;
  @Field('string') sku?: string;
  @Field('integer') quantity?: number;
}

class Box {
  @Field('integer') id?: number;
  @HasMany(() => Item, { from: 'contents', onMissing: 'keep' }) items!: Item[];
}

class Shop {
  @Field('string') name?: string;
  @HasOne(() => Address) address?: Address;
  @HasMany(() => Box) boxes!: Box[];
}

@Schema({ naming: 'snake_case', unknownKeys: 'error' })
class User {
  @Enforce() @Field('string') userName!: string;
  @Field('string', { minLength: 4, redact: true }) password?: string;
  @Field('string', { readOnly: true }) passwordHash?: string;
  @Field('integer', { default: () => ++User.count }) serial!: number;
  @Field('string') role = 'guest';
  @ListOf('string') tags!: string[];
  static count = 0;
}

const boxes = [
  {
    id: 1,
    contents: [
      { id: 1, sku: 'a', quantity: 5 },
      { id: 2, sku: ' ', quantity: 1 },
    ],
  },
  { id: 2, contents: [{ id: 3, quantity: 2 }] },
];

describe('a changeset', () => {
  it('stages, and only apply touches the target', () => {
    const order = anOrder();
    const first = Morph.changeset(order, { status: 'paid', tags: ['gift'] });
    const second = first.addIssue('status', 'is locked', { since: 1 });
    expect([first.valid, second.valid, order.status]).toEqual([true, false, 'open']);
    expect(second.tryApply().issues).toEqual([
      { path: ['status'], code: 'invalid', message: 'is locked', params: { since: 1 } },
    ]);
    expect(issuesOf(() => second.apply())).toHaveLength(1);
    expect(first.changes).toEqual({ status: 'paid' });
    expect([first.get('status'), first.get('id'), first.changed('status'), first.changed('tags')]).toEqual([
      'paid',
      1,
      true,
      false,
    ]);
    expect(first.apply()).toBe(order);
    expect(order.status).toBe('paid');
  });

  it('builds what cast builds, a new one at each apply', () => {
    const changeset = Morph.changeset(Order, orderData());
    expect(changeset.apply()).toStrictEqual(anOrder());
    expect(changeset.apply()).not.toBe(changeset.apply());
    expect(brief(Morph.changeset(Order, []).put('id', 1).validateRequired('id').issues)).toEqual([
      ': invalid_type',
    ]);
  });

  it('gets the defaults and initial values that apply will use', () => {
    const changeset = Morph.changeset(User, { user_name: 'ada' });
    expect([changeset.get('serial'), changeset.get('role'), changeset.get('tags')]).toEqual([
      changeset.apply().serial,
      'guest',
      [],
    ]);
    expect(changeset.changes).toEqual({ userName: 'ada' });
  });

  it("has a relation's changesets among its changes", () => {
    const changeset = Morph.changeset(anOrder(), { ship_to: { zip: '9' }, lines: [{ id: 2, quantity: 3 }] });
    expect(changeset.changes.shipTo?.changes).toEqual({ zip: '9' });
    expect(changeset.changes.lines?.map(({ changes }) => changes)).toEqual([{ quantity: 3 }]);
    expect(changeset.get('lines')).toMatchObject([{ sku: 'BBB', quantity: 3 }]);
  });

  it('runs each check once, however often it is asked', () => {
    const check = jest.fn(() => true);
    class Checked {
      @Field('string') name?: string;
      @Check() check() {
        return check();
      }
    }
    const changeset = Morph.changeset(Checked, {});
    expect([changeset.valid, changeset.issues, changeset.apply()]).toEqual([true, [], {}]);
    expect(check).toHaveBeenCalledTimes(1);
  });

  it('judges again if its target has changed since it was asked', async () => {
    class Span {
      @Field('integer') from = 1;
      @Field('integer') to = 10;
      @Check() ordered() {
        return this.from < this.to;
      }
    }
    const span = new Span();
    const changeset = Morph.changeset(span, { from: 8 });
    expect(changeset.valid).toBe(true);
    span.to = 3;
    expect(changeset.tryApply().ok).toBe(false);
    const shared = new Span();
    const results = await Promise.all([
      Morph.tryUpdateAsync(shared, { from: 8 }),
      Morph.changeset(shared, { to: 3 }).tryApplyAsync(),
    ]);
    expect([results.map(({ ok }) => ok), shared.from, shared.to]).toEqual([[true, false], 8, 10]);
  });

  it('judges again if a child of its target has changed', () => {
    class Budget {
      @Field('integer') limit = 9;
      @HasMany(() => Item) items!: Item[];
      @Check() holds() {
        return this.items[0].quantity! <= this.limit;
      }
    }
    const budget = Morph.cast(Budget, { items: [{ quantity: 1 }] });
    const changeset = Morph.changeset(budget, { limit: 2 });
    expect(changeset.valid).toBe(true);
    budget.items[0].quantity = 5;
    expect(changeset.valid).toBe(false);
  });

  it('shares no list between two instances, or with a caller of get', () => {
    const changeset = Morph.changeset(Order, orderData());
    changeset.get('tags').push('extra');
    const [first, second] = [changeset.apply(), changeset.apply()];
    expect(first.tags).toEqual(['gift']);
    expect(first.tags).not.toBe(second.tags);
  });

  it('is no record, and no promise is an instance', () => {
    const order = anOrder();
    expect(brief(Morph.tryUpdate(order, Morph.changeset(order, { ship_to: { zip: '9' } })))).toEqual([
      ': invalid_type',
    ]);
    expect(mistakeOf(() => Morph.update(Promise.resolve(order), {}, { schema: Order }))).toContain(
      'Await it first',
    );
  });

  it('stays invalid once a limit has cut it short', () => {
    const changeset = Morph.changeset(Line, {}, { maxIssues: 1 }).put('sku', 'AAA').put('quantity', 1);
    expect(brief(changeset.issues)).toEqual([': too_many_issues']);
  });

  it("throws for a field that the class lacks, and skips one that is another variant's", () => {
    expect(mistakeOf(() => Morph.changeset(Shop, {}).get('nmae' as 'name'))).toContain('Did you mean "name"');
    const pets = [
      { kind: 'cat', name: 'Tom' },
      { kind: 'dog', name: 'Rex', barks: true },
    ];
    const changeset = Morph.changeset(Home, { pets }).validateNested('pets', (pet) =>
      pet.validate('barks' as 'name', () => false),
    );
    expect(brief(changeset.issues)).toEqual(['pets.1.barks: invalid']);
  });
});

describe('put and drop', () => {
  it('put fills a required or read-only field, under its type and rules', () => {
    const changeset = Morph.changeset(User, {});
    expect(changeset.put('userName', 'ada').put('passwordHash', 'x').apply()).toMatchObject({
      userName: 'ada',
      passwordHash: 'x',
    });
    expect(brief(changeset.put('userName', 5 as any).put('password', 'a').issues)).toEqual([
      'user_name: invalid_type',
      'password: too_small',
    ]);
    expect(brief(Morph.changeset(anOrder(), {}).put('id', 2).put('status', null).issues)).toEqual([
      'id: immutable',
      'status: not_nullable',
    ]);
    expect(Morph.changeset(anOrder(), { status: 'paid' }).put('status', 'open').changes).toEqual({});
  });

  it('put takes an instance as it is, and builds a plain object', () => {
    const address = Morph.cast(Address, { city: 'Rome', zip: '1' });
    const order = Morph.changeset(anOrder(), {})
      .put('shipTo', address)
      .put('lines', [{ id: 7, sku: 'NEW', quantity: 1 }])
      .apply();
    expect(order.shipTo).toBe(address);
    expect(order.lines).toStrictEqual([Morph.cast(Line, { id: 7, sku: 'NEW', quantity: 1 })]);
  });

  it('drop forgets a change', () => {
    expect(
      Morph.changeset(anOrder(), { status: 'paid', lines: [] }).drop('status').drop('lines').apply(),
    ).toEqual(anOrder());
    expect(
      Morph.changeset(Order, { ...orderData(), status: 'paid' })
        .drop('status')
        .apply().status,
    ).toBe('open');
  });

  it('drop leaves no enforced field of a new instance without a value', () => {
    expect(brief(Morph.changeset(User, { user_name: 'ada' }).drop('userName').issues)).toEqual([
      'user_name: required',
    ]);
    expect(Morph.changeset(User, { user_name: 'ada' }).drop('userName').put('userName', 'bob').valid).toBe(
      true,
    );
  });

  it('put of undefined clears a field that may be missing', () => {
    expect(Morph.changeset(anOrder(), {}).put('shipTo', undefined).apply().shipTo).toBeUndefined();
    expect(
      brief(
        Morph.changeset(anOrder(), {})
          .put('id', undefined)
          .put('placedAt', undefined as any).issues,
      ),
    ).toEqual(['id: immutable', 'placed_at: required']);
  });

  it("put answers to class-validator's rules, as does what it replaces", () => {
    class Contact {
      @Field('string') @IsEmail() email?: string;
      @Field('string', { readOnly: true }) @IsEmail() backup?: string;
    }
    const put = (email: string, field: 'email' | 'backup', value: string) =>
      brief(Morph.changeset(Contact, { email }).put(field, value).issues);
    const good = 'a@example.com';
    expect([
      put(good, 'email', 'x'),
      put('x', 'email', good),
      put(good, 'backup', 'x'),
      put(good, 'email', good),
    ]).toEqual([['email: isEmail'], ['email: isEmail'], ['backup: isEmail'], []]);
  });

  it('put does not take an instance of the wrong class for a child', () => {
    expect(brief(Morph.changeset(anOrder(), {}).put('shipTo', new Item() as any).issues)).toEqual([
      'ship_to.city: required',
      'ship_to.zip: required',
    ]);
  });

  it('neither hides what was wrong with the input', () => {
    const short = Morph.changeset(User, { user_name: 'ada', password: 'abc' });
    expect(brief(short.put('password', 'a long hash').issues)).toEqual(['password: too_small']);
    expect(brief(short.drop('password').issues)).toEqual(['password: too_small']);
    expect(brief(Morph.changeset(anOrder(), { lines: [{ id: 9 }] }).drop('lines').issues)).toEqual([
      'lines.0.id: unknown_child',
    ]);
  });
});

describe('validate', () => {
  it('applies rules or a function to a changed value only', () => {
    const changeset = Morph.changeset(anOrder(), { id: 1, placed_at: '2030-01-01', tags: ['ok', 'x'] });
    const validated = changeset
      .validate('id', () => false)
      .validate('tags', { minLength: 2, maxItems: 1 })
      .validate('placedAt', (date) => date.getUTCFullYear() < 2025 || 'is too late');
    expect(brief(validated.issues)).toEqual(['placed_at: invalid', 'tags.1: too_small', 'tags: too_big']);
  });

  it('throws for a rule that does not fit, whatever the data', () => {
    expect(mistakeOf(() => Morph.changeset(Shop, {}).validate('name', { min: 1 }))).toContain(
      'Shop.name: option "min" does not fit',
    );
  });
});

describe('validateRequired', () => {
  it('fails undefined, null, blank text and the empty list', () => {
    const line = Morph.changeset(anOrder().lines[0], { note: null });
    expect(brief(line.validateRequired('note', 'sku').issues)).toEqual(['note: required']);
    expect(
      brief(Morph.changeset(Shop, { name: ' ' }).validateRequired('boxes', 'address', 'name').issues),
    ).toEqual(['name: required', 'address: required', 'boxes: required']);
  });

  it('fans out through lists, under input names', () => {
    expect(brief(Morph.changeset(Shop, { boxes }).validateRequired('boxes.items.sku').issues)).toEqual([
      'boxes.0.contents.1.sku: required',
      'boxes.1.contents.0.sku: required',
    ]);
  });

  it('looks at the merged result, untouched children included', () => {
    const shop = Morph.cast(Shop, { boxes });
    const required = (data: object) =>
      brief(Morph.changeset(shop, data).validateRequired('boxes.items.sku', 'boxes.items.sku').issues);
    expect(required({})).toEqual(['boxes.0.contents.1.sku: required', 'boxes.1.contents.0.sku: required']);
    expect(
      required({
        boxes: [
          { id: 1, contents: [{ id: 1 }] },
          { id: 2, contents: [{ id: 3, sku: 'c' }] },
        ],
      }),
    ).toEqual(['boxes.0.contents.1.sku: required']);
  });

  it('gives one issue on a missing relation, and skips a field that has one', () => {
    const changeset = Morph.changeset(Shop, { name: 5 }).validateRequired(
      'name',
      'address.city',
      'address.zip',
    );
    expect(brief(changeset.issues)).toEqual(['name: invalid_type', 'address: required']);
  });
});

describe('validateNested', () => {
  const positive = (shop: Shop | typeof Shop, data: object) =>
    Morph.changeset(shop as Shop, data).validateNested('boxes.items', (item) =>
      item.validate('quantity', { greaterThan: 3 }),
    );

  it('runs on every child at the end of the path, and returns the root', () => {
    expect(brief(positive(Shop, { boxes }).issues)).toEqual([
      'boxes.0.contents.1.quantity: too_small',
      'boxes.1.contents.0.quantity: too_small',
    ]);
  });

  it('skips what the input did not touch, and keeps what the step puts', () => {
    const shop = Morph.cast(Shop, { boxes });
    const data = { boxes: [{ id: 1, contents: [{ id: 1 }] }, { id: 2 }] };
    positive(shop, data)
      .validateNested('boxes.items', (item) => item.put('sku', 'seen'))
      .apply();
    expect(shop.boxes.flatMap(({ items }) => items.map(({ sku }) => sku))).toEqual(['seen', ' ', undefined]);
  });

  it('throws for a path that is no chain of relations, and for a step that returns something else', () => {
    const changeset: any = Morph.changeset(Shop, { address: { city: 'x', zip: 'y' } });
    expect(mistakeOf(() => changeset.validateNested('boxes.items.sku', (item) => item))).toContain(
      '"sku" is not a relation',
    );
    expect(mistakeOf(() => changeset.validateNested('boxes.itmes', (item) => item))).toContain(
      'Did you mean "items"',
    );
    expect(mistakeOf(() => changeset.validateNested('address', () => undefined))).toContain(
      'must return the changeset',
    );
    expect(mistakeOf(() => changeset.validateNested('address', () => changeset))).toContain(
      'must return the changeset',
    );
  });
});

describe('confirmation and acceptance', () => {
  const signUp = (data: object) => Morph.changeset(User, { user_name: 'ada', ...data });

  it.each([
    [{}, []],
    [{ password: 'abcd', password_confirmation: 'abcd' }, []],
    [{ password: 'abcd', passwordConfirmation: 'abcd' }, []],
    [{ password: 'abcd', passwordConfirmation: 'abce' }, ['passwordConfirmation: invalid']],
    [{ password: 'abcd' }, ['password_confirmation: invalid']],
  ])('confirms %p', (data, expected) => {
    expect(brief(signUp(data).validateConfirmation('password').issues)).toEqual(expected);
  });

  it.each([
    ['on', []],
    [true, []],
    ['0', ['accepts_terms: invalid']],
    [undefined, ['accepts_terms: invalid']],
  ])('judges the box %p', (accepts_terms, expected) => {
    expect(brief(signUp({ accepts_terms }).validateAcceptance('acceptsTerms').issues)).toEqual(expected);
  });
});

describe('diff', () => {
  it('lists sets, removals, moves and additions by property name', () => {
    const order = anOrder();
    order.lines.push(Morph.cast(Line, { id: 3, sku: 'CCC', quantity: 3 }));
    for (const line of order.lines) line.order = order;
    const data = {
      ship_to: { zip: '9' },
      lines: [{ id: 3 }, { id: 2, quantity: 5 }, { sku: 'NEW', quantity: 1 }],
    };
    expect(Morph.changeset(order, data).diff()).toEqual([
      { op: 'set', path: ['shipTo', 'zip'], from: '0150', to: '9' },
      { op: 'remove', path: ['lines', 0], from: orderData().lines[0], to: undefined },
      { op: 'move', path: ['lines', 0], from: 2, to: 0 },
      { op: 'set', path: ['lines', 1, 'quantity'], from: 2, to: 5 },
      { op: 'add', path: ['lines', 2], from: undefined, to: { sku: 'NEW', quantity: 1 } },
    ]);
  });

  it('does not call a child moved because another went', () => {
    expect(
      Morph.changeset(anOrder(), { lines: [{ id: 2 }] })
        .diff()
        .map(({ op }) => op),
    ).toEqual(['remove']);
  });

  it('masks write-only fields, and an aggregate that has a secret part', () => {
    const secret = Field('string', { writeOnly: true });
    const Login = defineSchema({
      pin: secret,
      header: Aggregate({ token: secret }, ({ token }) => `Bearer ${token}`),
    });
    expect(
      Morph.changeset(Login, { pin: '1', token: '2' })
        .diff()
        .map(({ to }) => to),
    ).toEqual(['[redacted]', '[redacted]']);
  });

  it('masks redacted fields, inside added and removed children too', () => {
    class Team {
      @HasMany(() => User) users!: User[];
    }
    const team = Morph.cast(Team, { users: [{ user_name: 'a', password: 'old secret' }] });
    const diffs = [
      Morph.changeset(team, { users: [{ user_name: 'b', password: 'new secret' }] }),
      Morph.changeset(team.users[0], { password: 'new secret' }),
    ];
    const text = JSON.stringify(diffs.map((changeset) => changeset.diff()));
    expect(text).not.toContain('secret');
    expect(text.match(/\[redacted\]/g)).toHaveLength(4);
  });
});
