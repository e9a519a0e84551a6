// What a setter does to children is not in the input, and must still leave the instance valid.
import { Check, Enforce, Field, HasMany, HasOne, ListOf, Morph } from 'class-morph';
import { makeAutoObservable } from 'mobx';
import { brief, mistakeOf } from '../support/issues';

class Line {
  @Field('integer') id?: number;
  @Field('integer', { min: 0 }) discount = 0;
  @Field('integer') price = 10;
  @Field('integer', { min: 0 }) get net() {
    return this.price - this.discount;
  }
  @Check({ path: 'discount' }) isNotThirteen() {
    return this.discount !== 3 || 'is unlucky';
  }
}
const line = (values: object) => Object.assign(new Line(), values);

class Order {
  @HasMany(() => Line, { maxItems: 3, minItems: 1 }) lines = [line({ id: 1 }), line({ id: 2, price: 5 })];
  private held = 0;

  @Field('integer') get discount() {
    return this.held;
  }
  set discount(value) {
    this.held = value;
    for (const each of this.lines) each.discount = value;
  }

  @Field('integer') get size() {
    return this.lines.length;
  }
  set size(value) {
    this.lines = Array.from({ length: value }, (_, index) => this.lines[index] ?? line({ discount: -index }));
  }
}

class PrivateOrder {
  @HasOne(() => Line) line = line({});
  #discount = 0;

  @Field('integer') get discount() {
    return this.#discount;
  }
  set discount(value) {
    this.line.discount = this.#discount = value;
  }
}

describe('a setter', () => {
  it.each([
    [{ discount: 6 }, ['lines.1.net: too_small']],
    [{ discount: -1 }, ['lines.0.discount: too_small', 'lines.1.discount: too_small']],
    [{ discount: 3 }, ['lines.0.discount: invalid', 'lines.1.discount: invalid']],
    [{ size: 3 }, ['lines.2.discount: too_small']],
    [{ size: 0 }, ['lines: too_small']],
    [{ discount: 2, lines: [{ id: 1, price: 1 }] }, ['lines.0.net: too_small']],
  ])('that would leave a child invalid refuses %j, and changes nothing', (data, issues) => {
    const order = new Order();
    expect(brief(Morph.tryUpdate(order, data))).toEqual(issues);
    expect(brief(Morph.changeset(order, data).issues)).toEqual(issues);
    expect(order).toEqual(new Order());
  });

  it('that leaves the children valid does its work', () => {
    const order = Morph.update(new Order(), { discount: 4, size: 1 });
    expect(order.lines).toEqual([line({ id: 1, discount: 4 })]);
    expect(Morph.validate(order)).toEqual([]);
  });

  it('is not blamed for a child that was invalid before', () => {
    const order = new Order();
    order.lines[0].price = -5;
    expect(Morph.tryUpdate(order, { discount: 1 }).ok).toBe(true);
  });

  it('is judged in a class with private state too', () => {
    const order = new PrivateOrder();
    expect(brief(Morph.tryUpdate(order, { discount: 11 }))).toEqual(['line.net: too_small']);
    expect(Morph.update(order, { discount: 10 }).line.net).toBe(0);
  });
});

/** An order whose field `value` does this to each of its lines. */
function orderThat(act: (line: any, value: number) => unknown, Kind: any = Line): any {
  class Acting {
    @HasMany(() => Kind) lines = [Object.assign(new Kind(), { id: 1 })];
    private held = 0;

    @Field('integer') get value() {
      return this.held;
    }
    set value(value) {
      this.held = value;
      for (const each of this.lines) this.act(each, value);
    }
    declare act: typeof act;
  }
  Acting.prototype.act = act;
  return new Acting();
}

