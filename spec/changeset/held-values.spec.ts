import Decimal from 'decimal.js';
import { Check, Field, HasMany, HasOne, ListOf, Morph, PartialType, Schema } from '../../lib';

const codes = (result) => result.issues?.map(({ path, code }) => `${path.join('.')} ${code}`) ?? [];

class Money {
  constructor(readonly cents: number) {}
  times(factor: number) {
    return new Money(this.cents * factor);
  }
  valueOf() {
    return this.cents;
  }
}

class SealedMoney {
  readonly #cents: number;
  constructor(cents: number) {
    this.#cents = cents;
  }
  times(factor: number) {
    return this.#cents * factor;
  }
}

describe.each([
  ['a Decimal', () => new Decimal(2)],
  ['a class of the program', () => new Money(2)],
  ['a class with private fields', () => new SealedMoney(2)],
])('a setter that computes with %s', (_, price) => {
  class Line {
    price = price();
    total = 2;
    _count = 1;
    @Field('number') get count() {
      return this._count;
    }
    set count(count) {
      this._count = count;
      this.total = Number(this.price.times(count));
    }
    @Check() limit() {
      return this.total <= 100 || 'is over the limit';
    }
  }

  it('shows a check what it computed', () => {
    expect(Morph.update(new Line(), { count: 2 }).total).toBe(4);
    expect(codes(Morph.tryUpdate(new Line(), { count: 200 }))).toEqual([' invalid']);
  });

  it('works in a merge', () => {
    expect(Morph.merge(new Line(), { count: 3 }).total).toBe(6);
  });
});

describe('a setter that uses a built-in value', () => {
  it('can test with a RegExp, in a merge too', () => {
    class Tag {
      pattern = /^\w+$/;
      _name = 'a';
      @Field('string') get name() {
        return this._name;
      }
      set name(name) {
        if (!this.pattern.test(name)) throw new RangeError('not a word');
        this._name = name;
      }
    }
    expect(Morph.merge(new Tag(), { name: 'b' }).name).toBe('b');
    expect(() => Morph.merge(new Tag(), { name: '!' })).toThrow(RangeError);
  });

  it('shows a check what it wrote into a URL, and leaves the real one alone', () => {
    class Link {
      url = new URL('https://example.com/');
      @Field('string') get hash() {
        return this.url.hash;
      }
      set hash(hash) {
        this.url.hash = hash;
      }
      @Check() allowed() {
        return !this.url.href.endsWith('#bad');
      }
    }
    const link = new Link();
    expect(Morph.tryUpdate(link, { hash: 'bad' }).ok).toBe(false);
    expect(link.url.href).toBe('https://example.com/');
  });
});

it("reads only what a child's setter asks of its parent's list", () => {
  let reads = 0;
  class Line {
    order!: Order;
    share = 0;
    _count = 1;
    @Field('integer') id!: number;
    @Field('integer') get count() {
      return this._count;
    }
    set count(count) {
      this._count = count;
      this.share = count / (this.order?.all.length ?? 1);
    }
    @Check() positive() {
      return this.share > 0;
    }
  }
  class Order {
    all: Line[] = [];
    @HasMany(() => Line) lines!: Line[];
  }
  const ids = Array.from({ length: 100 }, (_, id) => id);
  const order = Morph.cast(Order, { lines: ids.map((id) => ({ id, count: 1 })) });
  for (const line of order.lines) line.order = order;
  order.all = new Proxy([...order.lines], { get: (list, key) => (reads++, list[key]) });
  Morph.update(order, { lines: ids.map((id) => ({ id, count: 2 })) });
  expect(order.lines[0].share).toBe(0.02);
  expect(reads).toBeLessThan(100 * 20);
});

it('judges a field that the setter of another writes', () => {
  class Post {
    @Field('string', { maxLength: 3, readOnly: true }) slug = 'a';
    _title = 'a';
    @Field('string') get title() {
      return this._title;
    }
    set title(title) {
      this._title = title;
      this.slug = title;
    }
  }
  expect(codes(Morph.tryUpdate(new Post(), { title: 'too long' }))).toEqual(['slug too_big']);
  expect(Morph.update(new Post(), { title: 'ok' }).slug).toBe('ok');
});

