import {
  Check,
  Field,
  HasMany,
  IntersectionType,
  Morph,
  OmitType,
  PartialType,
  PickType,
  Schema,
} from 'class-morph';
import { brief } from '../../support/issues';
import type { Library } from './verdicts';

export function testClassesAndVerbs(is: Library): void {
  class User {
    @Field('integer') id?: number;
    @Field('string') @is.IsNotEmpty() @is.IsAlpha() name!: string;
    @Field('string') @is.IsEmail() email?: string;
  }
  const bad = { name: '1', email: 'x' };
  const issues = ['name: isAlpha', 'email: isEmail'];

  test("a subclass keeps its parent's rules, and gives the parent none of its own", () => {
    class Admin extends User {
      @is.MinLength(3) override name: string = '';
      @Field('string') @is.Contains('@corp') override email?: string = undefined;
    }
    expect(brief(Morph.tryCast(Admin, bad))).toEqual([
      'name: isAlpha',
      'name: minLength',
      'email: isEmail',
      'email: contains',
    ]);
    expect(brief(Morph.tryCast(User, bad))).toEqual(issues);
  });

  test('derived classes keep the rules of the fields they keep', () => {
    class Named {
      @Field('string') @is.MinLength(3) name?: string;
    }
    class Patch extends PartialType(User) {}
    expect(brief(Morph.tryCast(Patch, {}))).toEqual([]);
    expect(brief(Morph.tryCast(Patch, bad))).toEqual(issues);
    expect(brief(Morph.tryCast(Patch, { name: null }))).toEqual(['name: required']);
    expect(brief(Morph.tryCast(PickType(User, ['email']), bad))).toEqual(['email: isEmail']);
    expect(brief(Morph.tryCast(OmitType(User, ['email']), bad))).toEqual(['name: isAlpha']);
    expect(brief(Morph.tryCast(IntersectionType(User, Named), bad))).toEqual([
      'name: isAlpha',
      'name: minLength',
      'email: isEmail',
    ]);
  });

  test('a field that is left out is neither required nor checked', () => {
    expect(brief(Morph.tryCast(User, { email: 'x' }, { only: ['id'] }))).toEqual([]);
  });

  test('construct and @Check run only once the rules have passed', () => {
    const ran: string[] = [];
    @Schema({ construct: ({ code }: any) => (ran.push('construct'), new Currency(code)) })
    class Currency {
      @Field('string') @is.IsISO4217CurrencyCode() readonly code: string;
      constructor(code: string) {
        this.code = code;
      }
    }
    class Checked extends User {
      @Check() note() {
        ran.push('check');
      }
    }
    expect(brief(Morph.tryCast(Currency, { code: 'x' }))).toEqual(['code: isISO4217CurrencyCode']);
    expect(brief(Morph.tryCast(Checked, bad))).toEqual(issues);
    expect(ran).toEqual([]);
    expect(Morph.cast(Currency, { code: 'EUR' }).code).toBe('EUR');
    Morph.cast(Checked, { name: 'a' });
    expect(ran).toEqual(['construct', 'check']);
  });

  test('validate and create apply the rules', () => {
    expect(brief(Morph.validate(Object.assign(new User(), bad)))).toEqual(issues);
    expect(brief(Morph.validate(new User()))).toEqual(['name: required']);
    expect(Morph.validate(Morph.create(User, { name: 'a' }))).toEqual([]);
    expect(() => Morph.create(User, bad)).toThrow('must be an email');
  });

  test('update, merge and changesets judge what was sent, and assign nothing on failure', () => {
    const user = Object.assign(new User(), { name: 'a', email: 'kept from before' });
    expect(brief(Morph.tryUpdate(user, { id: 1, ...bad }))).toEqual(issues);
    expect(brief(Morph.tryMerge(user, bad))).toEqual(issues);
    expect(brief(Morph.changeset(user, bad).issues)).toEqual(issues);
    expect(brief(Morph.changeset(User, bad).issues)).toEqual(issues);
    expect(brief(Morph.changeset(user, {}).put('name', '1').issues)).toEqual(['name: isAlpha']);
    expect(user).toEqual({ name: 'a', email: 'kept from before' });
    expect(Morph.update(user, { name: 'b' }).name).toBe('b');
  });

  test('on update, a rule sees the merged object and the merged children', () => {
    class Team {
      @Field('boolean') small?: boolean;
      @HasMany(() => User, { onMissing: 'keep' })
      @is.ValidateIf((team) => team.small)
      @is.ArrayMaxSize(1)
      members!: User[];
    }
    const team = Morph.cast(Team, { small: true, members: [{ id: 1, name: 'a' }] });
    expect(brief(Morph.tryUpdate(team, { members: [{ id: 1, name: '1' }] }))).toEqual([
      'members.0.name: isAlpha',
    ]);
    expect(brief(Morph.tryUpdate(team, { members: [{ name: 'b' }] }))).toEqual(['members: arrayMaxSize']);
    expect(Morph.update(team, { small: false, members: [{ name: 'b' }] }).members).toHaveLength(2);
  });
}
