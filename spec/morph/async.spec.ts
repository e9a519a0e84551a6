import { Check, Field, HasMany, ListOf, Morph, MorphError, Schema } from 'class-morph';
import { holder } from '../support/fields';
import { brief, mistakeOf } from '../support/issues';

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const isFree = async (name: string) => (
  await pause(name === 'taken' ? 5 : 0),
  name !== 'taken' || 'is taken'
);

class Member {
  @Field('integer') id?: number;
  @Field('string', { validate: isFree }) name?: string;
  @Field('integer') age?: number;
}

class Club {
  @Field('string', { validate: isFree }) name?: string;
  @ListOf('string', { validate: isFree }) aliases!: string[];
  @HasMany(() => Member, { onMissing: 'keep' }) members!: Member[];
  @Field('integer') size?: number;

  @Check({ path: 'size' }) async fits() {
    return this.members.length <= (this.size ?? Infinity);
  }
}

const BAD = {
  name: 'taken',
  aliases: ['a', 'taken'],
  members: [{ name: 'taken', age: 'x' }, { name: 'b' }],
  size: 'x',
};
const BAD_ISSUES = [
  'name: invalid',
  'aliases.1: invalid',
  'members.0.name: invalid',
  'members.0.age: invalid_type',
  'size: invalid_type',
];

describe('async rules', () => {
  it('are awaited, and their issues keep declaration order', async () => {
    expect(brief(await Morph.tryCastAsync(Club, BAD))).toEqual(BAD_ISSUES);
    expect(brief(await Morph.tryCastAsync([Club], [{}, BAD]))).toEqual(
      BAD_ISSUES.map((issue) => `1.${issue}`),
    );
    await expect(Morph.castAsync(Club, BAD)).rejects.toBeInstanceOf(MorphError);
    expect((await Morph.castAsync(Club, { members: [{ name: 'a' }] })).members[0]).toBeInstanceOf(Member);
    expect(brief(await Morph.tryCastAsync(Club, { members: [{}], size: 0 }))).toEqual(['size: invalid']);
  });

  it('are awaited by updates, merges, changesets and validation', async () => {
    const club = await Morph.castAsync(Club, {});
    expect(brief(await Morph.tryUpdateAsync(club, BAD))).toEqual(BAD_ISSUES);
    expect(brief(await Morph.tryMergeAsync(club, BAD))).toEqual(BAD_ISSUES);
    expect(
      brief(
        await Morph.changeset(club, BAD)
          .applyAsync()
          .catch((error) => error),
      ),
    ).toEqual(BAD_ISSUES);
    expect((await Morph.mergeAsync(club, { name: 'a', aliases: ['b'] })).aliases).toEqual(['b']);
    expect(club).toEqual({ aliases: [], members: [] });
    expect(brief(await Morph.validateAsync(Object.assign(club, { name: 'taken' })))).toEqual([
      'name: invalid',
    ]);
  });

  it('are never passed by a sync call', () => {
    const member = Object.assign(new Member(), { name: 'a' });
    for (const call of [
      () => Morph.tryCast(Member, { name: 'taken' }),
      () => Morph.update(member, { name: 'taken' }),
      () => Morph.validate(member),
      () => Morph.changeset(member, { name: 'taken' }).valid,
      () => Morph.changeset(member, { name: 'taken' }).apply(),
    ]) {
      expect(mistakeOf(call)).toContain('Member.name has an async rule');
    }
    expect(mistakeOf(() => Morph.cast(Club, {}))).toContain('Club.fits has an async rule');
    expect(member.name).toBe('a');
  });

  it('come before construct', async () => {
    const construct = jest.fn(() => new Named());
    @Schema({ construct })
    class Named {
      @Field('string', { validate: isFree }) name?: string;
    }
    expect((await Morph.tryCastAsync(Named, { name: 'taken' })).ok).toBe(false);
    expect(construct).not.toHaveBeenCalled();
  });

  it('let an update assign only its own changes', async () => {
    const club = await Morph.castAsync(Club, { name: 'old', members: [{ id: 1 }] });
    const slow = Morph.updateAsync(club, { name: 'new', members: [{ name: 'late' }] });
    club.size = 9;
    club.members = [...club.members, Object.assign(new Member(), { name: 'early' })];
    expect(club.name).toBe('old');
    await slow;
    expect(club).toMatchObject({
      name: 'new',
      size: 9,
      members: [{ id: 1 }, { name: 'early' }, { name: 'late' }],
    });
  });

  it('leave a changeset usable while they are awaited', async () => {
    const changeset = Morph.changeset(Member, { name: 'abc' });
    const next = changeset.put('age', changeset.get('name')!.length).validate('age', async (age) => age < 5);
    expect(await next.applyAsync()).toEqual({ name: 'abc', age: 3 });
    expect(
      brief(
        await next
          .validate('age', async () => 'no')
          .applyAsync()
          .catch((error) => error),
      ),
    ).toEqual(['age: invalid']);
    expect(
      brief(
        await Morph.changeset(Member, { name: 'taken' })
          .drop('name')
          .applyAsync()
          .catch((error) => error),
      ),
    ).toEqual(['name: invalid']);
  });

  it('pass on a rejection, and reject for a bad call instead of throwing', async () => {
    const Holder = holder(Field('string', { validate: () => Promise.reject(new Error('database down')) }));
    await expect(Morph.tryCastAsync(Holder, { value: 'a' })).rejects.toThrow('database down');
    await expect(Morph.tryUpdateAsync(new Holder(), { value: 'a' })).rejects.toThrow('database down');
    await expect(Morph.castAsync(class {}, {})).rejects.toThrow('has no fields');
  });

  it('stop at maxIssues', async () => {
    const validate = jest.fn(async () => false);
    const result = await Morph.tryCastAsync(
      holder(ListOf('integer', { validate })),
      { value: Array(50).fill(1) },
      { maxIssues: 2 },
    );
    expect(brief(result)).toEqual(['value.0: invalid', 'value.1: invalid', ': too_many_issues']);
    expect(validate).toHaveBeenCalledTimes(3);
  });
});
