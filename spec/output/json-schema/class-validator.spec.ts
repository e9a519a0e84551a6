import { defineSchema, Field, Morph } from 'class-morph';
import { IsEmail, IsEnum, IsIn, IsUUID, Matches } from 'class-validator';
import { TARGETS, validatorFor } from './validators';

enum Level {
  Low,
  High,
}

const CASES: [name: string, type: any, rule: PropertyDecorator, good: unknown[], bad: unknown[]][] = [
  [
    '@IsEmail',
    'string',
    IsEmail(),
    ['josé@example.com', 'a@bücher.example', '"a b"@example.com'],
    ['a', 'a@'],
  ],
  ['@IsEmail in ASCII', 'string', IsEmail({ allow_utf8_local_part: false }), ['a@bücher.example'], ['@a']],
  ['@IsEmail without a TLD', 'string', IsEmail({ require_tld: false }), ['root@localhost'], ['root']],
  ['@IsEmail at an address', 'string', IsEmail({ allow_ip_domain: true }), ['a@[192.0.2.1]'], ['']],
  ['@IsUUID', 'string', IsUUID(), ['3F2B8C1E-7A4D-4E6F-9B1A-0123456789AB'], ['3F2B8C1E']],
  ['@Matches on halves of characters', 'string', Matches(/^[\uD800-\uDBFF][\uDC00-\uDFFF]$/), ['😀'], [1]],
  ['@Matches on what is no property escape', 'string', Matches(new RegExp('^\\p{L}$')), ['p{L}'], [1]],
  ['@Matches in Unicode mode', 'string', Matches(/^\p{L}$/u), ['é'], ['p{L}']],
  ['@IsEnum on numbers', 'integer', IsEnum(Level), [0, 1], [2, 'Low']],
  ["@IsEnum on a numeric enum's names", 'string', IsEnum(Level), ['Low'], ['Middle']],
  ['@IsEnum on keys with digits', 'string', IsEnum({ '2FA': 'two', None: 'none' }), ['two', 'none'], ['2FA']],
  ['each, in a value of any type', 'json', IsIn(['a'], { each: true }), [['a', 'a']], []],
];

describe.each(TARGETS)('what a rule allows passes the schema, in %s', (target) => {
  test.each(CASES)('%s', (_, type, rule, good, bad) => {
    const Holder = defineSchema({ value: Field(type, { constraints: [rule] }) });
    const dumps = good.map((value) => Morph.dump(Morph.cast(Holder, { value }), { schema: Holder }));
    for (const io of ['input', 'output'] as const) {
      const accepts = validatorFor(Morph.jsonSchema(Holder, { io, target }), target);
      expect(dumps.filter((dump) => !accepts(dump))).toEqual([]);
      expect(bad.filter((value) => accepts({ value }))).toEqual([]);
    }
  });
});
