import { anyOf, Field, HasOne, listOf, mapOf, Morph, recordOf, Rest, tupleOf } from 'class-morph';
import { jsonPatch, mergePatch } from 'class-morph/patch';
import { brief } from '../support/issues';

class Badge {
  @Field('string', { immutable: true }) serial?: string;
}

class Seat {
  @Field('integer') id?: number;
  @Field('string', { immutable: true }) owner?: string;
  @Field('string') label?: string;
  @Field('string', { nullable: true, default: 'none' }) note?: string | null;
  @HasOne(() => Badge) badge?: Badge;
}

class Hall {
  @Field(recordOf(() => Seat)) record?: Record<string, Seat>;
  @Field(mapOf(() => Seat)) map?: Map<string, Seat>;
  @Field(anyOf('string', () => Seat)) union?: string | Seat;
  @Field(recordOf(listOf(() => Seat))) rows?: Record<string, Seat[]>;
  @Field(tupleOf('string', () => Seat)) pair?: [string, Seat];
  @Rest(() => Seat) rest!: Record<string, Seat>;
}

const seat = { id: 1, owner: 'ann', label: 'A', note: 'x', badge: { serial: 's' } };
const hall = () =>
  Morph.cast(Hall, {
    record: { a: seat },
    map: { a: seat },
    union: seat,
    rows: { a: [{ ...seat, id: 2 }, seat] },
    pair: ['p', seat],
    extra: seat,
  });
const nested = (keys: string[], value: unknown): any =>
  keys.reduceRight((inner, key) => ({ [key]: inner }), value);
const seatAt = (instance: Hall, keys: string[]) =>
  keys.reduce((value: any, key) => value[key], Morph.dump(instance));

describe.each(['record.a', 'map.a', 'union', 'extra'])('a merge patch of the instance at %s', (place) => {
  const keys = place.split('.');
  const patch = (body: object) => mergePatch(hall(), nested(keys, body));

  it.each([
    [{ owner: 'bob' }, 'owner'],
    [{ owner: null }, 'owner'],
    [{ id: 2 }, 'id'],
    [{ badge: { serial: 't' } }, 'badge.serial'],
  ])('refuses %j', (body, path) => expect(brief(patch(body))).toEqual([`${place}.${path}: immutable`]));

  it('takes the same value again, and stores a null in a nullable field', () => {
    const result = patch({ id: '1', owner: 'ann', label: null, note: null }).apply();
    expect(seatAt(result, keys)).toEqual({ ...seat, label: undefined, note: null });
  });
});

describe.each(['record.a', 'map.a', 'union', 'rows.a.1', 'pair.1', 'extra'])(
  'a JSON Patch of the instance at %s',
  (place) => {
    const pointer = `/${place.replaceAll('.', '/')}`;
    const patch = (op: string, key: string, value?: unknown) =>
      jsonPatch(hall(), [{ op, path: `${pointer}/${key}`, value }]);

    it.each([
      ['replace', 'owner', 'bob', 'immutable'],
      ['remove', 'id', undefined, 'immutable'],
      ['add', 'colour', 'red', 'unknown_key'],
      ['replace', 'label', null, 'not_nullable'],
    ])('refuses to %s %s', (op, key, value, code) =>
      expect(brief(patch(op, key, value))).toEqual([`${place}.${key}: ${code}`]),
    );

    it('edits another field', () =>
      expect(seatAt(patch('replace', 'label', 'B').apply(), place.split('.'))).toEqual({
        ...seat,
        label: 'B',
      }));

    it('may replace it whole, as an update does', () => {
      const changes = jsonPatch(hall(), [{ op: 'replace', path: pointer, value: { owner: 'bob' } }]);
      expect(seatAt(changes.apply(), place.split('.'))).toEqual({ owner: 'bob', note: 'none' });
    });
  },
);

it('follows an instance that an operation has moved', () => {
  const operations = [
    { op: 'remove', path: '/rows/a/0' },
    { op: 'replace', path: '/rows/a/0/owner', value: 'bob' },
  ];
  expect(brief(jsonPatch(hall(), operations))).toEqual(['rows.a.0.owner: immutable']);
  expect(brief(jsonPatch(hall(), operations.slice(0, 1)))).toEqual([]);
});

it('a merge patch finds a member by its key as the type of the keys reads it', () => {
  class Tally {
    @Field(recordOf('integer', { keys: 'uuid' })) counts?: Record<string, number>;
  }
  const id = 'AAAAAAAA-0000-4000-8000-000000000000';
  const patched = (count: number | null) =>
    mergePatch(Morph.cast(Tally, { counts: { [id]: 1 } }), { counts: { [id]: count } }).apply().counts;
  expect([patched(2), patched(null)]).toEqual([{ [id.toLowerCase()]: 2 }, {}]);
});
