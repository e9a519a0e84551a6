// Random DTOs as source text, with bodies for them. All choices come from one seeded generator.
import fc from 'fast-check';

interface Kind {
  readonly type: string;
  readonly decorators: readonly string[];
  readonly good: readonly unknown[];
  readonly initial?: readonly string[];
}

const CHILD = { city: 'Oslo', floor: 2 };

// prettier-ignore
const KINDS: readonly Kind[] = [
  { type: 'string', decorators: ['IsString()'], good: ['text', ''], initial: ["'start'"] },
  { type: 'string', decorators: ['IsNotEmpty()'], good: ['text'], initial: ["''", "'start'"] },
  { type: 'string', decorators: ['IsDefined()', "MinLength(3, { message: 'too short' })"], good: ['text'], initial: ["''"] },
  { type: 'string', decorators: ['IsEmail()', 'MaxLength(20)'], good: ['ada@example.com'] },
  { type: 'string', decorators: ['Allow()'], good: ['text', null] },
  { type: 'string', decorators: ["IsIn(['a', 'b'])"], good: ['a'] },
  { type: 'string', decorators: ["IsString({ groups: ['create'] })", "MaxLength(4, { groups: ['update'] })"], good: ['text'] },
  { type: 'string', decorators: ['Transform(({ value }) => value?.trim())', 'Length(2, 6)'], good: [' text '] },
  { type: 'string', decorators: ['Transform(lowerCase)', 'IsEmail()'], good: ['Ada@Example.com'] },
  { type: 'string', decorators: ["Transform(({ value }) => (typeof value === 'string' ? `<${value}>` : value), { toClassOnly: true })", 'MinLength(4)'], good: ['text'] },
  { type: 'string', decorators: ["Transform(({ value }) => (typeof value === 'string' ? `${value.slice(0, 2)}*` : value))", 'IsString()'], good: ['text'] },
  { type: 'string', decorators: ["Transform(({ value }) => value && '***', { toPlainOnly: true })", 'IsString()'], good: ['text'] },
  { type: 'string', decorators: ['Slug()'], good: [' My-Slug '] },
  { type: 'string', decorators: ['IsEven()'], good: ['ab'] },
  { type: 'number', decorators: ['IsInt()', 'Min(1)'], good: [1, 7], initial: ['1', '0'] },
  { type: 'number', decorators: ['IsNumber()'], good: [0, 2.5] },
  { type: 'number', decorators: ['Type(() => Number)', 'IsInt()', 'Min(1)'], good: [3, '4'], initial: ['1'] },
  { type: 'number', decorators: ['Type(() => Number)', 'Transform(({ value }) => value * 2, { toClassOnly: true })', 'Min(1)'], good: [3, '4'] },
  { type: 'number', decorators: ['Transform(({ value }) => Number(value))', 'IsPositive()'], good: ['4', 4] },
  { type: 'number', decorators: ['NumberField({ min: 2, int: true })'], good: [2, '3'] },
  { type: 'number', decorators: ['NumberField({ optional: true })'], good: [2.5, null] },
  { type: 'boolean', decorators: ['IsBoolean()'], good: [true, false], initial: ['false'] },
  { type: 'boolean', decorators: ["Transform(({ obj, key }) => obj[key] === 'true' || obj[key] === true)", 'IsBoolean()'], good: ['true', false] },
  { type: 'Color', decorators: ['IsEnum(Color)'], good: ['red'], initial: ['Color.Red'] },
  { type: 'Level', decorators: ['IsEnum(Level)'], good: [1] },
  { type: 'Date', decorators: ['Type(() => Date)', 'IsDate()'], good: ['2024-03-01T10:00:00Z', '2024-03-01T10:00', '2024-03-01'] },
  { type: 'Date', decorators: ['IsDateString()'], good: ['2024-03-01T10:00:00Z'] },
  { type: 'string | number', decorators: ['IsNotEmpty()'], good: ['a', 5] },
  { type: 'Record<string, unknown>', decorators: ['IsObject()'], good: [{ a: [1, null] }] },
  { type: 'string[]', decorators: ['IsArray()', 'IsString({ each: true })'], good: [[], ['a', '']], initial: ['[]'] },
  { type: 'string[]', decorators: ['ArrayMinSize(1)', 'MaxLength(3, { each: true })'], good: [['a']], initial: ['[]'] },
  { type: 'number[]', decorators: ['IsArray()', 'Type(() => Number)', 'IsInt({ each: true })'], good: [[1, '2']] },
  { type: 'Color[]', decorators: ['IsEnum(Color, { each: true })'], good: [['red']] },
  { type: 'string[]', decorators: ["Transform(({ value }) => (typeof value === 'string' ? value.split(',') : value))", 'IsString({ each: true })'], good: ['a,b', ['a']] },
  { type: 'Child', decorators: ['ValidateNested()', 'Type(() => Child)'], good: [CHILD, { ...CHILD, isAdmin: true, other: 1 }] },
  { type: 'Child', decorators: ['IsObject()', 'ValidateNested()', 'Type(() => Child)'], good: [CHILD] },
  { type: 'Child[]', decorators: ['IsArray()', 'ValidateNested({ each: true })', 'Type(() => Child)'], good: [[], [CHILD]] },
  { type: 'string', decorators: [], good: ['text'] },
  { type: 'Plain', decorators: ['Type(() => Plain)'], good: [{ city: 'Oslo' }] },
];

