import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineSchema, Field, listOf, Morph } from 'class-morph';
import { brief, mistakeOf } from '../../support/issues';
import { SAMPLES } from './samples';

export type Library = typeof import('class-validator');

const CLASSES = ['MetadataStorage', 'ValidationError', 'ValidationTypes', 'Validator'];
/** They are no rule by themselves. The tests of custom constraints and of conditions compare them. */
const WIRING = ['Validate', 'ValidatorConstraint', 'ValidateIf'];
const DIFFERENT = ['Allow', 'IsDefined', 'IsOptional', 'ValidateNested', 'ValidatePromise'];

function subject(type: any, decorator: PropertyDecorator): new () => { value: unknown } {
  class Subject {
    value: unknown;
  }
  decorator(Subject.prototype, 'value');
  return defineSchema(Subject, { value: Field(type) });
}

export function testVerdicts(library: Library, missing: readonly string[]): void {
  const samples = Object.entries(SAMPLES).filter(([name]) => !missing.includes(name));

  test('every decorator is compared, or documented as a difference', () => {
    const decorators = Object.keys(library).filter(
      (name) => /^[A-Z][a-z]/.test(name) && !CLASSES.includes(name),
    );
    expect(decorators.sort()).toEqual([...samples.map(([name]) => name), ...WIRING, ...DIFFERENT].sort());
    const page = readFileSync(join(__dirname, '../../../docs/class-validator.md'), 'utf8');
    const differences = page.split('\n## ').find((section) => section.startsWith('Differences'));
    for (const name of DIFFERENT) expect(differences).toContain(`\`@${name}\``);
  });

  describe.each(samples)('@%s', (name, { type, good, bad, parameters }) => {
    const decorator = (): PropertyDecorator => library[name](...parameters);

    test("gives class-validator's verdict, code and message", () => {
      const Subject = subject(type, decorator());
      const theirs = (value: unknown) => library.validateSync(Object.assign(new Subject(), { value }));
      expect(theirs(good)).toEqual([]);
      expect(Morph.cast(Subject, { value: good }).value).toEqual(good);

      const [[code, message]] = Object.entries(theirs(bad)[0].constraints!);
      expect(Morph.tryCast(Subject, { value: bad }).issues).toMatchObject([
        { path: ['value'], code, message: message.replace(/^value /, '') },
      ]);
    });

    test('gives the same as a value in "constraints"', () => {
      const Subject = defineSchema({ value: Field(type, { constraints: [decorator()] }) });
      expect(brief(Morph.tryCast(Subject, { value: good }))).toEqual([]);
      const expected = Morph.tryCast(subject(type, decorator()), { value: bad }).issues;
      expect(Morph.tryCast(Subject, { value: bad }).issues).toEqual(expected);
    });
  });

  // These take more than strings, or pass whatever is not what they look for.
  const VERSATILE = [
    'ValidateBy',
    'Equals',
    'NotEquals',
    'IsEmpty',
    'IsNotEmpty',
    'IsIn',
    'IsNotIn',
    'IsEnum',
    'IsLongitude',
  ];

  test.each(samples.filter(([name, { type }]) => type === 'string' && !VERSATILE.includes(name)))(
    '@%s on a Date field is a mistake',
    (name, { parameters }) => {
      const Subject = subject('datetime', library[name](...parameters));
      expect(mistakeOf(() => Morph.cast(Subject, {}))).toMatch(/^Subject\.value: .* needs a string/);
    },
  );

  test.each([
    ['decimal', library.Min(1), 'min needs a number'],
    ['date', library.IsDate(), 'isDate needs a Date'],
    ['string', library.IsBoolean(), 'isBoolean needs a boolean'],
    ['string', library.ArrayNotEmpty(), 'arrayNotEmpty needs a list'],
    [listOf('string'), library.IsEmail(), 'Add { each: true }'],
    [listOf('integer'), library.IsEmail({}, { each: true }), 'Remove it'],
    ['json', library.ValidateNested(), 'Use @HasOne or @HasMany'],
  ])('a rule that cannot fit its field is a mistake (%#)', (type, decorator, words) => {
    expect(mistakeOf(() => Morph.cast(subject(type, decorator), {}))).toContain(words);
  });
}
