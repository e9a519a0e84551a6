import { Field, HasMany, HasOne, ListOf, Morph, PartialType } from 'class-morph';
import { mongooseAdapter } from 'class-morph/orm';
import { model, Schema, Types } from 'mongoose';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { MongooseDriver } from '../drivers/mongoose';
import { Order, Orders } from '../models/mongoose';
import { EVERYTHING_STORED } from '../scenarios/shop-test';
import { MaybeCheck } from '../support/checks';
import { brief, mistake, refusal } from '../support/issues';
import { oid } from '../support/mongo-collections';
import { VERSION } from '../support/shop';
import { useShop } from '../support/use-shop';

const hex = (id: number) => oid(id).toHexString();

const Notes = model(
  'Note',
  new Schema({
    text: String,
    words: [String],
    price: Schema.Types.Decimal128,
    seenAt: Date,
    place: { city: String, street: String },
    lines: [{ sku: String, quantity: Number, cost: Number, parts: [{ name: String, size: Number }] }],
  }),
);

// No class declares `_id`, which the adapter takes for the key all the same.
class Part {
  @Field('string') name!: string;
  @Field('integer') size!: number;
}

class Line {
  @Field('string') sku!: string;
  @Field('integer', { min: 1 }) quantity!: number;
  @HasMany(() => Part, { onMissing: 'keep' }) parts!: Part[];

  @MaybeCheck() named() {
    return this.sku !== undefined;
  }
}

class Place {
  @Field('string') city!: string;
  @Field('string') street!: string;
}

class Note {
  @Field('string', { nullable: true }) text!: string | null;
  @ListOf('string') words!: string[];
  @Field('decimal') price!: string;
  @Field('datetime') seenAt!: Date;
  @HasOne(() => Place) place!: Place;
  @HasMany(() => Line, { onMissing: 'keep', removeWhen: '_delete' }) lines!: Line[];

  @MaybeCheck() placed() {
    return this.place.city !== undefined && this.place.street !== undefined;
  }
}

const options = { orm: mongooseAdapter(), schema: Note };

function load() {
  return Notes.hydrate({
    _id: oid(1),
    __v: 0,
    text: 'old',
    words: ['a', 'b'],
    price: Types.Decimal128.fromString('7.50'),
    seenAt: new Date('2024-03-01T10:00Z'),
    place: { city: 'Oslo', street: 'Storgata' },
    lines: [
      { _id: oid(1), sku: 'A', quantity: 1, cost: 9, parts: [{ _id: oid(7), name: 'lid', size: 1 }] },
      { _id: oid(2), sku: 'B', quantity: 1, cost: 8, parts: [] },
    ],
  });
}

function changesOf(note: ReturnType<typeof load>) {
  return JSON.parse(JSON.stringify(note.$getChanges()));
}

function changesFor(body: object) {
  return changesOf(Morph.update(load(), body, options));
}

