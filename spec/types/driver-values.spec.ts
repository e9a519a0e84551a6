import { defineSchema, Field, Morph } from 'class-morph';

// What SQLite and node-postgres give for such columns.
it.each([
  ['decimal', 10.5, '10.50', '10.51'],
  ['decimal', 1e-7, '0.0000001', '0'],
  ['bigint', '9007199254740993', '9007199254740993', '9007199254740992'],
  ['bigint', 7, '7', '8'],
])('a %s held as %p is not changed by %p', (type: any, held, same, other) => {
  const schema = defineSchema({ amount: Field(type) });
  const changesFor = (amount: string) => Morph.changeset({ amount: held }, { amount }, { schema }).diff();
  expect([changesFor(same).length, changesFor(other).length]).toEqual([0, 1]);
});
