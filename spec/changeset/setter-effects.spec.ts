// What a setter does to children is not in the input, and must still leave the instance valid.
import { Check, Field, HasMany, HasOne, Morph } from 'class-morph';
import { brief } from '../support/issues';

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
