import { Field, ListOf, Morph } from 'class-morph';
import { objectId } from 'class-morph/orm';
import { Types } from 'mongoose';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { refusal } from '../support/issues';

describe('objectId', () => {
  class Reference {
    @Field(objectId(Types.ObjectId)) to!: Types.ObjectId;
    @ListOf(objectId(Types.ObjectId), { uniqueItems: true }) all!: Types.ObjectId[];
  }

  const TEXT = '65e1a7c0ffee00000000abcd';

  it('reads hex text in either case and an ObjectId, and writes hex text', () => {
    for (const to of [TEXT, TEXT.toUpperCase(), new Types.ObjectId(TEXT)]) {
      const reference = Morph.cast(Reference, { to });
      assert.ok(reference.to instanceof Types.ObjectId);
      assert.deepEqual(Morph.dump(reference), { to: TEXT, all: [] });
    }
  });

  // The ObjectId constructor takes some of these, and makes up an id for others.
  for (const to of [
    'twelve chars',
    TEXT.slice(1),
    `${TEXT}0`,
    'z'.repeat(24),
    5,
    true,
    [TEXT],
    { $ne: null },
    { id: TEXT },
    { _bsontype: 'ObjectId', id: TEXT },
  ]) {
    it(`refuses ${JSON.stringify(to)}`, () => {
      assert.throws(() => Morph.cast(Reference, { to }), refusal('to: invalid_type'));
    });
  }

  it('compares by value', () => {
    assert.deepEqual(
      Morph.changeset(Morph.cast(Reference, { to: TEXT }), { to: TEXT.toUpperCase() }).diff(),
      [],
    );
    assert.deepEqual(
      Morph.tryCast(Reference, { all: [TEXT, TEXT] }).issues?.map(({ code }) => code),
      ['not_unique'],
    );
  });

  it('is a string with a pattern in JSON Schema', () => {
    const { type, pattern } = (Morph.jsonSchema(Reference) as any).properties.to;
    assert.equal(type, 'string');
    assert.match(TEXT, new RegExp(pattern));
    assert.doesNotMatch('twelve chars', new RegExp(pattern));
  });
});
