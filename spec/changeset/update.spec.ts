import {
  Check,
  defineSchema,
  defineType,
  Enforce,
  Field,
  HasMany,
  HasOne,
  Morph,
  recordOf,
  Schema,
} from 'class-morph';
import { holder } from '../support/fields';
import { brief, mistakeOf } from '../support/issues';
import {
  Address,
  anOrder,
  Cat,
  Dog,
  frozen,
  Home,
  Line,
  Money,
  Order,
  orderData,
  Pet,
} from '../support/shop';

function watched<Target extends object>(target: Target, assigned: string[]): Target {
  return new Proxy(target, {
    set: (object, key, value) => (assigned.push(String(key)), Reflect.set(object, key, value)),
  });
}

describe('update', () => {
  it('changes the instance in place and leaves the rest', () => {
    const order = anOrder();
    const { shipTo, lines } = order;
    expect(
      Morph.update(
        order,
        frozen({ status: 'paid', ship_to: { zip: '9' }, lines: [{ id: 1 }, { id: '2', quantity: '3' }] }),
      ),
    ).toBe(order);
    expect(order).toMatchObject({
      status: 'paid',
      tags: ['gift'],
      shipTo: { city: 'Oslo', zip: '9' },
      lines: [{ quantity: 1 }, { sku: 'BBB', quantity: 3 }],
    });
    expect(order.shipTo).toBe(shipTo);
    expect(order.lines).toBe(lines);
  });

  it("assigns only what differs by the type's equality", () => {
    const assigned: string[] = [];
    const order = watched(anOrder(), assigned);
    Morph.update(order, { ...orderData(), placed_at: '2024-03-01T11:00+01:00' });
    expect(assigned).toEqual([]);
    Morph.update(order, { ...orderData(), tags: ['a'] });
    expect(assigned).toEqual(['tags']);
    for (const [type, first, same] of [
      ['decimal', '7.00', 7],
      ['json', { a: 1, b: [] }, { b: [], a: 1 }],
      [recordOf(() => Address), { a: { city: 'x', zip: 'y' } }, { a: { zip: 'y', city: 'x' } }],
    ]) {
      expect(
        Morph.changeset(Morph.cast(holder(Field(type as any)), { value: first }), { value: same }).diff(),
      ).toEqual([]);
    }
  });

  it('replaces lists, containers and json whole', () => {
    const instance = Morph.cast(holder(Field('json')), { value: { a: 1 } });
    expect(Morph.update(instance, { value: { b: 2 } }).value).toEqual({ b: 2 });
  });

  it('puts everything back when a setter throws', () => {
    class Valve {
      @Field('string') name = 'old';
      @Field('string') declare label?: string;
      @HasOne(() => Address) place = Morph.cast(Address, { city: 'Oslo', zip: '1' });
      @Field('integer') set pressure(_: number) {
        throw new Error('too high');
      }
    }
    const valve = new Valve();
    expect(() => Morph.update(valve, { name: 'new', label: 'x', place: { zip: '2' }, pressure: 1 })).toThrow(
      'too high',
    );
    expect(valve).toStrictEqual(new Valve());
  });

  it('refuses to change a key or an immutable field that has a value', () => {
    expect(brief(Morph.tryUpdate(anOrder(), { id: 2 }))).toEqual(['id: immutable']);
    expect(Morph.tryUpdate(anOrder(), { id: '1' }).ok).toBe(true);
    const once = new (holder(Field('string', { immutable: true, nullable: true })))();
    expect(
      [{ value: 'a' }, { value: 'a' }, { value: 'b' }, { value: null }].map((data) =>
        brief(Morph.tryUpdate(once, data)),
      ),
    ).toEqual([[], [], ['value: immutable'], ['value: immutable']]);
    const fixed = Morph.cast(holder(HasOne(() => Address, { immutable: true })), {
      value: { city: 'x', zip: 'y' },
    });
    expect([{ zip: 'y' }, { zip: 'z' }].map((value) => brief(Morph.tryUpdate(fixed, { value })))).toEqual([
      [],
      ['value: immutable'],
    ]);
  });

  it('shows checks the merged result, private state included, before anything is assigned', () => {
    const seen: unknown[] = [];
    class Budget {
      #limit = 0;
      @HasMany(() => Line) lines!: Line[];
      @Field('integer') get limit() {
        return this.#limit;
      }
      set limit(value) {
        this.#limit = value;
      }
      @Check() affordable() {
        seen.push(budget?.lines[0].quantity);
        return this.lines.reduce((sum, { quantity }) => sum + quantity, 0) <= this.#limit;
      }
    }
    let budget: Budget | undefined = undefined;
    budget = Morph.cast(Budget, { limit: 5, lines: orderData().lines });
    expect(brief(Morph.tryUpdate(budget, { lines: [{ id: 1, quantity: 4 }, { id: 2 }] }))).toEqual([
      ': invalid',
    ]);
    expect(Morph.update(budget, { lines: [{ id: 1, quantity: 3 }, { id: 2 }] }).lines[0].quantity).toBe(3);
    expect(seen).toEqual([undefined, 1, 1]);
  });

  it('does not let a setter reach the original while checks look at the result', () => {
    class Profile {
      store: { name?: string } = {};
      @Field('string') get name() {
        return this.store.name;
      }
      set name(value) {
        this.store.name = value;
      }
      @Check() never() {
        return false;
      }
    }
    const profile = new Profile();
    expect(Morph.tryUpdate(profile, { name: 'x' }).ok).toBe(false);
    expect(profile.store).toEqual({});
  });

  it('updates any object by a schema', () => {
    class Entity {
      secret = 'kept';
      lines = [{ id: 1, sku: 'AAA', quantity: 1 }];
      constructor(readonly required: { name: string }) {
        void required.name;
      }
    }
    class Dto {
      @HasMany(() => Line) lines!: Line[];
      @Check() some() {
        return this.lines[0].quantity < 5;
      }
    }
    const entity = new Entity({ name: 'x' });
    expect(
      Morph.update(entity, { secret: 'x', lines: [{ id: 1, quantity: 2 }] }, { schema: Dto }),
    ).toMatchObject({ secret: 'kept', lines: [{ sku: 'AAA', quantity: 2 }] });
    expect(Morph.tryUpdate(entity, { lines: [{ id: 1, quantity: 9 }] }, { schema: Dto }).ok).toBe(false);
  });
});

