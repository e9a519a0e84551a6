// Classes that keep state in private fields and behind setters.
import { Check, Field, HasMany, HasOne, Morph, PickType } from 'class-morph';
import { ValidateIf, MinLength } from 'class-validator';
import { holder } from '../support/fields';
import { brief, mistakeOf } from '../support/issues';
import { Address, Order, orderData } from '../support/shop';

class Part {
  #name?: string;
  readonly #unit = 'mm';
  @Field('integer') id?: number;
  @Field('integer') @ValidateIf(({ name }) => name === undefined) size = 1;
  @Field('string') @ValidateIf(({ name }) => name === undefined) @MinLength(2) code?: string;

  @Field('string') get name() {
    return this.#name;
  }
  set name(value) {
    this.#name = value;
  }

  @Field('string') get label() {
    return `${this.size} ${this.#unit}`;
  }
}

class Kit {
  @HasOne(() => Part) main?: Part;
  @HasMany(() => Part) parts!: Part[];
}

describe('private state', () => {
  it('works in previews, diffs, derived getters and the rules of an invalid object', () => {
    const changeset = Morph.changeset(Kit, { main: { size: 2 } });
    expect(changeset.get('main')?.label).toBe('2 mm');
    expect(changeset.diff()).toEqual([{ op: 'set', path: ['main'], from: undefined, to: { size: 2 } }]);
    expect(Morph.changeset(new Part(), { size: 3 }).validateRequired('label').get('label')).toBe('3 mm');
    expect(Morph.dump(Morph.cast(PickType(Part, ['size', 'label']), { size: 4 }))).toEqual({
      size: 4,
      label: '4 mm',
    });
    expect(brief(Morph.tryCast(Part, { id: 'x', code: 'a' }))).toEqual([
      'id: invalid_type',
      'code: minLength',
    ]);
  });

  it('survives when a preview is put back, as does the identity of a changed child', () => {
    const kit = Morph.cast(Kit, { parts: [{ id: 1, name: 'bolt' }] });
    const [bolt] = kit.parts;
    const changeset = Morph.changeset(kit, { parts: [{ id: 1, size: 5 }, { size: 6 }, { size: 0 }] });
    changeset.put('parts', [...changeset.get('parts').filter(({ size }) => size > 0), new Part()]).apply();
    expect(kit.parts[0]).toBe(bolt);
    expect(kit.parts.map(({ label }) => label)).toEqual(['5 mm', '6 mm', '1 mm']);
  });

  it('keeps what the program changed in a preview that it puts back', () => {
    const changeset = Morph.changeset(Kit, { main: { size: 2 } });
    expect(
      changeset.put('main', Object.assign(changeset.get('main')!, { size: 7 })).apply().main?.label,
    ).toBe('7 mm');
  });
});

describe('a preview that is edited and put back', () => {
  it('stays the same child, with its issues and the edit at any depth', () => {
    const kit = Morph.cast(Kit, { parts: [{ id: 1 }] });
    const [part] = kit.parts;
    const edit = (code: string) => {
      const changeset = Morph.changeset(kit, { parts: [{ id: 1, code }] });
      return changeset.put(
        'parts',
        changeset.get('parts').map((preview) => Object.assign(preview, { size: 3 })),
      );
    };
    expect([brief(edit('a').issues), brief(edit(5 as any).issues)]).toEqual([
      ['parts.0.code: minLength'],
      ['parts.0.code: invalid_type'],
    ]);
    expect(edit('ab').apply().parts[0]).toBe(part);
    expect(part).toMatchObject({ size: 3, code: 'ab' });

    const changeset = Morph.changeset(holder(HasOne(() => Kit)), { value: { main: { size: 2 } } });
    const preview = changeset.get('value');
    preview.main.size = 9;
    expect(changeset.put('value', preview).apply().value.main.size).toBe(9);
  });

  it('shares no list with the target', () => {
    const orders = Morph.cast(holder(HasOne(() => Order)), { value: orderData() });
    Morph.changeset(orders, { value: { status: 'paid' } })
      .get('value')
      .tags.push('x');
    expect(orders.value.tags).toEqual(['gift']);
  });
});

describe('setters', () => {
  it('leave a shared instance, and the back-references of shared children, as they were', () => {
    class Shipment {
      #parts: (Part & { owner?: Shipment })[] = [];
      address = new Address();
      @Field('string') get city() {
        return this.address.city;
      }
      set city(value) {
        this.address.city = value;
      }
      @HasMany(() => Part) get parts() {
        return this.#parts;
      }
      set parts(parts) {
        this.#parts = parts.map((part) => Object.assign(part, { owner: this }));
      }
      @Check() served() {
        return this.city !== 'Atlantis';
      }
    }
    const shipment = Morph.cast(Shipment, { city: 'Oslo', parts: [{}] });
    expect(brief(Morph.tryUpdate(shipment, { city: 'Atlantis' }))).toEqual([': invalid']);
    expect(mistakeOf(() => Morph.merge(shipment, { city: 'Rome' }))).toContain('Shipment.city');
    expect(shipment.city).toBe('Oslo');
    expect(Morph.update(shipment, { city: 'Rome' }).parts[0].owner).toBe(shipment);
  });

  it('never reach the original through an object that they write into', () => {
    class Theme {
      @Field('json') settings: any = { colours: {} };
      @Field('string') get colour() {
        return this.settings.colours.main;
      }
      set colour(value) {
        this.settings.colours.main = value;
      }
      @Check() pleasant() {
        return this.colour !== 'brown';
      }
    }
    const theme = Morph.cast(Theme, { colour: 'red' });
    expect(Morph.tryUpdate(theme, { colour: 'brown' }).ok).toBe(false);
    expect([Morph.merge(theme, { colour: 'blue' }).colour, theme.colour]).toEqual(['blue', 'red']);
  });

  it('that change their value do not mislead a check, and stop a merge instead of running twice', () => {
    class Price {
      #cents = 0;
      @Field('string') name?: string;
      @Field('integer') get amount() {
        return this.#cents;
      }
      set amount(euros) {
        this.#cents = euros * 100;
      }
      @Check() modest() {
        return this.amount <= 100;
      }
    }
    const price = Morph.cast(Price, { amount: 1 });
    expect(Morph.update(price, { name: 'x' }).amount).toBe(100);
    expect(mistakeOf(() => Morph.merge(price, { name: 'y' }))).toContain(
      'Price.amount: its setter changes the value',
    );
  });
});

describe('a constructor that needs arguments', () => {
  it('is a mistake that names construct', () => {
    class Account {
      @Field('string') name?: string;
      constructor(owner: string) {
        this.name = owner.trim();
      }
    }
    expect(mistakeOf(() => Morph.cast(Account, {}))).toContain(
      'Account: its constructor threw when it was called without arguments. Give it the "construct"',
    );
  });
});