describe('what a setter does to a child', () => {
  class Clamping {
    @Field('integer') id?: number;
    private held = 0;
    @Field('integer', { min: 0 }) get discount() {
      return this.held;
    }
    set discount(value) {
      this.held = Math.max(0, value);
    }
  }
  class Private {
    @Field('integer') id?: number;
    #discount = 0;
    @Field('integer', { min: 0 }) get discount() {
      return this.#discount;
    }
    set discount(value) {
      this.#discount = value;
    }
    raise(by: number) {
      this.#discount += by;
    }
    @Check() isSmall() {
      return this.#discount < 10;
    }
  }
  class Holding {
    @Field('integer') id?: number;
    @ListOf('integer', { maxItems: 1 }) marks = [0];
    @Field('datetime', { min: new Date(0) }) at = new Date(0);
    @Enforce() @HasOne(() => Line) part?: Line = new Line();
    limits = { most: () => 5 };
    @Field('integer') size = 0;
    @Check() fits() {
      return this.size <= this.limits.most();
    }
  }

  it.each<[string, any, (line: any, value: number) => unknown, number, string[]]>([
    ['passes its setter', Clamping, (each, value) => (each.discount = value), -3, []],
    [
      'reaches its private state',
      Private,
      (each, value) => (each.discount = value),
      -3,
      ['lines.0.discount: too_small'],
    ],
    ['may go through its method', Private, (each, value) => each.raise(value), 30, ['lines.0: invalid']],
    ['is allowed there too', Private, (each, value) => each.raise(value), 3, []],
    ['may lengthen a list', Holding, (each, value) => each.marks.push(value), 1, ['lines.0.marks: too_big']],
    ['may move a date', Holding, (each, value) => each.at.setTime(value), -1, ['lines.0.at: too_small']],
    ['may clear a relation', Holding, (each) => (each.part = undefined), 1, ['lines.0.part: required']],
    [
      'is seen by a check that calls a function',
      Holding,
      (each, value) => (each.size = value),
      6,
      ['lines.0: invalid'],
    ],
  ])('%s', async (_, Kind, act, value, issues) => {
    const [order, other] = [orderThat(act, Kind), orderThat(act, Kind)];
    const before = Morph.dump(order);
    expect(brief(Morph.changeset(order, { value }).issues)).toEqual(issues);
    expect(Morph.dump(order)).toEqual(before);
    expect(brief(await Morph.tryUpdateAsync(other, { value }))).toEqual(issues);
    expect(Morph.validate(other)).toEqual([]);
  });

  it('is not judged by what it computes from a listener, which is called only for the real change', () => {
    class Enforced {
      @Field('integer') id?: number;
      @Enforce() @Field('integer') discount = 0;
    }
    class Rated {
      @HasMany(() => Enforced) lines = [new Enforced()];
      rate = jest.fn((value: number) => value * 2);
      @Field('integer') set value(value: number) {
        for (const each of this.lines) each.discount = this.rate(value);
      }
    }
    const order = new Rated();
    expect(Morph.update(order, { value: 2 }).lines[0].discount).toBe(4);
    expect(order.rate).toHaveBeenCalledTimes(1);
  });

  it('is seen by the rules of the parent', () => {
    class Even extends Order {
      @Check() isEven() {
        return this.lines.every(({ discount }) => discount === this.discount);
      }
    }
    expect(Morph.tryUpdate(new Even(), { discount: 2 }).ok).toBe(true);
  });

  it('does not blame an invalid child for moving up in its list', () => {
    const order = new Order();
    order.lines[1].price = -5;
    expect(Morph.tryUpdate(order, { lines: [{ id: 2 }], discount: 1 }).ok).toBe(true);
  });
});

it('a check sees that a setter has cleared a field, though the setter also calls a listener', () => {
  class Ticket {
    @Field('string') reason?: string = 'done';
    onChange = { notify: () => undefined };
    private isClosed = true;
    @Field('boolean') get closed() {
      return this.isClosed;
    }
    set closed(closed) {
      this.isClosed = closed;
      if (!closed) this.reason = undefined;
      this.onChange.notify();
    }
    @Check() hasReasonOnlyIfClosed() {
      return this.closed || this.reason === undefined;
    }
  }
  expect(Morph.tryUpdate(new Ticket(), { closed: false }).ok).toBe(true);
});

describe('a setter that only assigns', () => {
  it('is judged by the rules of the field that it assigns', () => {
    class Price {
      @Field('integer', { max: 1000 }) cents = 0;
      @Field('integer') get euros() {
        return Math.floor(this.cents / 100);
      }
      set euros(euros) {
        this.cents = euros * 100;
      }
    }
    expect(brief(Morph.tryUpdate(new Price(), { euros: 11 }))).toEqual(['cents: too_big']);
    expect(Morph.update(new Price(), { euros: 10 }).cents).toBe(1000);
  });
});