it("gives `construct` copies of the original's lists", () => {
  @Schema({ construct: ({ direction, items }) => new Sorted(direction, items) })
  class Sorted {
    @Field('integer') direction: number;
    @ListOf('integer') items: number[];
    constructor(direction, items) {
      this.direction = direction;
      this.items = items.sort((left, right) => (left - right) * direction);
    }
  }
  const sorted = new Sorted(1, [1, 2, 3]);
  expect(Morph.merge(sorted, { direction: -1 }).items).toEqual([3, 2, 1]);
  expect(sorted.items).toEqual([1, 2, 3]);
});

describe('an undeclared holder', () => {
  class Line {
    @Field('integer') id = 1;
    @Field('integer') count = 1;
  }
  class Order {
    @HasMany(() => Line) lines = [new Line()];
    byId = new Map(this.lines.map((line) => [line.id, line]));
    cache: { total?: number } = {};
    get total() {
      return (this.cache.total ??= this.byId.get(1)!.count);
    }
    @Check() small() {
      return this.total < 9;
    }
  }

  it('leads a check to the change, and keeps nothing of a refused one', () => {
    const order = new Order();
    expect(Morph.tryUpdate(order, { lines: [{ id: 1, count: 50 }] }).ok).toBe(false);
    expect(order.total).toBe(1);
  });
});

it('puts back a value that its setter changes, when a later setter throws', () => {
  class User {
    _hash = 'hx';
    @Field('string') get password() {
      return this._hash;
    }
    set password(password) {
      this._hash = `h${password}`;
    }
    @Field('string') get name() {
      return 'a';
    }
    set name(_) {
      throw new Error('no');
    }
  }
  const user = new User();
  expect(() => Morph.update(user, { password: 'y', name: 'b' })).toThrow('no');
  expect(user.password).toBe('hx');
});

it('runs the rule of a computed field although the constructor needs arguments', () => {
  class Box {
    readonly #label: string;
    @Field('integer') size = 1;
    constructor(options) {
      this.#label = options.label;
    }
    label() {
      return this.#label;
    }
    @Field('integer', { max: 9 }) get double() {
      return this.size * 2;
    }
  }
  expect(Morph.update(new Box({}), { size: 2 }).double).toBe(4);
  expect(codes(Morph.tryUpdate(new Box({}), { size: 5 }))).toEqual(['double too_big']);
});

describe('flags, versions and keys', () => {
  class Line {
    @Field('integer') id?: number;
    @Field('integer', { lock: 'check' }) version?: number;
  }
  class Order {
    @HasMany(() => Line, { removeWhen: '_delete' }) lines!: Line[];
    @HasOne(() => Line, { link: (ids: number[]) => ids.map((id) => Morph.cast(Line, { id })) }) first?: Line;
  }

  it("keeps a patch's flag in its dump", () => {
    const lines = [{ id: 1, _delete: true }, { _delete: true }, { id: 2 }];
    expect(Morph.dump(Morph.cast(PartialType(Order), { lines }))).toEqual({ lines });
  });

  it('does not remove a child by a stale version', () => {
    const order = Morph.cast(Order, { lines: [{ id: 1, version: 2 }] });
    const removal = (version) => Morph.tryUpdate(order, { lines: [{ id: 1, version, _delete: true }] });
    expect(codes(removal(1))).toEqual(['lines.0.version stale']);
    expect(removal(2).value?.lines).toEqual([]);
  });

  it('takes a version as its format wrote it', () => {
    class Page {
      @Field('datetime', { lock: 'check', format: 'YYYY-MM-DD HH:mm:ss' }) savedAt = new Date(1700000000123);
    }
    expect(Morph.tryUpdate(new Page(), Morph.dump(new Page())).ok).toBe(true);
    expect(codes(Morph.tryUpdate(new Page(), { savedAt: '2023-11-14 22:13:19' }))).toEqual(['savedAt stale']);
  });

  it('lets `put` name a row by its key', () => {
    expect(Morph.changeset(new Order(), {}).put('first', 5).apply().first?.id).toBe(5);
  });
});

it('merges an instance that tracks its changes with a proxy, and leaves its record alone', () => {
  class Tracked {
    dirty = new Set<unknown>();
    @Field('string') name = 'a';
    constructor() {
      return new Proxy(this, {
        set: (self, key, value) => !!self.dirty.add(key) && Reflect.set(self, key, value),
      });
    }
  }
  const tracked = new Tracked();
  expect(Morph.merge(tracked, { name: 'b' }).name).toBe('b');
  expect([...tracked.dirty]).toEqual([]);
});
