import { Field, ListOf, mapOf, Morph, recordOf, Schema, setOf } from 'class-morph';
import { brief, mistakeOf } from '../../support/issues';
import type { Library } from './verdicts';

export function testOptions(is: Library): void {
  test("rules run after Morph's own, on the cast value, and issues keep declaration order", () => {
    @Schema({ naming: 'snake_case', unknownKeys: 'error' })
    class Form {
      @Field('string', { trim: true, maxLength: 3 }) @is.IsAlpha() @is.IsUppercase() shortName?: string;
      @Field('integer') @is.Min(5) count?: number;
    }
    expect(Morph.cast(Form, { short_name: ' AB ', count: '5' })).toEqual({ shortName: 'AB', count: 5 });
    expect(brief(Morph.tryCast(Form, { short_name: 'abc1', count: 'x', extra: 1 }))).toEqual([
      'short_name: too_big',
      'short_name: isAlpha',
      'short_name: isUppercase',
      'count: invalid_type',
      'extra: unknown_key',
    ]);
    expect(brief(Morph.tryCast(Form, { count: 1, extra: 1 }))).toEqual(['count: min', 'extra: unknown_key']);
  });

  test('each reports the index or the key', () => {
    const each = { each: true };
    class Bag {
      @ListOf('integer') @is.Min(1, each) list!: number[];
      @Field(setOf('integer')) @is.Min(1, each) set?: Set<number>;
      @Field(mapOf('integer')) @is.Min(1, each) map?: Map<string, number>;
      @Field(recordOf('integer')) @is.Min(1, each) record?: Record<string, number>;
      @Field('json') @is.IsDefined(each) free?: unknown;
      @Field('integer') @is.Min(1, each) single?: number;
    }
    const input = (value: number) => ({
      list: [1, value],
      set: [1, value],
      map: { a: value },
      record: { b: value },
      free: [1, value || null],
      single: value,
    });
    expect(brief(Morph.tryCast(Bag, input(2)))).toEqual([]);
    const result = Morph.tryCast(Bag, input(0));
    expect(brief(result)).toEqual([
      'list.1: min',
      'set.1: min',
      'map.a: min',
      'record.b: min',
      'free.1: isDefined',
      'single: min',
    ]);
    expect(result.issues?.[0].message).toBe('must not be less than 1');
  });

  test('each stops at maxIssues', () => {
    const validate = jest.fn(() => false);
    class Many {
      @ListOf('integer')
      @is.ValidateBy({ name: 'never', validator: { validate } }, { each: true })
      list!: number[];
    }
    const result = Morph.tryCast(Many, { list: Array(50).fill(1) }, { maxIssues: 2 });
    expect(brief(result)).toEqual(['list.0: never', 'list.1: never', ': too_many_issues']);
    expect(validate).toHaveBeenCalledTimes(3);
  });

  test('ungrouped rules always run, and grouped ones only when named', () => {
    class User {
      @Field('string')
      @is.IsAlpha()
      @is.MinLength(5, { groups: ['strict'] })
      @is.IsUppercase({ groups: ['other'], always: true })
      name?: string;

      @Field('string') @is.IsDefined({ groups: ['strict'] }) email?: string;
    }
    expect(brief(Morph.tryCast(User, { name: 'a1' }))).toEqual(['name: isAlpha', 'name: isUppercase']);
    expect(brief(Morph.tryCast(User, { name: 'a1' }, { groups: ['strict'] }))).toEqual([
      'name: isAlpha',
      'name: minLength',
      'name: isUppercase',
      'email: required',
    ]);
  });

  test.each([
    '$property of $target is $value, not $constraint1 to $constraint2 ($constraint3, $constraint0)',
    ({ value, constraints, object, property, targetName }) =>
      `${value} ${constraints} ${object.constructor.name} ${object[property]} ${targetName} $property`,
  ])("a message reads as class-validator's does (%#)", (message) => {
    class Tag {
      @Field('string') @is.Length(2, 3, { message }) name?: string;
    }
    const [error] = is.validateSync(Object.assign(new Tag(), { name: 'a' }));
    expect(Morph.tryCast(Tag, { name: 'a' }).issues?.[0].message).toBe(error.constraints?.isLength);
  });

  test('tokens in the input stay as they are', () => {
    class Tag {
      @Field('string') @is.IsAlpha(undefined, { message: '$value is no word' }) name?: string;
    }
    expect(Morph.tryCast(Tag, { name: '$target $&' }).issues?.[0].message).toBe('$target $& is no word');
  });

  test('params hold the plain constraints and the context, and the message option rewords', () => {
    class Tag {
      @Field('string', { message: { isIn: 'is unheard of' } })
      @is.IsIn(['a', 'b'], { context: { help: 7 } })
      name?: string;
    }
    expect(Morph.tryCast(Tag, { name: 'c' }).issues).toEqual([
      {
        path: ['name'],
        code: 'isIn',
        message: 'is unheard of',
        params: { constraints: [['a', 'b']], context: { help: 7 } },
      },
    ]);
  });

  test('"constraints" takes custom decorators, and refuses one that was not called', () => {
    const Word = (target: object, property: string) => {
      is.IsAlpha()(target, property);
      is.IsLowercase()(target, property);
    };
    class Good {
      @Field('string', { constraints: [is.MinLength(3), Word] }) name?: string;
    }
    class Bad {
      @Field('string', { constraints: [Word, is.IsEmail as any] }) name?: string;
    }
    expect(brief(Morph.tryCast(Good, { name: 'A1' })).sort()).toEqual([
      'name: isAlpha',
      'name: isLowercase',
      'name: minLength',
    ]);
    expect(mistakeOf(() => Morph.cast(Bad, {}))).toContain('called: [IsEmail()]');
  });
}
