// Where no preview can show the result, the update is judged again on the real objects, and taken back if need be.
import { Check, Enforce, Field, HasMany, HasOne, Morph } from 'class-morph';
import { ValidateIf, IsNotEmpty } from 'class-validator';
import { EventEmitter } from 'node:events';
import { brief, mistakeOf } from '../support/issues';

const bus = new EventEmitter();

class Page {
  @Field('string', { minLength: 2 }) slug = 'ab';
  private held = 'ab';
  @Field('string') get title() {
    return this.held;
  }
  set title(title) {
    this.slug = this.held = title;
    bus.emit('change', title);
  }
}

class Account {
  #limit = 1000;
  @Field('integer') debt = 0;
  restrict(limit: number) {
    this.#limit = limit;
    return this;
  }
  @Check({ path: 'debt' }) isWithinLimit() {
    return this.debt <= this.#limit;
  }
}

class Meter {
  #factor = 1;
  @Field('integer') reading = 1;
  calibrate(factor: number) {
    this.#factor = factor;
    return this;
  }
  @Field('integer', { max: 100 }) get value() {
    return this.reading * this.#factor;
  }
}

class Line {
  order?: Order;
  @Field('integer') id = 1;
  @Field('integer', { min: 0 }) price = 10;
  @Check() isAffordable() {
    return this.price <= this.order!.budget;
  }
}

class Rates {
  log = console;
  async sync() {}
  lookUp = (code: string) => (bus.emit('asked'), { factor: code === 'bad' ? -1 : code === 'high' ? 99 : 2 });
}

class Order {
  rates = new Rates();
  budget = 100;
  private held = 'usd';
  @HasMany(() => Line) lines = [Object.assign(new Line(), { order: this as Order })];
  @Field('string') get currency() {
    return this.held;
  }
  set currency(code) {
    this.held = code;
    if (code === 'usd') return;
    const { factor } = this.rates.lookUp(code);
    for (const line of this.lines) line.price *= factor;
    if (code === 'fee') this.lines.push(Object.assign(new Line(), { order: this, price: -5 }));
  }
}

class Firm {
  private held = false;
  @Field('boolean') get isFirm() {
    return this.held;
  }
  set isFirm(isFirm) {
    this.held = isFirm;
    this.tell();
  }
  tell() {
    bus.emit('change');
  }
  @ValidateIf((firm) => firm.isFirm) @IsNotEmpty() @Field('string') vat?: string;
}

const state = (instance: object) => JSON.stringify(Morph.dump(instance));

describe.each<[string, () => object, object, string, object]>([
  ['a setter with an event', () => new Page(), { title: 'x' }, 'slug: too_small', { title: 'xy' }],
  ['a check of private state', () => new Account().restrict(5), { debt: 6 }, 'debt: invalid', { debt: 5 }],
  [
    'a getter of private state',
    () => new Meter().calibrate(50),
    { reading: 3 },
    'value: too_big',
    { reading: 2 },
  ],
  [
    'a setter that writes children',
    () => new Order(),
    { currency: 'bad' },
    'lines.0.price: too_small',
    { currency: 'eur' },
  ],
  [
    'a setter that breaks a child’s check',
    () => new Order(),
    { currency: 'high' },
    'lines.0: invalid',
    { currency: 'eur' },
  ],
  [
    'a setter that adds a child',
    () => new Order(),
    { currency: 'fee' },
    'lines.1.price: too_small',
    { currency: 'eur' },
  ],
  [
    'a condition behind a setter',
    () => new Firm(),
    { isFirm: true },
    'vat: required',
    { isFirm: true, vat: 'x' },
  ],
])('%s', (_, make, bad, issue, good) => {
  it.each<[string, (instance: object, data: object) => any]>([
    ['update', Morph.tryUpdate],
    ['updateAsync', Morph.tryUpdateAsync],
    ['a changeset', (instance, data) => Morph.changeset(instance, data).tryApply()],
  ])('%s refuses what would leave it invalid, and leaves it as it was', async (_, verb) => {
    const instance = make();
    const before = state(instance);
    expect(Morph.validate(instance)).toEqual([]);
    expect(brief(await verb(instance, bad))).toEqual([issue]);
    expect(state(instance)).toBe(before);
    expect((await verb(instance, good)).ok).toBe(true);
    expect(Morph.validate(instance)).toEqual([]);
  });
});