const CONDITIONS = [
  '',
  '',
  '',
  'IsOptional()',
  'IsOptional()',
  'ValidateIf((o) => o.flag === true)',
  'ValidateIf((o) => !o.flag)',
  'ValidateIf((_, value) => value !== null)',
  'ValidateIf((_, value) => value !== undefined)',
];

const EXPOSURES = [
  ...Array<string>(8).fill(''),
  'Expose()',
  "Expose({ name: 'NAME_key' })",
  "Expose({ groups: ['admin'] })",
  'Exclude({ toPlainOnly: true })',
  'Exclude({ toClassOnly: true })',
  'Exclude()',
];

// prettier-ignore
export const JUNK = [
  undefined, null, '', ' ', 'x', '5', ' red', '1', 'true', 0, 1, -1, 2.5, true, false, [], [null], [''], [5], [[5]], ['a'], {}, [{}],
  { city: 5 }, { ...CHILD, floor: '2' }, [{ city: '' }], CHILD, [CHILD], '20240301T100000Z', '2016-12-31T23:59:60Z', '2024-03-01T10:00+01',
];

export const SHARED = `import { applyDecorators } from '@nestjs/common';
import { Transform, type TransformFnParams, Type } from 'class-transformer';
import { IsInt, IsNumber, IsOptional, Matches, Min, registerDecorator } from 'class-validator';

export enum Color { Red = 'red', Blue = 'blue' }
export enum Level { Low, High }

export const lowerCase = (params: TransformFnParams) =>
  typeof params.value === 'string' ? params.value.toLowerCase() : params.value;

export const clean = (text: string) => text.trim().toLowerCase();

export function Slug() {
  return applyDecorators(
    Transform(({ value }) => (typeof value === 'string' ? clean(value) : value)),
    Matches(/^[a-z-]+$/),
  );
}

export function NumberField(options: { min?: number; int?: boolean; optional?: boolean } = {}) {
  const decorators = [Type(() => Number), options.int ? IsInt() : IsNumber()];
  if (typeof options.min === 'number') decorators.push(Min(options.min));
  if (options.optional) decorators.push(IsOptional());
  return applyDecorators(...decorators);
}

export function IsEven() {
  return (target: object, propertyName: string) =>
    registerDecorator({
      name: 'isEven',
      target: target.constructor,
      propertyName,
      validator: { validate: (value) => typeof value === 'string' && value.length % 2 === 0 },
    });
}
`;

/** Each family has its own, since a class that is left takes along all that share a child with it. */
const CHILDREN = `
export class Plain {
  city?: string;
  @Exclude() secret?: string;
}

export class Child {
  @IsString() @MinLength(1) city: string;
  @IsOptional() @IsInt() floor?: number;
  isAdmin?: boolean;
  @Exclude() secret?: string;
}
`;

export interface Property {
  readonly name: string;
  /** The keys that the input may have it under. */
  readonly keys: readonly string[];
  readonly kind: Kind;
  readonly source: string;
}