describe("a Mongoose document's changes", () => {
  it('set or clear one path', () => {
    assert.deepEqual(changesFor({ text: 'new' }), { $set: { text: 'new' } });
    assert.deepEqual(changesFor({ text: null }), { $set: { text: null } });
  });

  it('set one path of a subdocument, and wipe none of its others', () => {
    const note = Morph.update(load(), { lines: [{ _id: hex(2), quantity: 4 }] }, options);
    assert.deepEqual(changesOf(note), { $set: { 'lines.1.quantity': 4 } });
    assert.deepEqual([note.lines[1].sku, note.lines[1].cost], ['B', 8]);
  });

  it('set one path two lists down', () => {
    const lines = [{ _id: hex(1).toUpperCase(), parts: [{ _id: oid(7), size: 3 }] }];
    assert.deepEqual(changesFor({ lines }), { $set: { 'lines.0.parts.0.size': 3 } });
  });

  it('set one path of a nested object', () => {
    assert.deepEqual(changesFor({ place: { city: 'Bergen' } }), { $set: { 'place.city': 'Bergen' } });
  });

  it('push a new subdocument, so that one added by another request is kept', () => {
    const { $push, $set } = changesFor({ lines: [{ sku: 'N', quantity: 1 }] });
    assert.equal($set, undefined);
    assert.deepEqual(
      $push.lines.$each.map((line: Line) => line.sku),
      ['N'],
    );
  });

  it('keep the undeclared paths of the subdocuments that stay', () => {
    const note = Morph.update(
      load(),
      {
        lines: [
          { _id: hex(1), _delete: true },
          { _id: hex(2), quantity: 4 },
        ],
      },
      options,
    );
    assert.deepEqual(changesOf(note).$set.lines, [
      { _id: hex(2), sku: 'B', quantity: 4, cost: 8, parts: [] },
    ]);
  });

  it('replace a list of values, a decimal and a date', () => {
    const { $set } = changesFor({ words: ['b'], price: '8.10', seenAt: '2024-03-02' });
    assert.deepEqual($set, {
      words: ['b'],
      price: { $numberDecimal: '8.10' },
      seenAt: '2024-03-02T00:00:00.000Z',
    });
  });

  it('are empty for equal values', () => {
    const body = {
      text: 'old',
      words: ['a', 'b'],
      price: 7.5,
      seenAt: '2024-03-01T11:00+01:00',
      place: { city: 'Oslo' },
      lines: [{ _id: hex(1), quantity: '1' }],
    };
    assert.deepEqual(changesFor(body), {});
  });

  it('are empty for input that is an operator, a dotted path or a member of the document', () => {
    const body = {
      $set: { text: 'x' },
      'place.city': 'x',
      'lines.0.cost': 0,
      _id: hex(9),
      _doc: {},
      $isNew: true,
    };
    assert.deepEqual(changesFor(body), {});
    assert.throws(() => changesFor({ text: { $gt: '' } }), refusal('text: invalid_type'));
  });

  it('are empty after an undeclared key of no subdocument', () => {
    const note = load();
    const { issues } = Morph.tryUpdate(note, { text: 'lost', lines: [{ _id: hex(9), sku: 'N' }] }, options);
    assert.deepEqual(brief(issues), ['lines.0._id: unknown_child']);
    assert.deepEqual(changesOf(note), {});
  });
});

