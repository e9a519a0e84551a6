// If `validate` finds nothing before an update, it finds nothing after it.
import { Check, Field, HasMany, HasOne, Morph, PartialType, type Relation } from 'class-morph';
import { IsEmail, IsNotEmpty, Validate, ValidateBy, ValidateIf, ValidatorConstraint } from 'class-validator';
import { holder } from '../support/fields';
import { brief } from '../support/issues';

describe('a class-validator rule on a field that is not sent', () => {
  const isFree = jest.fn();
  @ValidatorConstraint()
  class IsFree {
    validate(value: string) {
      return isFree(value);
    }
  }
  const AtLeast = (other: string) =>
    ValidateBy({
      name: 'atLeast',
      validator: { validate: (value, details) => value >= details!.object[other] },
    });

  class Customer {
    @Field('boolean') firm?: boolean;
    @Field('string') @ValidateIf(({ firm }) => firm) @IsNotEmpty() vat?: string;
    @Field('string') @ValidateIf(({ firm }) => firm) @IsEmail() contact?: string;
    @Field('string') @Validate(IsFree) name?: string;
    @Field('integer') low?: number;
    @Field('integer') @AtLeast('low') high?: number;
  }
  const customer = (values: object = {}) => Object.assign(new Customer(), values);

  it('runs again if it reads a field that changes', () => {
    expect(brief(Morph.tryUpdate(customer(), { firm: true }))).toEqual(['vat: required']);
    expect(brief(Morph.tryUpdate(customer(), Morph.cast(PartialType(Customer), { firm: true })))).toEqual([
      'vat: required',
    ]);
    expect(brief(Morph.tryUpdate(customer({ vat: 'x', contact: 'none' }), { firm: true }))).toEqual([
      'contact: isEmail',
    ]);
    expect(brief(Morph.tryUpdate(customer({ low: 1, high: 2 }), { low: 3, name: 5 }))).toEqual([
      'name: invalid_type',
      'high: atLeast',
    ]);
    expect(brief(Morph.changeset(customer(), { vat: 'x' }).put('firm', true).drop('vat').issues)).toEqual([
      'vat: required',
    ]);
    expect(brief(Morph.tryUpdate(customer(), { firm: true }, { only: ['firm'] }))).toEqual(['vat: required']);
    expect(brief(Morph.tryUpdate({}, { firm: true }, { schema: Customer }))).toEqual(['vat: required']);
  });

  it('does not refuse an update for what was wrong before, nor run if it sees only its value', () => {
    const old = customer({ firm: true, name: 'taken', low: 5, high: 1 });
    expect(Morph.tryUpdate(old, { contact: 'a@example.com' }).ok).toBe(true);
    expect(isFree).not.toHaveBeenCalled();
  });

  it('is awaited by an Async verb, and does not stop a sync one', async () => {
    class Span {
      @Field('integer') low = 1;
      @Field('integer')
      @ValidateBy({
        name: 'above',
        validator: { validate: async (value, details) => value > details!.object['low'] },
      })
      high = 2;
    }
    expect(brief(await Morph.tryUpdateAsync(new Span(), { low: 5 }))).toEqual(['high: above']);
    expect(Morph.update(new Span(), { low: 0 }).low).toBe(0);
    const changeset = Morph.changeset(new Span(), { low: 5 });
    expect([changeset.valid, (await changeset.tryApplyAsync()).ok]).toEqual([true, false]);
  });
});

