import { defineSchema, Field, HasMany, HasOne, mapOf, Morph, recordOf } from 'class-morph';
import { stringifyCsv } from 'class-morph/csv';
import { jsonPatch } from 'class-morph/patch';
import { stringifyXml } from 'class-morph/xml';

class User {
  @Field('string') name = 'Ada';
  @Field('string') email = 'shown';
  @Field('string') phone = 'shown';
}
class Minor extends User {
  @Field('string', { writeOnly: true }) override email = 'SECRET';
  @Field('string', { groups: ['parent'] }) override phone = 'SECRET';
  @Field('string') school = 'SECRET';
}
class Pupil extends Minor {}
class Team {
  @HasOne(() => User) lead: User = new Minor();
  @HasMany(() => User) members = [new User(), new Pupil()];
}

describe('a field that a subclass hides', () => {
  it('is left out where its parent class is named', () => {
    const expected = { lead: { name: 'Ada' }, members: [{ ...new User() }, { name: 'Ada' }] };
    expect(Morph.dump(new Team())).toEqual(expected);
    expect(Morph.toPlain(new Team())).toEqual(expected);
    expect(Morph.dump(new Minor(), { schema: User })).toEqual({ name: 'Ada' });
  });

  it('is written under its group', () =>
    expect(Morph.dump(new Team(), { groups: ['parent'] }).lead).toEqual({ name: 'Ada', phone: 'SECRET' }));

  it('is left out of CSV and XML', () => {
    expect(stringifyCsv(User, new Team().members)).toBe('name,email,phone\nAda,shown,shown\nAda,,\n');
    const xml = stringifyXml(Team, new Team(), { root: 'team' });
    expect([xml.includes('shown'), xml.includes('SECRET')]).toEqual([true, false]);
  });

  it('cannot be copied by a JSON Patch', () => {
    const copying = (key: string) =>
      jsonPatch(new Team(), [{ op: 'copy', from: `/lead/${key}`, path: '/members/0/email' }]);
    expect([copying('email').valid, copying('name').valid]).toEqual([false, true]);
  });
});

it.each([recordOf('json'), recordOf('string'), mapOf('json')])(
  'an instance in a record field keeps its hidden values',
  (type: any) => {
    const Holder = defineSchema({ value: Field(type) });
    const holder = { value: Object.assign(new Minor(), { school: 'Elm', undeclared: 'SECRET' }) };
    expect(Morph.dump(holder, { schema: Holder })).toEqual({ value: { name: 'Ada', school: 'Elm' } });
    expect(stringifyCsv(Holder, [holder]) + stringifyXml(Holder, holder, { root: 'a' })).toMatch(
      /^(?!.*SECRET).*Elm/s,
    );
  },
);
