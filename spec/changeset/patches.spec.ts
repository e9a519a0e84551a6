// A patch that is cast first and applied later must do what the same body does when it is applied at once.
import {
  Check,
  defineSchema,
  defineType,
  Enforce,
  Field,
  HasMany,
  HasOne,
  invalid,
  ListOf,
  listOf,
  Morph,
  OmitType,
  PartialType,
  PickType,
} from 'class-morph';
import { IsNotEmpty, MinLength, ValidateBy, ValidateIf } from 'class-validator';
import { holder } from '../support/fields';
import { brief } from '../support/issues';

class Row {
  @Field('integer', { readOnly: true }) id?: number;
  @Field('integer') count?: number;
  @Field('string') note?: string;
}

class Table {
  @Field('integer', { readOnly: true }) id?: number;
  @HasOne(() => Row) first?: Row;
  @HasMany(() => Row) rows!: Row[];
}

const aTable = () => Morph.create(Table, { first: { id: 5 }, rows: [{ id: 1, count: 1, note: 'kept' }] });

describe('a PartialType patch', () => {
  it("keeps its children's keys, even those that are read-only or left out, but not its own", () => {
    const body = { id: 9, rows: [{ id: 1, count: 2 }] };
    for (const options of [{}, { only: ['rows.count' as const] }]) {
      const patch = Morph.cast(PartialType(Table), body, options);
      expect(Object.keys(patch)).toEqual(['rows']);
      expect(Morph.update(aTable(), patch).rows).toEqual([{ id: 1, count: 2, note: 'kept' }]);
    }
    expect(brief(Morph.tryUpdate(aTable(), Morph.cast(PartialType(Table), { first: { id: 6 } })))).toEqual([
      'first.id: unknown_child',
    ]);
  });

  it('keeps a key that a subclass adds', () => {
    class RowPatch extends PartialType(OmitType(Row, ['id'])) {
      @Field('integer', { readOnly: true }) id?: number;
    }
    const patch = Morph.cast(defineSchema({ rows: HasMany(() => RowPatch) }), {
      rows: [{ id: 1, count: 2 }],
    });
    expect(Morph.update(aTable(), patch).rows).toEqual([{ id: 1, count: 2, note: 'kept' }]);
  });

  it('does not take one null flat key for a null child that has write-only fields', () => {
    const Login = defineSchema({
      user: Field('string', { nullable: true }),
      password: Field('string', { writeOnly: true }),
    });
    const Server = holder(HasOne(() => Login, { prefix: 'smtp', nullable: true }));
    for (const patch of [{ smtp_user: null }, Morph.cast(PartialType(Server), { smtp_user: null })]) {
      expect(Morph.update(Morph.cast(Server, { smtp_user: 'a', smtp_password: 'b' }), patch).value).toEqual({
        user: null,
        password: 'b',
      });
    }
  });

  it('gains nothing for the absent fields that a subclass adds', () => {
    class Patch extends PartialType(OmitType(Table, ['rows'])) {
      @HasMany(() => PartialType(Row)) rows?: Partial<Row>[];
      @ListOf('string') tags?: string[];
    }
    expect(Object.keys(Morph.cast(Patch, {}))).toEqual([]);
    expect(brief(Morph.tryCast(Patch, { tags: null }))).toEqual(['tags: not_nullable']);
    expect(Morph.update(aTable(), Morph.cast(Patch, { rows: [{ id: 1, count: 2 }] })).rows[0].note).toBe(
      'kept',
    );
  });

  it('runs a custom cast once, and a transform inside a container once', () => {
    const cast = jest.fn((raw) => (typeof raw === 'string' ? raw.split(',') : invalid('must be text')));
    const Words = holder(Field(defineType({ name: 'words', cast })));
    expect(Morph.update(new Words(), Morph.cast(PartialType(Words), { value: 'a,b' })).value).toEqual([
      'a',
      'b',
    ]);
    expect(cast).toHaveBeenCalledTimes(1);
    const Shout = holder(Field('string', { transform: (text) => `${text}!` }));
    const Choir = holder(Field(listOf(() => Shout)));
    expect(
      Morph.update(new Choir(), Morph.cast(PartialType(Choir), { value: [{ value: 'a' }] })).value,
    ).toEqual([{ value: 'a!' }]);
  });
});