describe('@HasOne on update', () => {
  it('builds a missing child under the rules of cast', () => {
    const order = Morph.cast(Order, { placed_at: '2024-01-01' });
    expect(brief(Morph.tryUpdate(order, { ship_to: { city: 'Rome' } }))).toEqual(['ship_to.zip: required']);
    expect(Morph.update(order, { ship_to: { city: 'Rome', zip: '1' } }).shipTo).toBeInstanceOf(Address);
  });

  it('merges the same variant, with or without its tag, and builds another', () => {
    const home = Morph.cast(Home, { favourite: { kind: 'cat', name: 'Tom' } });
    const { favourite } = home;
    expect(Morph.update(home, { favourite: { lives: 3 } }).favourite).toBe(favourite);
    expect(favourite).toMatchObject({ lives: 3 });
    expect(brief(Morph.tryUpdate(home, { favourite: { kind: 'dog' } }))).toEqual([
      'favourite.name: required',
      'favourite.barks: required',
    ]);
    expect(
      Morph.update(home, { favourite: { kind: 'dog', name: 'Rex', barks: true } }).favourite,
    ).toBeInstanceOf(Dog);
  });

  it('cannot turn the root into another variant', () => {
    const cat = Morph.cast(Cat, { name: 'Tom' });
    expect(
      [{}, { schema: Pet }].map((options) => brief(Morph.tryUpdate(cat, { kind: 'dog' }, options))),
    ).toEqual([['kind: immutable'], ['kind: immutable']]);
    expect(brief(Morph.tryUpdate(cat, { kind: 'fish' }))).toEqual(['kind: unknown_variant']);
  });

  it("refuses another child's key unless it may create", () => {
    const existing = (options: object) =>
      Morph.cast(holder(HasOne(() => Line, options)), { value: orderData().lines[0] });
    const value = { id: 9, sku: 'NEW', quantity: 1 };
    expect(brief(Morph.tryUpdate(existing({}), { value }))).toEqual(['value.id: unknown_child']);
    expect(brief(Morph.tryUpdate(new (holder(HasOne(() => Line)))(), { value }))).toEqual([
      'value.id: unknown_child',
    ]);
    expect(Morph.update(existing({ onUnknownKey: 'create' }), { value }).value).toEqual(value);
  });

  it('rebuilds a child that is made by construct', () => {
    const priced = Morph.cast(holder(HasOne(() => Money)), { value: { amount: '1.0', currency: 'EUR' } });
    const before = priced.value;
    expect(Morph.update(priced, { value: { amount: 1 } }).value).toBe(before);
    Morph.update(priced, { value: { amount: '2' } });
    expect([priced.value.amount, priced.value.currency, before.amount]).toEqual(['2', 'EUR', '1.0']);
    expect(mistakeOf(() => Morph.update(before, {}))).toContain('Use Morph.merge');
  });
});