describe('an update is refused if it would break', () => {
  it('the rules of a computed field', () => {
    class Box {
      @Field('integer') side = 2;
      @Field('integer', { max: 100 }) get volume() {
        return this.side ** 3;
      }
    }
    expect([4, 5].map((side) => brief(Morph.tryUpdate(new Box(), { side })))).toEqual([
      [],
      ['volume: too_big'],
    ]);
  });

  it('a rule on what a setter makes of the value', () => {
    class Tag {
      private _name = 'abc';
      @Field('string', { minLength: 3 }) get name() {
        return this._name;
      }
      set name(value) {
        this._name = value.trim();
      }
    }
    expect([' abcd ', ' a '].map((name) => brief(Morph.tryUpdate(new Tag(), { name })))).toEqual([
      [],
      ['name: too_small'],
    ]);
  });

  it("the rules of a child's own class", () => {
    class Animal {
      @Field('integer') legs = 2;
      @Field('integer') wings = 2;
    }
    class Bird extends Animal {
      @Field('integer', { max: 2 }) override legs = 2;
      @Check() flies() {
        return this.wings === 2;
      }
    }
    const cage = Object.assign(new (holder(HasOne(() => Animal)))(), { value: new Bird() });
    expect(
      [{ legs: 4 }, { wings: 1 }, { legs: 1 }].map((value) => brief(Morph.tryUpdate(cage, { value }))),
    ).toEqual([['value.legs: too_big'], ['value: invalid'], []]);
  });

  class Product {
    @Field('integer') id?: number;
    @Field('integer') price = 1;
  }

  class Line {
    @Field('integer') id?: number;
    @Field('integer') count = 1;
    @HasOne(() => Product) product?: Product;
    /** No field, as a reference back to a parent often is. */
    order!: Order;

    @Check({ path: 'count' }) withinLimit() {
      calls.push(`line ${this.id}`);
      return (
        !this.order ||
        (this.count <= this.order.limit && this.order.lines.reduce((sum, { count }) => sum + count, 0) < 10)
      );
    }
  }

  class Order {
    @Field('integer') limit = 5;
    @Field('string') note?: string;
    @HasOne(() => Product) featured?: Product;
    @HasMany(() => Line, { from: 'items', onMissing: 'keep' }) lines!: Line[];

    @Check() affordable() {
      calls.push('order');
      return this.lines.every(({ product }) => (product?.price ?? 0) < 50);
    }
  }

  let calls: string[] = [];
  function anOrder() {
    const order = Morph.cast(Order, {
      items: [
        { id: 1, count: 4 },
        { id: 2, count: 4 },
      ],
    });
    for (const line of order.lines) line.order = order;
    calls = [];
    return order;
  }

  it('the check of a child that reads its parent, whether or not the input names the child', () => {
    const expected = ['items.0.count: invalid', 'items.1.count: invalid'];
    expect(brief(Morph.tryUpdate(anOrder(), { limit: 3 }))).toEqual(expected);
    expect(brief(Morph.tryUpdate(anOrder(), { limit: 3, items: [{ id: 1 }, { id: 2, count: 4 }] }))).toEqual(
      expected,
    );
    expect(Morph.tryUpdate(anOrder(), { limit: 6, items: [{ id: 1, count: 5 }] }).ok).toBe(true);
    expect(calls).toEqual(['line 1', 'order', 'line 2']);
  });

  it('the check of a child that sees itself through its parent', () => {
    const order = Object.assign(anOrder(), { limit: 9 });
    expect([6, 5].map((count) => brief(Morph.tryUpdate(order.lines[0], { count })))).toEqual([
      ['count: invalid'],
      [],
    ]);
  });

  it('a check that reaches a changed object by another way', () => {
    const order = anOrder();
    order.featured = order.lines[0].product = Morph.cast(Product, { id: 1 });
    expect([50, 49].map((price) => brief(Morph.tryUpdate(order, { featured: { price } })))).toEqual([
      [': invalid'],
      [],
    ]);
  });

  it('the check of a parent that its child declares', () => {
    class Slot {
      @Field('integer') size = 1;
      @HasOne(() => Rack, { readOnly: true }) rack!: Relation<Rack>;
    }
    class Rack {
      @HasMany(() => Slot) slots!: Slot[];
      @Check() fits() {
        return this.slots.reduce((sum, { size }) => sum + size, 0) <= 3;
      }
    }
    const rack = Morph.cast(Rack, { slots: [{}, {}] });
    for (const slot of rack.slots) slot.rack = rack;
    expect([3, 2].map((size) => brief(Morph.tryUpdate(rack.slots[0], { size })))).toEqual([
      ['rack: invalid'],
      [],
    ]);
  });

  it('but not for a bystander that was invalid before, or by the identity of its neighbours', () => {
    const order = Object.assign(anOrder(), { limit: 1 });
    expect(Morph.tryUpdate(order, { note: 'x' }).ok).toBe(true);

    class Author {
      @HasMany(() => Post) posts!: Relation<Post>[];
    }
    class Post {
      @Field('string') title?: string;
      @HasOne(() => Author, { readOnly: true }) author!: Author;
      @Check() isOwn(user: Author) {
        return this.author === user;
      }
    }
    const [author, post] = [new Author(), new Post()];
    [author.posts, post.author] = [[post], author];
    expect(Morph.tryUpdate(post, { title: 'x' }, { context: author }).ok).toBe(true);
  });
});
