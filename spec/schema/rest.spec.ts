import {
  Aggregate,
  Field,
  HasOne,
  Morph,
  MorphSchemaError,
  OmitType,
  PartialType,
  Rest,
  Schema,
} from 'class-morph';
import { parseCsv } from 'class-morph/csv';
import { brief, issuesOf } from '../support/issues';
import { codesOf } from '../support/one-field';

class Place {
  @Field('string') city?: string;
}

@Schema({ naming: 'snake_case', unknownKeys: 'error' })
class Event {
  @Field('string', { aliases: ['title'] }) eventName?: string;
  @Field('string', { writeOnly: true }) token?: string;
  @Field('string', { readOnly: true }) owner?: string;
  @Field('string', { groups: ['admin'] }) role?: string;
  @HasOne(() => Place, { prefix: 'at', groups: ['admin'] }) place?: Place;
  @Aggregate({ day: Field('date') }, ({ day }) => day, { groups: ['admin'] }) when?: string;
  @Rest() extra!: Record<string, unknown>;
}

const RESERVED = JSON.parse(
  '{"eventName":1,"title":"a","token":"t","owner":"o","role":"r","at_city":"c","place":1,"day":1,"__proto__":{"a":1}}',
);

describe('@Rest', () => {
  it('holds the other keys, and writes them beside the fields', () => {
    const data = { event_name: 'Launch', colour: null, extra: { nested: [1] } };
    const event = Morph.cast(Event, data);
    expect(event.extra).toEqual({ colour: null, extra: { nested: [1] } });
    expect([Morph.dump(event), Morph.deepFilter(Event, data), Morph.validate(event)]).toEqual([
      data,
      data,
      [],
    ]);
    expect(Morph.cast(Event, {}).extra).toEqual({});
  });

  it('is no way around a declared field, in either direction', () => {
    expect(Object.keys(Morph.cast(Event, RESERVED).extra)).toEqual([]);
    expect(Object.keys(Morph.cast(Event, { event_name: 'a' }, { except: ['eventName'] }).extra)).toEqual([]);
    expect(Object.keys(Morph.create(Event, { extra: RESERVED }).extra)).toEqual([]);
    expect(Object.keys(Morph.dump(Object.assign(new Event(), { extra: { ...RESERVED, kept: 1 } })))).toEqual([
      'kept',
    ]);
  });

  it('is none in a derived class, by `put` or in a form', () => {
    expect(Morph.dump(Morph.cast(OmitType(Event, ['token']), { token: 'secret' }))).toEqual({});
    expect(Morph.changeset(Event, {}).put('extra', { owner: 'me', a: 1 }).apply().extra).toEqual({ a: 1 });
    expect(Morph.cast(Event, new URLSearchParams('owner=me&t=1&t=2&o[k]=1')).extra).toEqual({
      t: ['1', '2'],
      o: { k: '1' },
    });
  });

  it('keeps the keys that an update does not send', () => {
    const event = Morph.cast(Event, { a: 1, b: 1 });
    expect(Morph.update(event, { b: 2, c: 3 }).extra).toEqual({ a: 1, b: 2, c: 3 });
    expect(Morph.update(event, Morph.cast(PartialType(Event), { a: 0 })).extra).toEqual({ a: 0, b: 2, c: 3 });
    expect(Morph.changeset(event, {}).put('extra', { d: 4 }).apply().extra).toEqual({ d: 4 });
  });

  it('casts by its type, with issues under each key, and shows in JSON Schema', () => {
    class Scores {
      @Field('string') name?: string;
      @Rest('integer', { min: 0 }) scores!: Record<string, number>;
    }
    expect(Morph.cast(Scores, { name: 'a', maths: '3' }).scores).toEqual({ maths: 3 });
    expect(codesOf(Morph.tryCast(Scores, { maths: -1 }))).toEqual(['maths too_small']);
    expect(Morph.jsonSchema(Scores)).toMatchObject({ additionalProperties: { type: 'integer', minimum: 0 } });
    expect(() => parseCsv(Scores, 'name\na\n')).toThrow(MorphSchemaError);
    expect(parseCsv(Scores, 'name\na\n', { except: ['scores'] })).toEqual([{ name: 'a', scores: {} }]);
  });
});

it.each([
  ['a Map', new Map([['branch', 'main']])],
  ['an instance', Morph.cast(Place, { city: 'Oslo' })],
  ['a list', ['main']],
])('refuses to dump %s in place of the record, whose members would be lost', (_, extra) => {
  const event = Object.assign(new Event(), { extra });
  expect(brief(issuesOf(() => Morph.dump(event)))).toEqual(['extra: invalid_type']);
});
