import {
  Check,
  defineSchema,
  Enforce,
  Field,
  IntersectionType,
  Morph,
  OmitType,
  PartialType,
  PickType,
  Schema,
} from 'class-morph';
import { brief, mistakeOf } from '../support/issues';
import { Address, anOrder, Cat, Home, Money, Order, Pet, Tree } from '../support/shop';

@Schema({ naming: 'snake_case' })
class Booking {
  #longest = 10;
  @Enforce() @Field('string', { minLength: 2 }) guestName!: string;
  @Field('integer') from = 1;
  @Field('integer', { default: 2 }) to!: number;
  @Field('string', { nullable: true, transform: (text) => `<${text}>` }) note?: string | null;

  @Field('integer') get nights() {
    return this.to - this.from;
  }

  @Check({ path: 'to' }) fits() {
    return this.nights > 0 && this.nights <= this.#longest;
  }
}

const aBooking = () => Morph.cast(Booking, { guest_name: 'Ada', from: 3, to: 5 });

describe('PartialType', () => {
  class Patch extends PartialType(Booking) {}

  it('has no own property for what was absent, at any depth', () => {
    expect(Object.keys(Morph.cast(Patch, {}))).toEqual([]);
    const patch = Morph.cast(PartialType(Order), { ship_to: { city: 'Rome' }, lines: [{ id: '2' }] });
    expect(JSON.stringify(patch)).toBe('{"shipTo":{"city":"Rome"},"lines":[{"id":2}]}');
    expect(Object.keys(patch.shipTo!)).toEqual(['city']);
    expect(Morph.cast(PartialType(Tree), { next: { next: { name: 'x' } } }).next?.next?.name).toBe('x');
  });

  it('keeps every rule, and refuses an empty value unless the field is nullable', () => {
    expect(brief(Morph.tryCast(Patch, { guest_name: 'A', nights: 'x' }))).toEqual(['guest_name: too_small']);
    expect(brief(Morph.tryCast(Patch, { guest_name: null, to: '', note: null }))).toEqual([
      'guest_name: required',
      'to: not_nullable',
    ]);
  });

  it('leaves its checks to the update, and its transforms are not run again there', () => {
    expect(brief(Morph.tryUpdate(aBooking(), Morph.cast(Patch, { to: 2 })))).toEqual(['to: invalid']);
    expect(Morph.update(aBooking(), Morph.cast(Patch, { note: 'x' }))).toMatchObject({
      from: 3,
      to: 5,
      note: '<x>',
    });
  });

  it('brings its checks along to an update of another class, or of no class', () => {
    class Row {
      @Field('integer') from = 3;
      @Field('integer') to = 5;
    }
    expect(brief(Morph.tryUpdate(new Row(), Morph.cast(Patch, { to: 2 })))).toEqual(['to: invalid']);
    expect(brief(Morph.tryUpdate({ from: 3, to: 5 }, { to: 20 }, { schema: Patch }))).toEqual([
      'to: invalid',
    ]);
    expect(Morph.update({ from: 3, to: 5 }, { to: 6 }, { schema: Patch })).toEqual({ from: 3, to: 6 });
  });

  it('lets the update demand all that a new child needs', () => {
    const data = { lines: [{ id: 1 }, { quantity: 1 }] };
    expect(brief(Morph.tryUpdate(anOrder(), Morph.cast(PartialType(Order), data)))).toEqual([
      'lines.1.sku: required',
    ]);
    expect(brief(Morph.tryUpdate(anOrder(), data, { schema: PartialType(Order) }))).toEqual([
      'lines.1.sku: required',
    ]);
  });

  it("needs a variant's tag only for the variant's own fields", () => {
    const home = () => Morph.cast(Home, { favourite: { kind: 'cat', name: 'Tom' } });
    const patched = (favourite: object) =>
      Morph.update(home(), Morph.cast(PartialType(Home), { favourite })).favourite;
    expect(patched({ name: 'Kit' })).toEqual({ kind: 'cat', name: 'Kit', lives: 9 });
    expect(patched({ kind: 'cat', lives: 3 })).toEqual({ kind: 'cat', name: 'Tom', lives: 3 });
    expect(brief(Morph.tryCast(PartialType(Home), { favourite: { lives: 3 } }))).toEqual([
      'favourite.kind: required',
    ]);
  });

  it('patches a class that is made by construct', () => {
    const money = Morph.merge(new Money('1', 'EUR'), Morph.cast(PartialType(Money), { amount: 2 }));
    expect([money.amount, money.currency]).toEqual(['2', 'EUR']);
  });
});

describe('PickType and OmitType', () => {
  it('keep rules, naming, defaults and initializers, and nothing of the other fields', () => {
    const Dates = PickType(Booking, ['from', 'to', 'nights']);
    expect(Object.entries(Morph.cast(Dates, { guest_name: 'Ada' }))).toEqual([
      ['from', 1],
      ['to', 2],
    ]);
    expect(Morph.dump(Morph.cast(Dates, { to: 4 }))).toEqual({ from: 1, to: 4, nights: 3 });
    expect(brief(Morph.tryCast(Dates, { to: 40 }))).toEqual(['to: invalid']);
    const Guest = OmitType(Booking, ['from', 'to', 'nights']);
    expect(brief(Morph.tryCast(Guest, { guest_name: 'A' }))).toEqual(['guest_name: too_small']);
    expect(Object.keys(Morph.cast(Guest, { guest_name: 'Ada', to: 0 }))).toEqual(['guestName', 'note']);
  });

  it('can be extended and derived again', () => {
    class Signup extends PartialType(OmitType(Booking, ['note'])) {
      @Enforce() @Field('string') inviteCode!: string;
    }
    expect(brief(Morph.tryCast(Signup, { guest_name: 'A' }))).toEqual([
      'guest_name: too_small',
      'invite_code: required',
    ]);
  });

  it('keep variants', () => {
    class NewPet extends OmitType(Pet, ['id']) {
      @Field('string') shelter?: string;
    }
    const pet = Morph.cast(NewPet, { kind: 'cat', id: 1, name: 'Tom', lives: '3', shelter: 'x' });
    expect(pet).toBeInstanceOf(NewPet);
    expect(Morph.dump(pet)).toEqual({ kind: 'cat', name: 'Tom', lives: 3, shelter: 'x' });
    expect(Morph.cast(Pet, pet)).toBeInstanceOf(Cat);
  });
});

describe('IntersectionType', () => {
  it('has the fields, namings and checks of all', () => {
    const Extra = defineSchema({ roomType: Field('string') });
    const All = IntersectionType(Booking, Address, Extra);
    expect(Morph.describe(All).fields.map(({ from }) => from)).toEqual([
      'guest_name',
      'from',
      'to',
      'note',
      'nights',
      'city',
      'zip',
      'roomType',
    ]);
    expect(brief(Morph.tryCast(All, { guest_name: 'Ada', to: 0, city: 'x', zip: 'y' }))).toEqual([
      'to: invalid',
    ]);
  });

  it('joins the rules of a shared field, or says why it cannot', () => {
    const count = (options: object) => defineSchema({ count: Field('integer', options) });
    const Both = IntersectionType(count({ min: 1 }), count({ max: 2 }));
    expect(brief(Morph.tryCast([Both], [{ count: 0 }, { count: 3 }]))).toEqual([
      '0.count: too_small',
      '1.count: too_big',
    ]);
    expect(mistakeOf(() => Morph.describe(IntersectionType(count({ min: 1 }), count({ min: 2 }))))).toContain(
      '"count" with a different min',
    );
  });
});
