import { Field, HasMany, HasOne, ListOf, mapOf, Morph, setOf } from 'class-morph';
import { dumpOne, holder } from '../support/fields';
import { brief, issuesOf } from '../support/issues';
import { Address, anOrder, Home, Order, orderData, Tree } from '../support/shop';

class Login {
  @Field('integer') id = 1;
  @Field('string') name = 'ada';
  @Field('string', { writeOnly: true }) password = 'secret';
  @Field('datetime') createdAt = new Date(0);
  @Field('datetime') updatedAt?: Date;
  undeclared = 'secret';
}

describe('dump', () => {
  it('is the inverse of cast', () => {
    expect(Morph.dump(anOrder())).toStrictEqual(orderData());
    expect(Morph.dump([anOrder()], { only: ['lines.sku'] })).toStrictEqual([
      { lines: [{ sku: 'AAA' }, { sku: 'BBB' }] },
    ]);
  });

  it('leaves out undefined, undeclared and write-only properties, and on request keys and timestamps', () => {
    expect(Morph.dump(new Login())).toStrictEqual({
      id: 1,
      name: 'ada',
      createdAt: '1970-01-01T00:00:00.000Z',
    });
    expect(
      Morph.dump(
        { value: [new Login()] },
        { schema: holder(HasMany(() => Login)), excludeId: true, excludeTimestamps: true },
      ),
    ).toStrictEqual({ value: [{ name: 'ada' }] });
  });

  it('leaves out a reference back to an ancestor, but writes a shared child each time', () => {
    const [root, shared] = [new Tree(), Object.assign(new Tree(), { name: 'shared' })];
    Object.assign(root, { next: shared, children: [root, shared] });
    shared.next = root;
    expect(Morph.dump(root)).toStrictEqual({ next: { name: 'shared' }, children: [{ name: 'shared' }] });
  });

  it('writes the fields of the class that is named, never those of some other subclass', () => {
    class Hideout extends Address {
      @Field('string') code = 'secret';
    }
    const hideout = Object.assign(new Hideout(), { city: 'x' });
    expect(Morph.dump(Object.assign(anOrder(), { shipTo: hideout })).ship_to).toStrictEqual({ city: 'x' });
    expect(Morph.dump(hideout, { schema: Address })).toStrictEqual({ city: 'x' });
    expect(Morph.dump(hideout)).toStrictEqual({ city: 'x', code: 'secret' });
  });

  it('writes any object through a schema, variants by their tag', () => {
    const row = {
      pets: [{ kind: 'cat', name: 'x', lives: 1, barks: true }],
      favourite: Promise.resolve({}),
      extra: 1,
    };
    expect(Morph.dump(row, { schema: Home })).toStrictEqual({ pets: [{ kind: 'cat', name: 'x', lives: 1 }] });
    expect([
      dumpOne('decimal', 7.5),
      dumpOne('date', new Date(0)),
      dumpOne('datetime', '1970-01-01 00:00'),
    ]).toEqual(['7.5', '1970-01-01', '1970-01-01T00:00:00.000Z']);
  });

  it('makes free-form values JSON-ready, and keeps the secrets of instances inside them', () => {
    const value: any = { at: new Date(0), big: 1n, set: new Set([undefined]), login: new Login() };
    value.self = value;
    expect(dumpOne('any', value)).toStrictEqual({
      at: '1970-01-01T00:00:00.000Z',
      big: '1',
      set: [null],
      login: Morph.dump(new Login()),
    });
  });

  it('uses serialize, on each element of a @ListOf and never on null', () => {
    const serialize = (count: number) => `#${count}`;
    expect([dumpOne('integer', 1, { serialize }), dumpOne('integer', null, { serialize })]).toEqual([
      '#1',
      null,
    ]);
    expect(Morph.dump({ value: [1] }, { schema: holder(ListOf('integer', { serialize })) })).toEqual({
      value: ['#1'],
    });
  });

  it('refuses a value that it cannot write', () => {
    expect(brief(issuesOf(() => Morph.dump(Object.assign(anOrder(), { placedAt: new Date(NaN) }))))).toEqual([
      'placed_at: invalid_type',
    ]);
    expect(brief(issuesOf(() => Morph.dump({ lines: { secret: 1 } }, { schema: Order })))).toEqual([
      'lines: invalid_type',
    ]);
  });

  // Users store this text. If this test must change, stored data needs a migration.
  it('keeps its stored form', () => {
    class Stored {
      @Field('bigint') big!: bigint;
      @Field('decimal') price!: string;
      @Field('date') day!: string;
      @Field('time') time!: string;
      @Field('datetime') at!: Date;
      @Field('datetime', { format: 'unix' }) stamp!: Date;
      @Field(setOf('uuid')) ids!: Set<string>;
      @Field(mapOf('boolean')) flags!: Map<string, boolean>;
      @HasOne(() => Address, { prefix: 'to', nullable: true }) to!: Address | null;
      @HasOne(() => Home) home!: Home;
    }
    const text =
      '{"big":"9007199254740993","price":"7.00","day":"2024-02-29","time":"09:05:00","at":"2024-03-01T10:00:00.000Z","stamp":1.5,' +
      '"ids":["123e4567-e89b-12d3-a456-426614174000"],"flags":{"a":true},"to_city":null,"to_zip":null,' +
      '"home":{"pets":[{"kind":"cat","name":"Tom","lives":9}]}}';
    const stored = Morph.fromJson(Stored, text);
    expect(stored).toMatchObject({
      big: 9007199254740993n,
      stamp: new Date(1500),
      flags: new Map([['a', true]]),
      to: null,
    });
    expect(JSON.stringify(Morph.dump(stored))).toBe(text);
  });
});

describe('toPlain', () => {
  it('uses property names and leaves values as they are', () => {
    const order = anOrder();
    const plain: any = Morph.toPlain(order);
    const { placed_at, ship_to, ...rest } = orderData();
    expect(plain).toStrictEqual({ ...rest, placedAt: new Date(placed_at), shipTo: ship_to });
    expect(plain.tags).not.toBe(order.tags);
    expect(Morph.toPlain(new Login())).toStrictEqual({ id: 1, name: 'ada', createdAt: new Date(0) });
    expect(Morph.toPlain({ value: new Login() }, { schema: holder(Field('any')) })).toStrictEqual({
      value: Morph.toPlain(new Login()),
    });
    const Holder = holder(Field(mapOf(() => Address)));
    expect(Morph.toPlain(Morph.cast(Holder, { value: { a: ship_to } }))).toStrictEqual({
      value: new Map([['a', ship_to]]),
    });
  });
});
