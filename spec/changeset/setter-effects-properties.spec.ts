// An update must agree with plain assignments followed by `validate`, whatever its setters write into other objects.
import { Check, Field, HasMany, Morph } from 'class-morph';
import { Dice } from '../support/generate';

class Note {
  @Field('integer', { max: 7 }) level = 0;
}

class Line {
  @Field('integer') id = 0;
  @Field('integer', { max: 3 }) position = 0;
  @Field('integer', { max: 8 }) discount = 0;
  @HasMany(() => Note) notes = [new Note()];
  order?: any;
  private count = 1;

  @Field('integer') get quantity() {
    return this.count;
  }
  set quantity(value) {
    if (this.order) this.order.total += value - this.count;
    this.count = value;
  }

  @Check() isWorthSelling() {
    return this.discount < this.quantity + 6;
  }
}

class PrivateLine extends Line {
  #weight = 1;

  @Field('integer') get weight() {
    return this.#weight;
  }
  set weight(value) {
    this.#weight = value;
    if (this.order) this.order.heaviest = Math.max(this.order.heaviest, value);
  }

  @Check() isLight() {
    return this.#weight + this.discount < 14;
  }
}

function orderOf(Kind: typeof Line, isPrivate: boolean): any {
  class Order {
    @Field('integer', { max: 15 }) total = 0;
    @Field('integer', { max: 8 }) heaviest = 1;
    held: Line[] = [];
    rate = 0;

    @HasMany(() => Kind, { maxItems: 5 }) get lines() {
      return this.held;
    }
    set lines(lines) {
      this.held = lines;
      lines.forEach((line, position) => Object.assign(line, { position, order: this }));
      this.total = lines.reduce((sum, line) => sum + line.quantity, 0);
    }

    @Field('integer') get discount() {
      return this.rate;
    }
    set discount(value) {
      this.rate = value;
      for (const line of this.lines) line.discount = value;
    }

    @Field('integer') get level() {
      return this.lines[0]?.notes[0].level ?? 0;
    }
    set level(value) {
      for (const { notes } of this.lines) notes[0].level = value;
    }

    @Field('integer') get gift() {
      return 0;
    }
    set gift(quantity) {
      this.lines = [...this.lines, Object.assign(new Kind(), { quantity, discount: quantity * 2 })];
    }

    @Check() addsUp() {
      return this.total === this.lines.reduce((sum, line) => sum + line.quantity, 0);
    }

    @Check() isEven() {
      return this.lines.every(({ notes, id }) => id === 0 || notes[0].level === this.level);
    }
  }
  class PrivateOrder extends Order {
    #limit = 12;
    @Check() isWithinLimit() {
      return this.total <= this.#limit;
    }
  }
  const order = isPrivate ? new PrivateOrder() : new Order();
  order.lines = [1, 2, 3].map((id) => Object.assign(new Kind(), { id }));
  return order;
}

function patchFor(dice: Dice, Kind: typeof Line) {
  const some = (keys: string[]) =>
    Object.fromEntries(keys.filter(() => dice.chance(35)).map((key) => [key, 2 + dice.below(8)]));
  const line = () => some(Kind === Line ? ['quantity'] : ['quantity', 'weight']);
  const lines = [1, 2, 3].filter(() => dice.chance(85)).map((id) => ({ id, ...line() }));
  if (dice.chance(30)) lines.reverse();
  return {
    ...(dice.chance(70) && { lines: [...lines, ...dice.several(1, line)] }),
    ...some(['discount', 'level', 'gift']),
  };
}

/** What a program would do by hand, in the order of the declarations. */
function assign(order: any, { lines, ...values }: any, Kind: typeof Line) {
  const next = lines?.map((line: any) =>
    Object.assign(order.lines.find(({ id }: Line) => id === line.id) ?? new Kind(), line),
  );
  if (next && (next.length !== 3 || next.some((line: Line, index: number) => line !== order.lines[index])))
    order.lines = next;
  Object.assign(order, values);
}

it.each([
  [Line, false],
  [Line, true],
  [PrivateLine, false],
  [PrivateLine, true],
])('an update of %p is refused exactly when its result is invalid (private order: %p)', (Kind, isPrivate) => {
  const dice = new Dice(11);
  let applied = 0;
  for (let round = 0; round < 150; round++) {
    const [order, expected, patch] = [
      orderOf(Kind, isPrivate),
      orderOf(Kind, isPrivate),
      patchFor(dice, Kind),
    ];
    const before = Morph.dump(order);
    assign(expected, patch, Kind);
    const isValid = Morph.validate(expected).length === 0;
    expect([patch, Morph.tryUpdate(order, patch).ok]).toEqual([patch, isValid]);
    expect(Morph.dump(order)).toEqual(isValid ? Morph.dump(expected) : before);
    applied += Number(isValid);
  }
  expect(Math.min(applied, 150 - applied)).toBeGreaterThan(30);
});