it('merge refuses a copy that would be invalid', () => {
  const page = new Page();
  expect([brief(Morph.tryMerge(page, { title: 'x' })), page.slug]).toEqual([['slug: too_small'], 'ab']);
});

it('a merged copy is judged like any other instance when it is updated in turn', () => {
  const copy = Morph.merge(new Page(), { title: 'cd' });
  expect([brief(Morph.tryUpdate(copy, { title: 'x' })), copy.slug]).toEqual([['slug: too_small'], 'cd']);
});

it('a rule that failed before the update does not refuse it', () => {
  const page = Object.assign(new Page(), { slug: '' });
  expect(Morph.update(page, { title: 'x' }).slug).toBe('x');
  const order = Object.assign(new Order(), { budget: 1 });
  expect(Morph.update(order, { currency: 'eur' }).lines[0].price).toBe(20);
});

class Row {
  private held = 'abc';
  get name() {
    return this.held;
  }
  set name(name) {
    this.held = name.trim();
  }
}

it('a setter of another class is judged by what it stores', () => {
  class Fields {
    @Enforce() @Field('string', { minLength: 3 }) name!: string;
  }
  const row = new Row();
  expect(brief(Morph.tryUpdate(row, { name: ' a ' }, { schema: Fields }))).toEqual(['name: too_small']);
  expect(row.name).toBe('abc');
  expect(Morph.update(row, { name: ' xyz ' }, { schema: Fields }).name).toBe('xyz');
});

it('runs no rule of a field that keeps its value, and no async check again', async () => {
  const calls: string[] = [];
  class Watched extends Account {
    @Field('string', { validate: () => calls.push('note') > 0 }) note = 'a';
    @Check() async isFree() {
      return calls.push('isFree') > 0;
    }
  }
  await Morph.updateAsync(new Watched(), { debt: 1 });
  expect(calls).toEqual(['isFree']);
});

it('a child of another class is judged too', () => {
  class Child {
    @Field('string', { minLength: 3 }) name!: string;
  }
  class Fields {
    @HasOne(() => Child) child!: Child;
  }
  const parent = { child: new Row() };
  expect(brief(Morph.tryUpdate(parent, { child: { name: ' a ' } }, { schema: Fields }))).toEqual([
    'child.name: too_small',
  ]);
  expect(parent.child.name).toBe('abc');
});

it('a class that previews can show has its checks run once', () => {
  let runs = 0;
  class Plain {
    @Field('integer') count = 0;
    @Check() isCounted() {
      return ++runs > 0;
    }
  }
  class Parent extends Plain {
    @HasOne(() => Account) account = new Account();
  }
  Morph.update(new Parent(), { count: 1, account: { debt: 0 } });
  expect(runs).toBe(1);
});

describe('a setter that cannot take its value back', () => {
  class User {
    #hash = 'old';
    #status = 'open';
    #isFrozen = false;
    freeze() {
      this.#isFrozen = true;
      return this;
    }
    get hash() {
      return this.#hash;
    }
    @Field('string', { writeOnly: true }) set password(password: string) {
      this.#hash = `hash of ${password}`;
    }
    @Field('string') get status() {
      return this.#status;
    }
    set status(status) {
      if (this.#status === 'closed') throw new Error('closed is final');
      this.#status = status;
    }
    @Check() isThawed() {
      return !this.#isFrozen || (this.#hash === 'old' && this.#status === 'open');
    }
  }

  it.each(['password', 'status'])('makes the call throw, and names %s', (field) =>
    expect(mistakeOf(() => Morph.tryUpdate(new User().freeze(), { [field]: 'closed' }))).toContain(
      `User.${field} cannot take it back`,
    ),
  );

  it('is not given `undefined` when a later one throws', () => {
    class Locker {
      hash = 'old';
      @Field('string') set password(password: string) {
        seen.push(password);
        this.hash = `hash of ${password}`;
      }
      @Field('string') set code(_: string) {
        throw new Error('no');
      }
    }
    const seen: unknown[] = [];
    const locker = new Locker();
    expect(() => Morph.update(locker, { password: 'new', code: 'x' })).toThrow('no');
    expect([locker.hash, seen]).toEqual(['old', ['new']]);
  });
});
