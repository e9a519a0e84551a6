import { Field, ListOf, Morph } from 'class-morph';
import { brief, mistakeOf } from '../../support/issues';
import type { Library } from './verdicts';

export function testCustomConstraints(is: Library): void {
  afterEach(() => is.useContainer(undefined as never));

  test("a constraint class gets class-validator's arguments, once, and gives its verdict", () => {
    const seen: unknown[] = [];
    @is.ValidatorConstraint({ name: 'sameAs' })
    class SameAs {
      validate(value, details) {
        seen.push(details);
        return value === details.object[details.constraints[0]];
      }
      defaultMessage() {
        return '$property must equal $constraint1';
      }
    }
    class Signup {
      @Field('string') @is.Validate(SameAs, ['password']) repeated?: string;
      @Field('string') password?: string;
    }
    expect(is.validateSync(Morph.cast(Signup, { repeated: 'a', password: 'a' }))).toEqual([]);
    expect(seen).toStrictEqual([seen[1], seen[1]]);
    expect(Morph.tryCast(Signup, { repeated: 'a', password: 'b' }).issues).toMatchObject([
      { path: ['repeated'], code: 'sameAs', message: 'must equal password' },
    ]);
    expect(seen).toHaveLength(3);
  });

  test('registerDecorator works without a name or a message, and any truthy verdict passes', () => {
    const HasDigit = (object: object, propertyName: string) =>
      is.registerDecorator({
        target: object.constructor,
        propertyName,
        validator: { validate: (value) => value.match(/\d/) },
      });
    class Key {
      @Field('string') @HasDigit text?: string;
    }
    expect(Morph.cast(Key, { text: 'a1' }).text).toBe('a1');
    expect(Morph.tryCast(Key, { text: 'a' }).issues).toMatchObject([
      { code: 'customValidation', message: 'is invalid' },
    ]);
  });

  test('a constraint class that is not registered, or is undefined, is a mistake', () => {
    class Forgotten {
      validate = () => false;
    }
    class First {
      @Field('string') @is.Validate(Forgotten) text?: string;
    }
    class Second {
      @Field('string') @is.Validate(undefined as never) text?: string;
    }
    expect(mistakeOf(() => Morph.cast(First, {}))).toMatch(/^First\.text: .*Forgotten.*@ValidatorConstraint/);
    expect(mistakeOf(() => Morph.cast(Second, {}))).toContain('import cycle');
  });

  test('a throw in a constraint propagates', () => {
    const failure = new Error('no database');
    const validate = () => {
      throw failure;
    };
    class Key {
      @Field('string') @is.ValidateBy({ name: 'broken', validator: { validate } }) text?: string;
    }
    expect(() => Morph.tryCast(Key, { text: 'a' })).toThrow(failure);
  });

  describe('an async constraint', () => {
    @is.ValidatorConstraint({ name: 'isFree', async: true })
    class IsFree {
      async validate(value: string) {
        await new Promise(setImmediate);
        return value !== 'taken';
      }
    }
    class User {
      @Field('string') @is.Validate(IsFree) @is.MaxLength(4) name?: string;
      @ListOf('string') @is.Validate(IsFree, { each: true }) aliases!: string[];
    }

    test('is awaited by the async verbs, in order', async () => {
      const bad = { name: 'taken', aliases: ['a', 'taken'] };
      const issues = ['name: isFree', 'name: maxLength', 'aliases.1: isFree'];
      const user = await Morph.castAsync(User, { name: 'free' });
      expect(brief(await Morph.tryCastAsync(User, bad))).toEqual(issues);
      expect(brief(await Morph.tryUpdateAsync(user, bad))).toEqual(issues);
      expect(brief(await Morph.validateAsync(Object.assign(new User(), bad)))).toEqual(issues);
      await expect(Morph.changeset(user, bad).applyAsync()).rejects.toThrow('aliases.1');
      expect(user).toEqual({ name: 'free', aliases: [] });
      expect((await Morph.changeset(user, { name: 'new' }).applyAsync()).name).toBe('new');
    });

    test('is never passed by a sync verb', () => {
      const bad = { name: 'taken' };
      for (const call of [
        () => Morph.tryCast(User, bad),
        () => Morph.tryUpdate(new User(), bad),
        () => Morph.validate(Object.assign(new User(), bad)),
        () => Morph.changeset(User, bad).apply(),
      ])
        expect(mistakeOf(call)).toContain('User.name has an async rule');
    });
  });

  test('a constraint class comes from the container, even one that is set after first use', () => {
    // It is named, and written, much like the class that registerDecorator makes.
    @is.ValidatorConstraint({ name: 'isKnown' })
    class CustomConstraint {
      constructor(private readonly validator = { validate: (sku: string): boolean => sku === 'b' }) {}
      validate(value: string) {
        return this.validator.validate(value);
      }
    }
    class Order {
      @Field('string') @is.IsAlpha() @is.Validate(CustomConstraint) sku?: string;
    }
    expect(brief(Morph.tryCast(Order, { sku: 'a' }))).toEqual(['sku: isKnown']);

    const get = jest.fn(() => new CustomConstraint({ validate: (sku) => sku === 'a' }));
    is.useContainer({ get });
    expect(brief(Morph.tryCast(Order, { sku: 'a' }))).toEqual([]);
    expect(get.mock.calls).toEqual([[CustomConstraint]]);
    expect(brief(Morph.tryCast(Order, { sku: 'b' }))).toEqual(['sku: isKnown']);
  });

  test("class-validator's store is not consulted again after first use", () => {
    class Tag {
      @Field('string') @is.IsAlpha() name?: string;
    }
    Morph.cast(Tag, { name: 'a' });
    const store = jest.replaceProperty(globalThis as any, 'classValidatorMetadataStorage', undefined);
    const result = Morph.tryCast(Tag, { name: '1' });
    store.restore();
    expect(brief(result)).toEqual(['name: isAlpha']);
  });
}