export interface Family {
  readonly source: string;
  /** By class, all that it declares or inherits. */
  readonly classes: ReadonlyMap<string, readonly Property[]>;
}

export type Pick = <Item>(items: readonly Item[]) => Item;

export function picker(seed: number): Pick {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 5000 });
  let next = 0;
  return (items) => items[(numbers[next % 5000] + Math.floor(next++ / 5000)) % items.length];
}

function propertyOf(name: string, pick: Pick, kind = pick(KINDS), isAgain = false): Property {
  const exposure = pick(EXPOSURES).replace('NAME', name);
  const own = isAgain && pick([true, false]) ? [] : kind.decorators;
  const decorators = [own.length > 0 ? pick(CONDITIONS) : '', exposure, ...own].filter(Boolean);
  const initial = kind.initial && pick([true, false, false]) ? ` = ${pick(kind.initial)}` : '';
  const separator = pick([' ', '\n  ']);
  const declaration = `${name}${pick(['', '?'])}: ${kind.type}${initial};`;
  const source = `  ${[...decorators.map((each) => `@${each}`), declaration].join(separator)}`;
  // A required property cannot be declared again as an optional one.
  return {
    name,
    keys: [name, `${name}_key`],
    kind,
    source: isAgain ? source.replace(`${name}?:`, `${name}:`) : source,
  };
}

const FLAG: Property = {
  name: 'flag',
  keys: ['flag'],
  kind: { type: 'boolean', decorators: [], good: [true, false] },
  source: '  @IsOptional() @IsBoolean() flag?: boolean;',
};

function importsFor(source: string): string {
  const used = (names: string) => names.split(' ').filter((name) => new RegExp(`\\b${name}\\b`).test(source));
  const modules = {
    '@nestjs/mapped-types': 'IntersectionType OmitType PartialType PickType',
    'class-transformer': 'Exclude Expose Transform Type',
    'class-validator':
      'Allow ArrayMinSize IsArray IsBoolean IsDate IsDateString IsDefined IsEmail IsEnum IsIn IsInt IsNotEmpty IsNumber ' +
      'IsObject IsOptional IsPositive IsString Length MaxLength Min MinLength ValidateIf ValidateNested',
    './shared': 'Color IsEven Level lowerCase NumberField Slug',
  };
  return Object.entries(modules)
    .filter(([, names]) => used(names).length > 0)
    .map(([module, names]) => `import { ${used(names).join(', ')} } from '${module}';\n`)
    .join('');
}

export function familyOf(pick: Pick): Family {
  const classes = new Map<string, Property[]>();
  let source = CHILDREN;
  function declare(name: string, heritage: string, inherited: readonly Property[], own: Property[]) {
    const strategy = pick([...Array<string>(7).fill(''), '@Exclude()\n']);
    source += `\n${strategy}export class ${name}${heritage && ` extends ${heritage}`} {\n${own.map((each) => each.source).join('\n')}\n}\n`;
    classes.set(name, [...inherited.filter(({ name }) => !own.some((each) => each.name === name)), ...own]);
  }
  const base = [FLAG, ...['a', 'b', 'c'].map((name) => propertyOf(name, pick))];
  const again = () => (pick([true, false]) ? [propertyOf('a', pick, base[1].kind, true)] : []);
  declare('Base', '', [], base);
  declare('Other', '', [], [propertyOf('z', pick)]);
  declare('Sub', 'Base', base, [...again(), propertyOf('d', pick)]);
  const [heritage, inherited] = pick<[string, Property[]]>([
    ['PartialType(Base)', base],
    ['PartialType(Sub)', classes.get('Sub')!],
    ['PartialType(Base, { skipNullProperties: false })', base],
    ["PickType(Base, ['a', 'b'] as const)", base.slice(1, 3)],
    ["OmitType(Base, ['c'])", base.slice(0, 3)],
    ["PartialType(OmitType(Base, ['flag']))", base.slice(1)],
    ['IntersectionType(Base, Other)', [...base, ...classes.get('Other')!]],
    ['Sub', classes.get('Sub')!],
  ]);
  declare('Derived', heritage, inherited, [
    ...again(),
    ...(pick([true, false]) ? [propertyOf('e', pick)] : []),
  ]);
  return { source: importsFor(source) + source, classes };
}
