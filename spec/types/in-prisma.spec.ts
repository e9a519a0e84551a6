import { anyOf, Field, ListOf, Morph, recordOf, tupleOf } from 'class-morph';
import { toPrisma } from 'class-morph/orm';

class Key {
  @Field('bytes') secret!: Uint8Array;
  @ListOf('bytes') former!: Uint8Array[];
  @Field(recordOf('bytes')) byName!: Record<string, Uint8Array>;
}

it('toPrisma gives bytes as they are for a column, and as base64 within JSON', () => {
  const data = toPrisma(Morph.changeset(Key, { secret: 'AQ==', former: ['Ag=='], byName: { a: 'Aw==' } }));
  expect(data).toEqual({ secret: Uint8Array.of(1), former: [Uint8Array.of(2)], byName: { a: 'Aw==' } });
});

class Lock {
  @Field(anyOf('integer', () => Key)) key!: number | Key;
  @Field(tupleOf('integer', anyOf('boolean', 'bytes'))) pair!: [number, boolean | Uint8Array];
}

it('toPrisma stores a union by its member and a tuple by its parts', () => {
  expect(toPrisma(Morph.changeset(Lock, { key: { secret: 'AQ==' }, pair: [1, 'Ag=='] }))).toEqual({
    key: { secret: 'AQ==', former: [] },
    pair: [1, 'Ag=='],
  });
});