describe('@HasMany on update', () => {
  const withLines = (options: object) =>
    Morph.cast(holder(HasMany(() => Line, options)), { value: orderData().lines });
  const NEW = { sku: 'NEW', quantity: 1 };

  it('takes the incoming list as the membership, in its order, matching by key alone', () => {
    const order = anOrder();
    const [first, second] = order.lines;
    Morph.update(order, { lines: [{ id: 2 }, { ...NEW, id: null }, { id: 1 }] });
    expect(order.lines[0]).toBe(second);
    expect(order.lines[1]).toEqual(NEW);
    expect(order.lines[2]).toBe(first);
  });

  it('matches even when the key is left out or read-only', () => {
    const order = anOrder();
    const [, second] = order.lines;
    expect(
      Morph.update(
        order,
        { lines: [{ id: 2, quantity: 5 }] },
        { only: ['lines.quantity'], unknownKeys: 'error' },
      ).lines[0],
    ).toBe(second);
    const Row = defineSchema({ id: Field('integer', { readOnly: true }), name: Field('string') });
    const rows = Morph.create(holder(HasMany(() => Row)), { value: [{ id: 1, name: 'a' }] });
    expect(Morph.update(rows, { value: [{ id: 1, name: 'b' }] }).value).toEqual([{ id: 1, name: 'b' }]);
  });

  it('reports each faulty child in order', () => {
    const lines = [{ id: 1 }, { id: '1' }, { id: 9 }, { id: 'x' }, null, [], { id: 2, quantity: 0 }];
    expect(brief(Morph.tryUpdate(anOrder(), { lines }))).toEqual([
      'lines.1.id: duplicate_key',
      'lines.2.id: unknown_child',
      'lines.3.id: invalid_type',
      'lines.4: required',
      'lines.5: invalid_type',
      'lines.6.quantity: too_small',
    ]);
    expect(
      Morph.tryCast(Order, {
        ...orderData(),
        lines: [
          { ...NEW, id: 1 },
          { ...NEW, id: 1 },
        ],
      }).ok,
    ).toBe(true);
  });

  it('refuses a key inside a new child too', () => {
    const orders = new (holder(HasMany(() => Order)))();
    expect(
      brief(Morph.tryUpdate(orders, { value: [{ placed_at: '2024-01-01', lines: [{ ...NEW, id: 1 }] }] })),
    ).toEqual(['value.0.lines.0.id: unknown_child']);
  });

  it('follows onMissing', () => {
    const value = [NEW, { id: 2, quantity: 7 }];
    expect(Morph.update(withLines({ onMissing: 'keep' }), { value }).value).toMatchObject([
      { id: 1 },
      { id: 2, quantity: 7 },
      NEW,
    ]);
    expect(Morph.tryUpdate(withLines({ onMissing: 'error' }), { value }).issues).toMatchObject([
      { path: ['value'], code: 'missing_child', params: { index: 0 } },
    ]);
    expect(
      Morph.update(withLines({ onMissing: 'keep', nullable: true }), { value: null }).value,
    ).toHaveLength(2);
    expect(Morph.update(withLines({ nullable: true }), { value: null }).value).toBeNull();
  });

  it("applies the relation's rules to the merged list", () => {
    expect(brief(Morph.tryUpdate(withLines({ onMissing: 'keep', maxItems: 2 }), { value: [NEW] }))).toEqual([
      'value: too_big',
    ]);
    const validate = (lines: Line[]) => lines.every(({ sku, quantity }) => sku !== 'BBB' || quantity < 5);
    expect(brief(Morph.tryUpdate(withLines({ validate }), { value: [{ id: 2, quantity: 5 }] }))).toEqual([
      'value: invalid',
    ]);
  });

  it('matches composite, custom and loosely stored keys, casting each once', () => {
    class Code {
      constructor(readonly text: string) {}
    }
    const cast = jest.fn((raw) => new Code(String(raw)));
    class Stock {
      @Field(defineType({ name: 'code', cast, dump: ({ text }) => text }), { key: true }) code!: Code;
      @Field('integer', { key: true }) shelf!: number;
      @Enforce() @Field('integer') count!: number;
    }
    const store = Morph.cast(holder(HasMany(() => Stock, { onUnknownKey: 'create' })), {
      value: [{ code: 'a', shelf: 1, count: 1 }],
    });
    const [first] = store.value;
    first.shelf = '1';
    cast.mockClear();
    Morph.update(store, {
      value: [
        { code: 'a', shelf: 2, count: 5 },
        { code: 'a', shelf: 1 },
      ],
    });
    expect(store.value[1]).toBe(first);
    expect(cast).toHaveBeenCalledTimes(2);
    expect(brief(Morph.tryUpdate(store, { value: [{ code: 'a' }] }))).toEqual(['value.0.shelf: required']);
  });

  it('keeps the key and the immutable fields of a child that becomes another variant', () => {
    @Schema({ discriminator: { field: 'kind', variants: { draft: () => Draft, post: () => Post } } })
    class Entry {
      @Field('integer', { readOnly: true }) id?: number;
      @Enforce() @Field('string', { immutable: true }) owner!: string;
    }
    class Draft extends Entry {}
    class Post extends Entry {}
    const blog = Object.assign(new (holder(HasMany(() => Entry)))(), {
      value: [Morph.create(Draft, { id: 1, owner: 'me' })],
    });
    expect(brief(Morph.tryUpdate(blog, { value: [{ id: 1, kind: 'post', owner: 'you' }] }))).toEqual([
      'value.0.owner: immutable',
    ]);
    expect(Morph.update(blog, { value: [{ id: 1, kind: 'post' }] }).value).toStrictEqual([
      Morph.create(Post, { id: 1, owner: 'me' }),
    ]);
  });

  it('throws for children that are not in an array', () => {
    const inSet = Object.assign(withLines({ onMissing: 'keep' }), { value: new Set([new Line()]) });
    expect(mistakeOf(() => Morph.update(inSet, { value: [NEW] }))).toContain('holds no array');
  });

  it('throws for a relation that is not loaded, but only if the input touches it', () => {
    const unloaded = Object.assign(withLines({ onMissing: 'keep' }), { value: undefined });
    const lazy = Object.assign(withLines({}), { value: Promise.resolve([]) });
    for (const instance of [unloaded, lazy]) {
      expect(mistakeOf(() => Morph.update(instance, { value: [] }))).toContain('so it is not loaded');
      expect(Morph.tryUpdate(instance, {}).ok).toBe(true);
    }
  });
});