describe('a Mongoose document', () => {
  it('is judged by what its own setters store', () => {
    const Person = model('Person', new Schema({ name: { type: String, trim: true }, boss: Schema.ObjectId }));
    class Fields {
      @Field('string', { minLength: 3 }) name?: string;
      @Field('string') boss?: string;
    }
    const options = { schema: Fields, orm: mongooseAdapter() };
    const person = Person.hydrate({ _id: oid(1), name: 'Ann' });
    for (const verb of [Morph.tryUpdate, Morph.tryMerge])
      assert.deepEqual(brief(verb(person, { name: ' B ' }, options).issues ?? []), ['name: too_small']);
    assert.deepEqual([person.name, person.$getChanges()], ['Ann', {}]);
    Morph.update(person, { name: ' Bea ', boss: oid(2).toHexString() }, options);
    assert.deepEqual(person.$getChanges(), { $set: { name: 'Bea', boss: oid(2) } });
  });

  const body = {
    text: 'new',
    words: ['c'],
    place: { city: 'Bergen' },
    lines: [{ _id: hex(1), parts: [{ _id: hex(7), size: 3 }] }],
  };

  it('has no changes in its arrays after a refusal that follows from a setter', () => {
    const name = { type: String, trim: true };
    const Team = model('Team', new Schema({ members: [new Schema({ name })], words: [String] }));
    class Member {
      @Field('string', { minLength: 3 }) name?: string;
    }
    class Fields {
      @HasMany(() => Member) members!: Member[];
      @ListOf('string') words!: string[];
    }
    const members = [1, 2].map((id) => ({ _id: oid(id), name: 'Ann' }));
    const team = Team.hydrate({ _id: oid(3), members, words: ['a'] });
    const before = team.toObject();
    const data = { words: ['b'], members: [{ _id: hex(1), name: ' B ' }, { name: 'Cem' }] };
    const { issues = [] } = Morph.tryUpdate(team, data, { schema: Fields, orm: mongooseAdapter() });
    assert.deepEqual(brief(issues), ['members.0.name: too_small']);
    assert.deepEqual([team.toObject(), team.$getChanges()], [before, {}]);
  });

  it('is merged into another document, which has the changes', () => {
    const note = load();
    const copy = Morph.merge(note, body, options);
    assert.ok(copy instanceof Notes);
    assert.deepEqual(changesOf(copy), changesFor(body));
    assert.deepEqual(note.toObject(), load().toObject());
    assert.deepEqual(changesOf(note), {});
  });

  it('is merged after one of its subdocuments has been changed', () => {
    const [note, expected] = [load(), load()];
    for (const each of [note, expected]) each.lines[0].parts[0].name = 'top';
    const before = changesOf(note);
    const copy = Morph.merge(note, body, options);
    assert.deepEqual(changesOf(copy), changesOf(Morph.update(expected, body, options)));
    assert.deepEqual(changesOf(note), before);
  });

  it('is not merged without the adapter', () => {
    const note = load();
    assert.throws(() => Morph.merge(note, { text: 'new' }, { schema: Note }), mistake());
    assert.equal(note.text, 'old');
    assert.deepEqual(changesOf(note), {});
  });

  it('has a path updated without the adapter', () => {
    assert.deepEqual(changesOf(Morph.update(load(), { text: 'new' }, { schema: Note })), {
      $set: { text: 'new' },
    });
  });

  const plain = {
    text: 'old',
    words: ['a', 'b'],
    price: '7.50',
    seenAt: '2024-03-01T10:00:00.000Z',
    place: { city: 'Oslo', street: 'Storgata' },
    lines: [
      { sku: 'A', quantity: 1, parts: [{ name: 'lid', size: 1 }] },
      { sku: 'B', quantity: 1, parts: [] },
    ],
  };

  it('is dumped as plain data', () => {
    assert.deepEqual(Morph.dump(load(), options), plain);
  });

  it('is valid', () => {
    assert.deepEqual(Morph.validate(load(), options), []);
  });

  it('is cast to an instance of the class', () => {
    const note = Morph.cast(Note, load(), { orm: options.orm });
    assert.ok(note.lines[0].parts[0] instanceof Part);
    assert.deepEqual(Morph.dump(note), plain);
  });
});

describe('a Mongoose order', () => {
  const driver = new MongooseDriver(false);
  const shop = useShop(driver);

  it('is updated by a patch that was cast before', async () => {
    class UpdateOrder extends PartialType(Order) {}
    const patch = Morph.cast(UpdateOrder, shop.everything, { orm: options.orm });
    await driver.patch(await driver.load(), patch, shop.options);
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('saves a merged copy in place of the original', async () => {
    await driver.flush(await Morph.mergeAsync(await driver.load(), shop.everything, shop.options));
    await shop.assertStored(EVERYTHING_STORED);
  });

  for (const selection of ['version lines._id lines.quantity', '-lines.sku']) {
    it(`does not replace a list of which it has only "${selection}"`, async () => {
      const order = await Orders.findById(oid(1)).select(selection).orFail();
      const lines = [{ sku: 'N', quantity: 1 }, shop.row(1)];
      assert.throws(
        () => Morph.update<any>(order, { version: VERSION, note: 'lost', lines }, shop.options),
        mistake(/not loaded/, /lines/),
      );
      await shop.assertNothingToSave(order);
    });
  }

  it('hands ObjectIds to its link function', async (test) => {
    const lookup = test.mock.method(driver.finder, 'customers');
    await shop.patch({ customer: hex(2) });
    assert.deepEqual(lookup.mock.calls[0].arguments, [[oid(2)]]);
  });
});
