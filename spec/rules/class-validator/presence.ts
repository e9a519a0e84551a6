import { Enforce, Field, HasMany, HasOne, ListOf, Morph } from 'class-morph';
import { brief, mistakeOf } from '../../support/issues';
import type { Library } from './verdicts';

export function testPresence(is: Library): void {
  class Profile {
    @Field('string') @is.IsDefined() code!: string;
    @Field('string') @is.IsNotEmpty() name!: string;
    @Field('string') @is.IsOptional() @is.IsNotEmpty() nickname?: string | null;
    @Field('string') @is.IsEmail() email?: string;
  }

  test('@IsDefined and @IsNotEmpty enforce, and other rules skip an absent value', () => {
    for (const input of [{}, { code: null, name: null, email: null }])
      expect(brief(Morph.tryCast(Profile, input))).toEqual(['code: required', 'name: required']);
    expect(brief(Morph.tryCast(Profile, { code: '', name: '' }))).toEqual(['name: isNotEmpty']);
  });

  test('@IsOptional means optional and nullable, in an enforced class too', () => {
    @Enforce()
    class Strict {
      @Field('string') @is.IsOptional() @is.MinLength(2) note?: string | null;
      @ListOf('string') @is.IsOptional() @is.ArrayNotEmpty() tags?: string[];
    }
    expect({ ...Morph.cast(Strict, {}) }).toEqual({ note: undefined, tags: undefined });
    expect(Morph.cast(Strict, { note: null }).note).toBeNull();
    expect(brief(Morph.tryCast(Strict, { note: 'a' }))).toEqual(['note: minLength']);
    expect(brief(Morph.tryCast(Profile, { code: 'a', name: 'a', nickname: '' }))).toEqual([
      'nickname: isNotEmpty',
    ]);
  });

  test('an absent value is told the message that the decorator was given', () => {
    class Login {
      @Field('string') @is.IsNotEmpty({ message: 'Enter a $property for $target' }) name!: string;
    }
    const issues = [{ code: 'required', message: 'Enter a name for Login' }];
    expect(Morph.tryCast(Login, {}).issues).toMatchObject(issues);
    expect(Morph.tryUpdate(Morph.cast(Login, { name: 'a' }), { name: null }).issues).toMatchObject(issues);
  });

  test('an absent list does not become an empty one that breaks its own rule', () => {
    class Post {
      @ListOf('string') @is.ArrayNotEmpty() tags!: string[];
      @ListOf('string') @is.ArrayMinSize(1) authors!: string[];
      @ListOf('string') @is.ArrayContains(['en']) languages!: string[];
      @ListOf('string', { optional: true }) @is.ArrayMinSize(1) links?: string[];
      @ListOf('string') @is.ArrayMaxSize(1) notes!: string[];
    }
    expect(brief(Morph.tryCast(Post, {}))).toEqual([
      'tags: required',
      'authors: required',
      'languages: required',
    ]);
  });

  test('@ValidateIf sees the cast object, and agrees with class-validator', () => {
    class Account {
      @Field('string')
      @is.ValidateIf((account) => account.business === true)
      @is.IsNotEmpty()
      @is.MinLength(3)
      vat?: string;
      @Field('boolean') business?: boolean;
    }
    for (const business of [true, false]) {
      for (const vat of [undefined, 'a', 'abc']) {
        const errors = is.validateSync(Object.assign(new Account(), { business, vat }));
        expect(Morph.tryCast(Account, { business: String(business), vat }).ok).toBe(errors.length === 0);
      }
    }
    expect(brief(Morph.tryCast(Account, { business: true }))).toEqual(['vat: required']);
  });

  test('a ValidateIf that looks like @IsOptional is not taken for it', () => {
    const UnlessNull = (target: object, propertyName: string) =>
      is.ValidateIf((object) => object[propertyName] !== null)(target, propertyName);
    class Link {
      @Field('string', { nullable: true }) @UnlessNull @is.IsDefined() url!: string | null;
    }
    expect(brief(Morph.tryCast(Link, {}))).toEqual(['url: required']);
    expect(Morph.cast(Link, { url: null }).url).toBeNull();
  });

  test('relations are checked with or without @ValidateNested, once', () => {
    class Team {
      @HasOne(() => Profile) lead?: Profile;
      @HasMany(() => Profile) @is.ValidateNested({ each: true }) @is.ArrayMaxSize(1) members!: Profile[];
    }
    const [good, bad] = [
      { code: 'a', name: 'a' },
      { code: 'a', name: '' },
    ];
    expect(brief(Morph.tryCast(Team, { lead: bad, members: [bad] }))).toEqual([
      'lead.name: isNotEmpty',
      'members.0.name: isNotEmpty',
    ]);
    expect(brief(Morph.tryCast(Team, { members: [good, good] }))).toEqual(['members: arrayMaxSize']);
  });

  test('@Allow and @ValidatePromise do nothing on a field', async () => {
    class Loose {
      @Field('integer') @is.Allow() count?: number;
      @Field('any') @is.ValidatePromise() @is.IsString() later: unknown;
    }
    expect(Morph.cast(Loose, { count: '1', later: 'a' })).toEqual({ count: 1, later: 'a' });
    expect(brief(await Morph.tryCastAsync(Loose, { later: Promise.resolve('a') }))).toEqual([
      'later: isString',
    ]);
  });

  test('a decorator on a property that is no field is a mistake', () => {
    class Half {
      @Field('string') name?: string;
      @is.IsEmail() email?: string;
    }
    expect(mistakeOf(() => Morph.cast(Half, {}))).toMatch(/^Half\.email: .*Add @Field/);
  });
}