describe('a class-validator rule that reads another field', () => {
  const Above = (other: string) =>
    ValidateBy({
      name: 'above',
      validator: { validate: (value, details) => value > details!.object[other].valueOf() },
    });

  class Range {
    @Enforce() @Field('integer') low!: number;
    @Field('integer') @Above('low') high?: number;
    @Field('string') @ValidateIf(({ low }) => low.toFixed() === '1') @MinLength(3) label?: string;
  }
  const patch = (data: object) => Morph.cast(PartialType(Range), data);

  it('waits for the update when a patch lacks that field', () => {
    class Entity {
      @Field('integer') low = 1;
      @Field('integer') high = 5;
      @Field('string') label?: string;
    }
    for (const existing of [() => Morph.cast(Range, { low: 1, high: 5 }), () => new Entity()]) {
      expect(Morph.update(existing(), patch({ high: 9, label: 'abc' })).high).toBe(9);
      expect(brief(Morph.tryUpdate(existing(), patch({ high: 0, label: 'a' })))).toEqual([
        'high: above',
        'label: minLength',
      ]);
    }
    expect(brief(Morph.tryCast(PartialType(Range), { low: 2, high: 1 }))).toEqual(['high: above']);
  });

  it('is not judged when that field is enforced and left out', () => {
    expect(Morph.tryCast(Range, { label: 'a' }, { only: ['label'] }).ok).toBe(true);
    expect(Morph.tryCast(PickType(Range, ['label']), { label: 'a' }).ok).toBe(true);
  });

  it("has its own class's methods, through a schema and in a derived class, and holds after put and drop", () => {
    class Party {
      @Field('string') type?: string;
      @Field('string') @ValidateIf((party) => party.isCompany()) @IsNotEmpty() @MinLength(5) vat?: string;
      isCompany() {
        return this.type === 'company';
      }
    }
    const data = { type: 'company', vat: 'x' };
    expect(brief(Morph.tryUpdate({ type: 'company' }, { vat: 'x' }, { schema: Party }))).toEqual([
      'vat: minLength',
    ]);
    for (const Derived of [PartialType(Party), OmitType(Party, [])])
      expect(brief(Morph.tryCast(Derived, data))).toEqual(['vat: minLength']);
    const good = { ...data, vat: '12345' };
    expect(brief(Morph.changeset(Party, good).drop('vat').issues)).toEqual(['vat: required']);
    expect(brief(Morph.changeset(Morph.cast(Party, good), {}).put('vat', undefined).issues)).toEqual([
      'vat: required',
    ]);
  });

  it('is not judged when that field is invalid', () => {
    const data = { low: 'x', high: 1, label: 'a' };
    expect(brief(Morph.tryCast(Range, data))).toEqual(['low: invalid_type']);
    expect(brief(Morph.changeset(Range, data).put('high', 2).issues)).toEqual(['low: invalid_type']);
  });
});

describe('a check on a class of which fields are left out', () => {
  class Stay {
    @Enforce() @Field('datetime') from!: Date;
    @Enforce() @Field('datetime') to!: Date;
    @Field('string', { default: 'guest' }) role!: string;
    @Field('integer') guests?: number;

    @Check() ordered() {
      return this.to.getTime() > this.from.getTime();
    }

    @Check({ path: 'role' }) allowed() {
      return this.role !== 'guest' || (this.guests ?? 0) < 3;
    }

    @Check() async later(context?: { wait: true }) {
      return context && this.to.getTime() > 0;
    }
  }
  const from = '2024-01-05';

  it('does not apply to a new instance if it reads an enforced field that is not there', async () => {
    const options = { context: { wait: true } };
    expect((await Morph.tryCastAsync(OmitType(Stay, ['to']), { from }, options)).ok).toBe(true);
    expect((await Morph.tryCastAsync(Stay, { from }, { ...options, only: ['from'] })).ok).toBe(true);
    expect(
      brief(await Morph.tryCastAsync(PickType(Stay, ['from', 'to']), { from, to: '2024-01-01' })),
    ).toEqual([': invalid']);
  });

  it('always applies to an update, where the whole instance is known', async () => {
    const stay = await Morph.castAsync(Stay, { from, to: '2024-01-09' });
    for (const options of [{ only: ['guests' as const] }, { schema: PickType(Stay, ['guests']) }]) {
      expect(brief(await Morph.tryUpdateAsync(stay, { guests: 3 }, options))).toEqual(['role: invalid']);
    }
  });
});