describe('a field that a setter writes', () => {
  class Post {
    private heading = '';
    @Field('string') get title() {
      return this.heading;
    }
    set title(title) {
      this.heading = title;
      this.slug = title.toLowerCase();
    }
    @Field('string', { pattern: /^[a-z]+$/ }) slug = 'old';
  }

  it('is judged although the input repeats its old value', () => {
    expect(brief(Morph.tryUpdate(new Post(), { title: 'A b', slug: 'old' }))).toEqual(['slug: pattern']);
    expect(Morph.update(new Post(), { title: 'A b', slug: 'new' }).slug).toBe('new');
  });

  it('is judged where MobX has wrapped the setter', () => {
    class Span {
      @Field('integer') from = 1;
      @Field('integer', { max: 20 }) to = 5;
      discounted = 0;
      constructor() {
        makeAutoObservable(this);
      }
      @Field('integer') get length() {
        return this.to - this.from;
      }
      set length(length) {
        this.to = this.from + length;
      }
      @Field('integer') get discount() {
        return this.discounted;
      }
      set discount(discount) {
        this.discounted = discount;
      }
      @Check() isOrdered() {
        return this.from + this.discounted < this.to;
      }
    }
    const bodies = [{ length: 30 }, { length: -3 }, { discount: 9 }, { from: 10, length: 3 }];
    expect(bodies.map((body) => Morph.changeset(new Span(), body).valid)).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  it.each([false, true])(
    'is judged behind a private reference to the parent (private parent: %p)',
    (isPrivate) => {
      class Item {
        #cart?: Cart;
        #count = 1;
        @Field('integer') id?: number;
        attach(cart: Cart) {
          this.#cart = cart;
        }
        @Field('integer') get count() {
          return this.#count;
        }
        set count(count) {
          this.#count = count;
          this.#cart?.addUp();
        }
      }
      class Cart {
        private held: Item[] = [];
        @Field('integer', { readOnly: true, max: 10 }) total = 0;
        addUp() {
          this.total = this.held.reduce((sum, { count }) => sum + count, 0);
        }
        @HasMany(() => Item) get items() {
          return this.held;
        }
        set items(items) {
          this.held = items;
          for (const item of items) item.attach(this);
          this.addUp();
        }
      }
      class PrivateCart extends Cart {
        #name = '';
        get name() {
          return this.#name;
        }
      }
      const cart = Morph.cast(isPrivate ? PrivateCart : Cart, { items: [{ id: 1 }, { id: 2 }] });
      const withCount = (count: number) => ({ items: [{ id: 1 }, { id: 2, count }] });
      expect([brief(Morph.tryUpdate(cart, withCount(10))), cart.total]).toEqual([['total: too_big'], 2]);
      expect(Morph.update(cart, withCount(9)).total).toBe(10);
    },
  );
});

describe('merge', () => {
  class Step {
    @Field('integer') id?: number;
    @Field('integer', { readOnly: true }) position = 0;
    @Field('integer') minutes = 1;
  }
  class Recipe {
    private held: Step[] = [];
    @Field('integer', { readOnly: true, max: 10 }) minutes = 0;
    @HasMany(() => Step) get steps() {
      return this.held;
    }
    set steps(steps) {
      this.held = steps;
      steps.forEach((step, position) => (step.position = position));
      this.minutes = steps.reduce((sum, { minutes }) => sum + minutes, 0);
    }
  }
  const recipe = Morph.cast(Recipe, { steps: [{ id: 1 }, { id: 2 }] });

  it('throws where a setter would change a field of a shared child', () => {
    expect(mistakeOf(() => Morph.merge(recipe, { steps: [{ id: 2 }, { id: 1 }] }))).toContain(
      'Step.position',
    );
    expect(Morph.merge(recipe, { steps: [{ id: 1 }, { id: 2 }, {}] }).steps[2].position).toBe(2);
  });

  it("judges what the list's setter makes of a copied child", () => {
    const taking = (minutes: number) => ({ steps: [{ id: 1 }, { id: 2, minutes }] });
    expect(brief(Morph.tryMerge(recipe, taking(10)))).toEqual(['minutes: too_big']);
    expect(Morph.merge(recipe, taking(9)).minutes).toBe(10);
  });
});

describe('private state that no setter leads to', () => {
  class Account {
    #balance = 0;
    @Field('integer') reserved = 0;
    @Field('integer') get balance() {
      return this.#balance;
    }
    @Field('integer', { min: 0 }) get available() {
      return this.#balance - this.reserved;
    }
    deposit(amount: number) {
      this.#balance += amount;
      return this;
    }
  }
  class User {
    #hash = '';
    @Field('string') name = '';
    @Field('string', { writeOnly: true }) set password(password: string) {
      this.#hash = `#${password}`;
    }
    knows(password: string) {
      return this.#hash === `#${password}`;
    }
  }

  it('is not taken for its initial value to refuse an update', () => {
    expect(Morph.update(new Account().deposit(100), { reserved: 50 }).available).toBe(50);
    expect(brief(Morph.tryUpdate(new Account(), { reserved: 50 }))).toEqual(['available: too_small']);
  });

  it('is not lost by merge', () => {
    expect(mistakeOf(() => Morph.merge(new Account().deposit(100), {}))).toContain('Account.balance');
    expect(Morph.merge(new Account(), {}).balance).toBe(0);
    const user = Morph.cast(User, { password: 'a' });
    expect(mistakeOf(() => Morph.merge(user, { name: 'Ada' }))).toContain('User.password');
    expect(Morph.merge(user, { password: 'b' }).knows('b')).toBe(true);
  });
});

it('a list that a setter has filled in place is put back when a later setter throws', () => {
  class Photo {
    events: string[] = [];
    private readonly held = ['a', 'b'];
    @ListOf('string') get tags() {
      return this.held;
    }
    set tags(tags) {
      this.held.splice(0, this.held.length, ...tags);
      this.events.push('tagged');
    }
    @Field('integer') set stars(stars: number) {
      throw new RangeError(`${stars} stars`);
    }
  }
  const photo = new Photo();
  expect(() => Morph.update(photo, { tags: ['c'], stars: 9 })).toThrow('9 stars');
  expect([photo.tags, photo.events]).toEqual([['a', 'b'], []]);
});

describe('a rule sees the change', () => {
  it('through helper objects that hold its instance', () => {
    class Totals {
      constructor(readonly parts: { basket: Basket }) {}
      sum() {
        return this.parts.basket.count * 2;
      }
    }
    class Basket {
      @Field('integer') count = 1;
      totals = new Totals({ basket: this });
      @Check({ path: 'count' }) isSmall() {
        return this.totals.sum() < 10 || 'is too much';
      }
    }
    const basket = new Basket();
    expect(brief(Morph.tryUpdate(basket, { count: 5 }))).toEqual(['count: invalid']);
    expect(Morph.update(basket, { count: 4 }).totals.parts.basket).toBe(basket);
  });

  it('in a child that two relations share', () => {
    class Cart {
      @HasMany(() => Line) lines = [line({ id: 1 })];
      @HasOne(() => Line, { validate: ({ price }) => price > 5 || 'is too cheap' }) best = this.lines[0];
    }
    class CheckedCart extends Cart {
      @Check() passes() {
        return true;
      }
    }
    for (const cart of [new Cart(), new CheckedCart()]) {
      expect(brief(Morph.tryUpdate(cart, { lines: [{ id: 1, price: 2 }] }))).toEqual(['best: invalid']);
      expect(Morph.update(cart, { lines: [{ id: 1, price: 6 }] }).best.price).toBe(6);
    }
  });
});

describe('a check that calls what the sandbox of a setter blocks', () => {
  class Spreading extends Order {
    offers = () => [1, 2];
    @Check() isOffered() {
      return this.discount === 0 || [...this.offers()].includes(this.discount) || 'is not offered';
    }
  }
  class Asking extends Order {
    rules = { allow: (discount: number) => discount <= 2 };
    @Check() isAllowed() {
      return this.discount === 0 || this.rules.allow(this.discount) || 'is not allowed';
    }
  }
  class Listing extends Order {
    rules = { offers: () => [1, 2] };
    @Check() isListed() {
      return this.discount === 0 || [...this.rules.offers()].includes(this.discount) || 'is not listed';
    }
  }

  it.each([Spreading, Asking, Listing])('is judged by its real answer in %p', (Kind) => {
    expect(Morph.update(new Kind(), { discount: 2 }).lines[0].discount).toBe(2);
    expect(Morph.tryUpdate(new Kind(), { discount: 4 }).ok).toBe(false);
  });
});
