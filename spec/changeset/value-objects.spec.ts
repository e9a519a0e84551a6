// A field's value may be an object that a setter can change, and that is an existing object like any other.
import Big from 'big.js';
import { Check, defineType, Field, HasMany, Morph } from 'class-morph';
import Decimal from 'decimal.js';
import { mistakeOf } from '../support/issues';

class Money {
  amount = 0;
  become(amount: number) {
    this.amount = amount;
  }
}

class PrivateMoney {
  #amount = 0;
  get amount() {
    return this.#amount;
  }
  set amount(amount) {
    this.#amount = amount;
  }
  become(amount: number) {
    this.#amount = amount;
  }
}

class FixedMoney {
  readonly #amount: Decimal;
  constructor(amount: Decimal.Value) {
    this.#amount = new Decimal(amount);
  }
  plus(other: FixedMoney) {
    return new FixedMoney(this.#amount.plus(other.#amount));
  }
  toString() {
    return this.#amount.toString();
  }
}

const typeFor = (make: (raw: any) => any) =>
  defineType({ name: 'value', cast: (raw) => (typeof raw === 'object' ? raw : make(raw)), dump: String });

const CHANGES: [string, () => any, (value: any) => number, (value: any, amount: number) => unknown][] = [
  ['a URL', () => new URL('http://a:1'), (url) => Number(url.port), (url, port) => (url.port = port)],
  ['bytes', () => new Uint8Array(1), (bytes) => bytes[0], (bytes, byte) => bytes.fill(byte)],
  ['a property', () => new Money(), (money) => money.amount, (money, amount) => (money.amount = amount)],
  ['a method', () => new Money(), (money) => money.amount, (money, amount) => money.become(amount)],
  [
    'a private setter',
    () => new PrivateMoney(),
    (money) => money.amount,
    (money, amount) => (money.amount = amount),
  ],
  [
    'a private method',
    () => new PrivateMoney(),
    (money) => money.amount,
    (money, amount) => money.become(amount),
  ],
];

describe.each(CHANGES)(
  'a setter that changes the value of another field, through %s,',
  (_, make, read, write) => {
    class Holder {
      @Field(typeFor(make)) value = make();
      @Field('integer') get amount() {
        return read(this.value);
      }
      set amount(amount) {
        write(this.value, amount);
      }
      @Check() isLucky() {
        return this.amount !== 13;
      }
    }

    it('does so only when the update assigns', () => {
      const holder = new Holder();
      const before = holder.amount;
      expect(Morph.tryUpdate(holder, { amount: 13 }).ok).toBe(false);
      expect(Morph.changeset(holder, { amount: 12 }).valid).toBe(true);
      expect(holder.amount).toBe(before);
      expect(Morph.update(holder, { amount: 12 }).amount).toBe(12);
    });

    it('cannot be merged, since the copy shares that value', () => {
      const holder = new Holder();
      const before = holder.amount;
      expect(mistakeOf(() => Morph.merge(holder, { amount: 12 }))).toContain('no faithful copy');
      expect(holder.amount).toBe(before);
    });
  },
);

describe.each<[string, (raw: any) => any]>([
  ['Decimal', (raw) => new Decimal(raw)],
  ['Big', (raw) => new Big(raw)],
  ['private value', (raw) => new FixedMoney(raw)],
])('a setter that computes with a %s', (_, make) => {
  class Part {
    @Field('integer') id?: number;
    owner?: object;
  }
  class Kit {
    #price = make(1);
    #parts: Part[] = [];
    @Field(typeFor(make)) shipping = make(2);
    total = '3';
    @Field(typeFor(make)) get price() {
      return this.#price;
    }
    set price(price) {
      this.#price = price;
      this.total = String(make(0).plus(price).plus(this.shipping));
    }
    @HasMany(() => Part) get parts() {
      return this.#parts;
    }
    set parts(parts) {
      this.#parts = parts;
      for (const part of parts) part.owner = this;
    }
    @Check() isCheap() {
      return Number(this.total) < 10;
    }
  }

  it('shows its result to a check', () => {
    expect([7, 8].map((price) => Morph.tryUpdate(new Kit(), { price }).ok)).toEqual([true, false]);
  });

  it('is merged beside one that gives children their parent', () => {
    const kit = Morph.cast(Kit, { price: 4, parts: [{ id: 1 }] });
    const [same, dearer] = [Morph.merge(kit, { parts: [{ id: 1 }, {}] }), Morph.merge(kit, { price: 5 })];
    expect([same.price === kit.price, same.total, dearer.total, kit.total]).toEqual([true, '6', '7', '6']);
    expect(kit.parts[0].owner).toBe(kit);
  });
});

it('a setter may tidy the new value that it is given', () => {
  class Link {
    #url = new URL('http://a/');
    @Field(typeFor((raw) => new URL(raw))) get url() {
      return this.#url;
    }
    set url(url) {
      url.hash = '';
      this.#url = url;
    }
  }
  for (const verb of [Morph.update, Morph.merge])
    expect(verb(new Link(), { url: 'http://b/#c' }).url.href).toBe('http://b/');
});
