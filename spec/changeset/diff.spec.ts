import { byPath, Check, defineSchema, Field, HasMany, HasOne, invalid, ListOf, Morph } from 'class-morph';
import { inspect } from 'node:util';
import { holder } from '../support/fields';
import { forModels } from '../support/generate';
import { anOrder } from '../support/shop';

describe('a diff', () => {
  it('is the same before and after apply, for generated classes', () => {
    let changes = 0;
    forModels(21, 100, 6, (model, dice) => {
      const data = model.data({ dice, faults: 0 });
      const [instance, twin] = Morph.cast([model.target], [data, data]);
      const patch = model.patch({ dice, faults: 0, keyless: true }, instance);
      const changeset = Morph.changeset(instance, patch);
      if (!changeset.tryApply().ok) return;
      expect(changeset.diff()).toEqual(Morph.changeset(twin, patch).diff());
      changes += changeset.diff().length;
    });
    expect(changes).toBeGreaterThan(500);
  });

  it('does not follow what happens to the children afterwards, nor a list that a setter reuses', () => {
    let serial = 0;
    class Item {
      @Field('integer') id?: number;
      @Field('integer') serial = ++serial;
    }
    class Bag {
      #tags = ['a'];
      @HasMany(() => Item) items!: Item[];
      @ListOf('string') get tags() {
        return this.#tags;
      }
      set tags(tags) {
        this.#tags.splice(0, Infinity, ...tags);
      }
    }
    const bag = Morph.cast(Bag, { items: [{ id: 1 }] });
    const [removed] = bag.items;
    const changeset = Morph.changeset(bag, { items: [{}], tags: ['b'] });
    const before = JSON.stringify(changeset.diff());
    changeset.apply();
    [removed.id, bag.items[0].id] = [undefined, 2];
    expect(JSON.stringify(changeset.diff())).toBe(before);
    expect(changeset.diff().map(({ from, to }) => [from, to])).toEqual([
      [{ id: 1, serial: 1 }, undefined],
      [undefined, { serial: bag.items[0].serial }],
      [['a'], ['b']],
    ]);
  });

  it('has the key of the child that an entry is at or in', () => {
    const data = {
      status: 'paid',
      ship_to: { zip: '9' },
      lines: [
        { id: 2, quantity: 5 },
        { sku: 'NEW', quantity: 1 },
      ],
    };
    const diff = Morph.changeset(anOrder(), data).diff();
    expect(diff.map(({ op, key }) => `${op} ${key}`)).toEqual([
      'set undefined',
      'set undefined',
      'remove 1',
      'set 2',
      'add undefined',
    ]);
    expect(JSON.parse(JSON.stringify(diff[3]))).toEqual({
      op: 'set',
      path: ['lines', 0, 'quantity'],
      from: 2,
      to: 5,
      key: 2,
    });
    expect(inspect(diff[3])).toContain('key: 2');
  });

  it('gives a key of several fields as an object, masks a secret one, and hands it down to a child without a key', () => {
    const Note = defineSchema({ text: Field('string') });
    const Seat = defineSchema({
      row: Field('string', { key: true }),
      code: Field('string', { key: true, redact: true }),
      note: HasOne(() => Note),
    });
    const hall = Morph.cast(holder(HasMany(() => Seat)), { value: [{ row: 'A', code: 'secret', note: {} }] });
    const [change] = Morph.changeset(hall, {
      value: [{ row: 'A', code: 'secret', note: { text: 'x' } }],
    }).diff();
    expect(change.key).toEqual({ row: 'A', code: '[redacted]' });
  });
});

describe('console.log of a changeset', () => {
  class Login {
    @Field('string', { minLength: 3 }) name?: string;
    @Field('string', { writeOnly: true }) password?: string;
    @HasMany(() => Login) deputies!: Login[];
    @Check() waits(context?: Promise<true>) {
      return context;
    }
  }

  it('shows its changes and issues, masked as in a diff', () => {
    const changeset = Morph.changeset(new Login(), {
      name: 'x',
      password: 'secret',
      deputies: [{ name: 'ada', password: 'secret' }],
    });
    const text = inspect(changeset, { depth: null, breakLength: Infinity, compact: true });
    expect(text).toContain(
      "Changeset { changes: { password: '[redacted]', deputies: [ { name: 'ada', password: '[redacted]' } ] }",
    );
    expect(text).toContain("code: 'too_small'");
    expect(text).not.toContain('secret');
  });

  it('does not throw while a rule is async', () => {
    expect(
      inspect(Morph.changeset(new Login(), { name: 'ada' }, { context: Promise.resolve(true) })),
    ).toMatch(/ada[^]*async rule/);
  });
});

describe('issues', () => {
  it('take a code of your own, and are grouped by byPath', () => {
    const Name = holder(Field('string', { validate: () => invalid('is taken', { by: 1 }, 'taken') }));
    const changeset = Morph.changeset(Name, { value: 'x' })
      .addIssue('value', 'is rude', undefined, 'rude')
      .addIssue('other', 'is odd');
    expect(changeset.issues.map(({ code, params }) => [code, params])).toEqual([
      ['taken', { by: 1 }],
      ['rude', {}],
      ['invalid', {}],
    ]);
    expect(byPath(changeset.issues)).toEqual({ value: ['is taken', 'is rude'], other: ['is odd'] });
    expect(byPath(Morph.tryCast(Name, {}).issues)).toEqual({});
  });
});