describe('merge', () => {
  it('copies what changes, shares what does not, and leaves the original alone', () => {
    const order = Object.assign(anOrder(), { undeclared: 'kept' });
    const merged = Morph.merge(frozen(order), { lines: [{ id: 1 }, { id: 2, quantity: 9 }] });
    expect(merged).toBeInstanceOf(Order);
    expect(merged).toMatchObject({
      undeclared: 'kept',
      lines: [{ quantity: 1 }, { sku: 'BBB', quantity: 9 }],
    });
    expect(merged.lines[1]).toBeInstanceOf(Line);
    expect(merged.shipTo).toBe(order.shipTo);
    expect(merged.lines[0]).toBe(order.lines[0]);
    expect(order.lines[1].quantity).toBe(2);
    expect(Morph.merge(order, {})).not.toBe(order);
  });

  it("points a copied child's back-reference at the copy", () => {
    const order = anOrder();
    order.lines[0].order = order;
    const merged = Morph.merge(order, { lines: [{ id: 1, quantity: 9 }] });
    expect(merged.lines[0].order).toBe(merged);
    expect(order.lines[0].order).toBe(order);
  });

  it('rebuilds a root that is made by construct', () => {
    expect(Morph.merge(new Money('1', 'EUR'), { currency: 'NOK' }).currency).toBe('NOK');
    expect(brief(Morph.tryMerge(new Money('1', 'EUR'), { currency: 'N' }))).toEqual(['currency: too_small']);
  });
});
