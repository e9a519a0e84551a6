// What the command makes of single cases. Those that it moves are compiled and run.
import { Morph } from 'class-morph';
import { loader, Project, typeErrorsIn } from './support/project';

const EXPORTS = {
  '@nestjs/common': 'applyDecorators Body Controller Get Post Query SerializeOptions UsePipes ValidationPipe',
  '@nestjs/mapped-types': 'IntersectionType PartialType',
  'class-transformer': 'Exclude Expose plainToInstance Transform Type',
  'class-validator':
    'IsBoolean IsEmail IsEnum IsInt IsOptional IsPositive IsString ValidateIf ValidateNested',
};

function withImports(source: string): string {
  const imports = Object.entries(EXPORTS).map(([module, names]) => {
    const used = names.split(' ').filter((name) => new RegExp(`\\b${name}[(<]`).test(source));
    return used.length > 0 ? `import { ${used.join(', ')} } from '${module}';\n` : '';
  });
  return `${imports.join('')}\n${source}\n`;
}

const projects: Project[] = [];

function move(source: string, ...options: string[]) {
  const project = new Project({ 'a.ts': withImports(source) });
  const { out } = project.migrate(...options);
  expect(out).not.toContain('Left');
  projects.push(project);
  return { out, text: project.sources['a.ts'], ...loader(project.sources)('a.ts') };
}

const pipeWith = (options: string) => `export const pipe = new ValidationPipe({ ${options} });`;
const faultsOf = (target: any, input: object) =>
  Morph.tryCast(target, input).issues?.map(({ path }) => path.join('.'));

it('keeps the three things that a move by hand loses', () => {
  const { Dto } = move(`export class Dto {
  @IsOptional() @IsBoolean() isFirm?: boolean;
  @ValidateIf((dto) => dto.isFirm) @IsString() vat?: string;
  @IsOptional() @IsEmail() email?: string;
  role?: string;
}`);
  expect(faultsOf(Dto, { isFirm: true, email: '' })).toEqual(['vat', 'email']);
  expect(JSON.stringify(Morph.cast(Dto, { role: 'admin' }))).toBe('{}');
});

it('gives an absent property no key that its class does not make, so that a spread clears nothing', () => {
  const { Edit } = move(
    'export class Edit { @IsOptional() @IsString() name?: string; @IsOptional() @IsString() bio?: string; }',
  );
  expect(Object.keys(new Edit())).toEqual([]);
  expect({ bio: 'kept', ...(Morph.cast(Edit, { name: 'Bo' }) as object) }).toStrictEqual({
    bio: 'kept',
    name: 'Bo',
  });
});

it('writes options where it knows some, and else keeps the function', () => {
  const { text, Dto } = move(`export enum Role { Admin = 'admin' }
export class Dto {
  @Transform(({ value }) => value?.trim().toLowerCase(), { toClassOnly: true }) @IsEmail() email: string;
  @Transform(({ value }) => value.replace('-', ''), { toClassOnly: true }) @IsString() code: string;
  @Type(() => Number) @IsInt() page: number;
  @IsEnum(Role) role: Role;
}`);
  expect(text).toContain("@Field('string', { trim: true, case: 'lower' })");
  expect(text).toContain("parse: (value: any) => value.replace('-', '')");
  expect(text).toContain("@Field('integer', { coerce: true })");
  expect(text).toContain('@Field(oneOf(Role))');
  expect(text).not.toContain('class-transformer');
  const input = { email: ' A@B.CO ', code: 'a-b', page: '2', role: 'admin' };
  expect(Morph.dump(Morph.cast(Dto, input) as object)).toEqual({
    email: 'a@b.co',
    code: 'ab',
    page: 2,
    role: 'admin',
  });
});

describe('an option of one call or one route', () => {
  it('hides only in the classes that it acts on', () => {
    const { User, Tag } = move(`export class User {
  name = 'Ada';
  @Expose({ name: 'avatar_url' }) avatar = 'a.png';
}
export class Tag {
  @Expose() label = 'new';
  note = 'secret';
}
export const tag = plainToInstance(Tag, {}, { excludeExtraneousValues: true });`);
    expect([Morph.dump(new User()), Morph.dump(new Tag())]).toEqual([
      { name: 'Ada', avatar_url: 'a.png' },
      { label: 'new' },
    ]);
  });

  it('hides all of a returned class that exposes nothing, and says what becomes of the option', () => {
    const { Row, out } = move(`export class Row {
  note = 'secret';
  @Exclude() hash = 'secret';
}
@Controller()
export class Rows {
  @Get() @SerializeOptions({ strategy: 'excludeAll' }) async get() {
    return [new Row()];
  }
}`);
    expect(Morph.dump(new Row())).toEqual({});
    expect(out).toMatch(/@Serialize\(Class\).*remove "strategy"/);
  });

  it('forbids other keys only in the classes that the pipe gets', () => {
    const { Strict, Loose } = move(`export class Strict { @IsString() name: string; }
export class Loose { @IsString() name: string; }
${pipeWith('whitelist: true')}
@Controller()
export class Routes {
  @Post('a') @UsePipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true })) a(@Body() body: Strict) { return body; }
  @Post('b') b(@Body() body: Loose) { return body; }
}`);
    expect([Strict, Loose].map((target) => faultsOf(target, { name: 'Ada', other: 1 }))).toEqual([
      ['other'],
      undefined,
    ]);
  });

  it('converts the values of a class that the call builds', () => {
    const { Env } = move(`export class Env { @IsInt() PORT: number; }
export const read = (env: object) => plainToInstance(Env, env, { enableImplicitConversion: true });`);
    expect(Morph.cast(Env, { PORT: '3000' })).toEqual({ PORT: 3000 });
  });
});

it('runs no transform again, and renames nothing, in a response that no serializer wrote', () => {
  const { build, out } = move(`export class Dto {
  @Expose({ name: '_id' }) id: string;
  @Expose() @Transform(({ value }) => value / 100) price: number;
}
export const build = () => plainToInstance(Dto, { _id: 'a', price: 1999 });`);
  expect(Morph.dump(build())).toEqual({ id: 'a', price: 19.99 });
  expect(out).toMatch(/Dto\.id: .*"_id".*"compute"/);
});

it('reads a number of a query that no rule asked to be one', () => {
  const { Paging } = move(`export class Paging {
  @IsOptional() limit?: number;
  @IsOptional() @IsInt() page?: number;
}
@Controller()
export class Routes {
  @Get() get(@Query() paging: Paging) { return paging; }
}`);
  expect(Morph.cast(Paging, new URLSearchParams('limit=10'))).toEqual({ limit: 10 });
  expect(faultsOf(Paging, new URLSearchParams('page=10'))).toEqual(['page']);
});

it('converts a value before its @Transform, and judges it after', () => {
  const { Dto } = move(`export class Dto {
  @Type(() => Number) @Transform(({ value }) => Math.round(value * 100), { toClassOnly: true }) @IsInt() cents: number;
  @Type(() => String) @Transform(({ value }) => value === 'true', { toClassOnly: true }) @IsBoolean() on: boolean;
}`);
  expect(Morph.cast(Dto, { cents: '19.99', on: true })).toEqual({ cents: 1999, on: true });
});

it('goes on blanking a value on its way out', () => {
  const { Token } = move(`import { ClassSerializerInterceptor, UseInterceptors } from '@nestjs/common';
export class Token { @IsOptional() @Transform(() => undefined) secret?: string; }
@Controller()
@UseInterceptors(ClassSerializerInterceptor)
export class Routes {
  @Post() post(@Body() token: Token) { return token; }
}`);
  expect(Morph.dump(Object.assign(new Token(), { secret: 'secret' }))).toEqual({});
});

it('leaves a class whose @Transform builds a child that must refuse unknown keys, until it gives plain data', () => {
  const source = (result: string) => `export class Filter { @IsOptional() @IsString() role?: string; }
export class Search {
  @Transform(({ value }) => ${result}, { toClassOnly: true }) @ValidateNested() @Type(() => Filter) filter: Filter;
}
${pipeWith('whitelist: true, forbidNonWhitelisted: true')}`;
  const project = new Project({ 'a.ts': withImports(source('plainToInstance(Filter, JSON.parse(value))')) });
  expect(project.migrate().out).toContain('Let it return the plain data');
  expect(faultsOf(move(source('JSON.parse(value)')).Search, { filter: '{"z":1}' })).toEqual(['filter.z']);
});

it('writes a union of plain types as one', () => {
  const { text, Dto } = move('export class Dto { @IsOptional() id?: string | number; }');
  expect(text).toContain("@Field(anyOf('string', 'number'))");
  expect([faultsOf(Dto, { id: 5 }), faultsOf(Dto, { id: {} })]).toEqual([undefined, ['id']]);
});

it('follows a composite with its arguments', () => {
  const { Dto } = move(`function Count({ optional = false } = {}) {
  return applyDecorators(Type(() => Number), IsInt(), ...(optional ? [IsOptional()] : []));
}
export class Dto {
  @Count() size: number;
  @Count({ optional: true }) page?: number;
}`);
  expect([faultsOf(Dto, {}), faultsOf(Dto, { size: '1', page: null })]).toEqual([['size'], undefined]);
});

it("exports a composite's long function once, and follows the class that it is given", () => {
  const { text, Dto, Kid } = move(`function Trim(collapses: boolean) {
  return Transform((params) => {
    const text = params.value.trim();
    if (collapses) return text.replace(/ +/g, ' ');
    return text;
  }, { toClassOnly: true });
}
const Child = (target: () => any) => applyDecorators(Type(() => target()), ValidateNested());
export class Kid { @Trim(false) @IsString() name: string; }
export class Dto {
  @Trim(true) @IsString() name: string;
  @Child(() => Kid) kid: Kid;
}`);
  expect(text.match(/params\.value\.trim/g)).toHaveLength(2);
  expect(text).toContain('parse: (value: any) => trimTransform(true)({ value })');
  const dto: any = Morph.cast(Dto, { name: ' a  b ', kid: { name: ' a  b ' } });
  expect([dto.name, dto.kid.name, dto.kid.constructor]).toEqual(['a b', 'a  b', Kid]);
});

it('moves a mapped type in a second run, once the call that kept it is replaced', () => {
  const call = 'plainToInstance(Patch, {})';
  const source = `export class Dto { @IsEmail() email: string; }\nexport class Patch extends PartialType(Dto) {}\n${call};`;
  const first = new Project({ 'a.ts': withImports(source) });
  expect(first.migrate().out).toMatch(/Patch: .*\n.*Replace that call.*Moved 1 class/s);
  const second = new Project({ 'a.ts': first.sources['a.ts'].replace(call, '') });
  expect(second.migrate().out).toMatch(/Moved 1 class in 1 file\.\n$/);
  expect(faultsOf(loader(second.sources)('a.ts').Patch, { email: 'no' })).toEqual(['email']);
});

it('lists what would be lost or looser without a further step', () => {
  const project = new Project({
    'a.ts': withImports(`import { Role } from '@prisma/client';
export class View { @Expose() @Transform(({ obj }) => obj.rows.length) count: number; @Expose() role: Role; }
plainToInstance(View, {});`),
  });
  expect(project.migrate().out).toMatch(
    /"@prisma\/client" were not found.*Morph\.dump\(row.*View\.count: .* "compute"/s,
  );
});

it("leaves a page of any class while one is left that only the serializer's options hide", () => {
  const project = new Project({
    'a.ts': withImports(`import { ClassSerializerInterceptor } from '@nestjs/common';
new ClassSerializerInterceptor(undefined, { excludeExtraneousValues: true });
export class Page<Item> { @Expose() items: Item[]; }
export class User { @Expose({ since: 2 }) name: string; hash: string; }`),
  });
  expect(project.migrate().out).toMatch(/Page: it is tied to User/);
});

describe("the options of the application's pipe", () => {
  const DTO = 'export class Dto {\n  @IsInt() size: number;\n  note?: string;\n}\n';

  it('forbidNonWhitelisted refuses a stripped property as it does an unknown key', () => {
    const { Dto, out } = move(DTO + pipeWith('whitelist: true, forbidNonWhitelisted: true'));
    expect(faultsOf(Dto, { size: 1, note: 'a', other: 1 })).toEqual(['note', 'other']);
    expect(out).toMatch(/a\.ts:8: Make this ValidationPipe the fallback/);
  });

  it.each([
    ['by new', 'class Own extends ValidationPipe {}\nexport const pipe = new Own(OPTIONS);'],
    [
      'by super',
      'class Own extends ValidationPipe { constructor() { super(OPTIONS); } }\nexport const pipe = new Own();',
    ],
  ])('are read where a subclass is given them %s', (_, pipe) => {
    const options =
      '{ whitelist: true, forbidNonWhitelisted: true, transformOptions: { enableImplicitConversion: true } }';
    const { Dto, out } = move(
      `import { ValidationPipe } from '@nestjs/common';\n${DTO}${pipe.replace('OPTIONS', options)}`,
    );
    expect(faultsOf(Dto, { size: '1', note: 'a', other: 1 })).toEqual(['note', 'other']);
    expect(out).toContain('Make this ValidationPipe the fallback');
  });

  it('without whitelist, a property with no rule is read', () => {
    expect(Morph.cast(move(DTO + pipeWith('')).Dto, { size: 1, note: 'a' })).toEqual({ size: 1, note: 'a' });
  });

  it('text is a number only under enableImplicitConversion', () => {
    const converting = pipeWith('transformOptions: { enableImplicitConversion: true }');
    expect(faultsOf(move(DTO + converting).Dto, { size: '1' })).toBeUndefined();
    expect(faultsOf(move(DTO + pipeWith('')).Dto, { size: '1' })).toEqual(['size']);
  });

  it('skipMissingProperties lets a field be absent', () => {
    expect(faultsOf(move(DTO + pipeWith('skipMissingProperties: true')).Dto, {})).toBeUndefined();
  });
});

it('hides what a subclass excludes, and what excludeExtraneousValues left out', () => {
  const { Person, Account, View, text } = move(`export class Person { name = 'Ada'; hash = 'x'; }
export class Account extends Person { @Exclude() declare hash: string; }
export class View { @Expose() id = 1; internal = 2; }
export const view = () => plainToInstance(View, {}, { excludeExtraneousValues: true });`);
  expect([Person, Account, View].map((each) => Morph.dump(new each()))).toEqual([
    { name: 'Ada', hash: 'x' },
    { name: 'Ada' },
    { id: 1 },
  ]);
  // The program's own call still reads it.
  expect(text).toContain('@Expose() id');
});

it('names the groups of a route to Morph', () => {
  const { text } = move(`export class User { @Expose({ groups: ['me'] }) email: string; }
@Controller()
export class Users {
  @SerializeOptions({ groups: ['me'] })
  @Get()
  me(): User { return new User(); }
}`);
  expect(text).toContain("@UseInterceptors(new MorphInterceptor({ groups: ['me'] }))\n  @SerializeOptions");
});

it('keeps the old decorators for a trial', () => {
  const source = 'export class Dto { @Type(() => Number) @IsInt() page: number; }';
  expect(move(source, '--trial').text).toContain('{ coerce: true }) @Type(() => Number) @IsInt()');
});

it.each([
  [
    '@Transform(({ obj }) => obj.first) @IsString() a: string;',
    'a has a @Transform that may read other keys',
  ],
  ['@Expose() @Transform(({ value }) => value ?? 1) @IsInt() a: number;', 'also runs when the key is absent'],
  ['@Expose({ since: 2 }) a: string;', 'a is for some versions only'],
  ['@ValidateNested() a: object;', 'a has @ValidateNested but no @Type'],
  ["@IsInt() b: number; a = 'user';", 'a has an initial value that whitelist removed'],
  ['@IsInt() b: number; [key: string]: unknown;', 'it takes any key'],
  ['@IsInt() b: number; constructor(public a: string) {}', 'a constructor parameter declares a property'],
  ['@IsInt() b: number; toJSON() { return {}; }', 'its toJSON may hide properties'],
  ['@Expose() a() { return 1; }', 'the method a is decorated'],
  ['@(process.env.A ? IsInt() : IsString()) a: string;', 'cannot be told from the source'],
])('leaves a class with %s whole, and the one that holds it', (member, reason) => {
  const source = withImports(
    `export class Child {\n  ${member}\n}\nexport class Parent {\n  @ValidateNested() @Type(() => Child) child: Child;\n}`,
  );
  const project = new Project({ 'a.ts': source });
  const { code, out } = project.migrate();
  expect([code, project.sources['a.ts']]).toEqual([0, source]);
  const line = source.split('\n').indexOf(`  ${member}`) + 1;
  expect(out).toMatch(new RegExp(`a\\.ts:${line}: Child: .*${reason}.*\\n {4}[A-Z].+\\.\\n`));
  expect(out).toMatch(/Parent: it is tied to Child\.\n {4}Move Child first/);
});

describe('a @Transform for both directions on a request class', () => {
  const SERIALIZER = `import { ClassSerializerInterceptor, UseInterceptors } from '@nestjs/common';
@UseInterceptors(ClassSerializerInterceptor)`;
  const moveWith = (transform: string, returns: string, serializer = SERIALIZER) =>
    move(`export class Dto {
  @Transform(({ value }) => ${transform}) @IsString() pin: string;
}
${serializer} @Controller() export class Routes {
  @Post() make(@Body() dto: Dto)${returns} { return { dto }; }
}`);
  const sent = ({ Dto }: any, pin: string) => Morph.dump(Object.assign(new Dto(), { pin }));

  it.each(['', ': any', ': object'])(
    'still masks what a handler of the return type "%s" sends',
    (returns) => {
      expect(sent(moveWith("value.slice(0, 2) + '***'", returns), '12SECRET')).toEqual({ pin: '12***' });
      expect(sent(moveWith("value.split('@')[0]", returns), 'ann@SECRET')).toEqual({ pin: 'ann' });
    },
  );

  it('is for input alone if it converts text in a class that is not returned, or nothing serializes', () => {
    expect(moveWith('JSON.parse(value)', ': object').text).not.toContain('serialize:');
    expect(moveWith('value.slice(1)', '', '').text).not.toContain('serialize:');
    expect(moveWith('JSON.parse(value)', '').text).toContain('serialize:');
  });
});

it('leaves a class whose composite calls a function that cannot be found', () => {
  const project = new Project({
    'a.ts': withImports(`import { secretly } from './missing';
export function Hidden() {
  for (const each of [1]) if (each) return secretly();
}
export class Dto {
  @Hidden() @IsString() pin: string;
}`),
  });
  expect(project.migrate().out).toMatch(/Dto: what @Hidden declares cannot be told/);
});

describe('what class-transformer decided by the instance or by the data', () => {
  const reportOf = (source: string) => new Project({ 'a.ts': withImports(source) }).migrate().out;

  it('hides by the class of an instance that only fits the type of its property', () => {
    const { Post, User } = move(`export class User { id = 1; @Exclude() email = 'SECRET'; }
export class Author { @Expose() id: number; @Expose() email?: string; }
export class Post { @Expose() author: Author; }`);
    expect(Morph.dump(Object.assign(new Post(), { author: new User() }))).toEqual({ author: { id: 1 } });
  });

  it.each(['(o) => kinds[o!.object.kind]', "(o) => (o?.object.kind === 'card' ? Card : Bank)"])(
    'leaves the classes that @Type(%s) picks from with their parent',
    (picker) => {
      const out = reportOf(`export class Card { @Exclude() @IsOptional() verified?: boolean; }
export class Bank { @IsString() iban: string; }
const kinds = { card: Card, bank: Bank };
export class Pay { @IsString() kind: string; @ValidateNested() @Type(${picker}) means: Card | Bank; }`);
      expect(out).toContain('Pay: means picks its class by a function');
      expect(out).toContain('Nothing to move. Left 3 classes.');
    },
  );

  it('leaves a class that hides a property by defineProperty', () =>
    expect(
      reportOf(`export class Client {
  @IsString() name: string;
  secret: string;
  constructor() { Object.defineProperty(this, 'secret', { value: 'SECRET', enumerable: false }); }
}`),
    ).toContain('Client: it uses defineProperty'));

  it('gives a default on output for null', () => {
    const { Profile } = move(`export class Profile {
  @Transform(({ value }) => value ?? 'default.png', { toPlainOnly: true }) avatar: string | null = null;
  @Transform(({ value }) => !!value, { toPlainOnly: true }) secret: string | null = null;
}`);
    expect(Morph.dump(new Profile())).toEqual({ avatar: 'default.png', secret: false });
  });

  it('does not put the initial value in place of one that a function has dropped', () => {
    const { Settings } = move(`export class Settings {
  @Transform(({ value }) => (value === 'true' ? true : undefined)) @IsBoolean() notify: boolean = false;
}`);
    expect([{}, { notify: 'true' }, { notify: 'no' }].map((input) => faultsOf(Settings, input))).toEqual([
      undefined,
      undefined,
      ['notify'],
    ]);
  });

  it('judges a getter only once the fields that it reads are good', () => {
    const { Range } = move(`export class Range {
  @IsInt() from: number;
  @IsInt() to: number;
  @IsPositive() get span() { return this.to - this.from; }
}`);
    expect([{ from: 1 }, { from: 3, to: 2 }].map((input) => faultsOf(Range, input))).toEqual([
      ['to'],
      ['span'],
    ]);
  });
});

it("takes a decorator of the project's own that calls @Query for one", () => {
  const { Filter } = move(`export class Filter { @IsOptional() @IsInt() size?: number; }
const Filtered = () => Query();
@Controller() export class Routes { @Get() list(@Filtered() filter: Filter) { return filter.size; } }`);
  expect(faultsOf(Filter, { size: '5' })).toEqual(['size']);
});

it('sends no more than JSON.stringify did in an application without a serializer', () => {
  const { Order, out } = move(`import { NestFactory } from '@nestjs/core';
export class Order {
  @Expose({ name: 'first_name' }) @IsString() firstName: string;
  @Transform(({ value }) => value * 100) @IsInt() cents: number;
  @Expose() get key() { return 'SECRET'; }
}
@Controller() export class Routes { @Post() make(@Body() order: Order) { return order; } }
export const start = () => NestFactory.create(Routes);`);
  expect(Morph.dump(Morph.cast(Order, { first_name: 'Ada', cents: 5 }) as object)).toEqual({
    first_name: 'Ada',
    cents: 500,
  });
  expect(out).toContain('Order.firstName is now sent as "first_name"');
});

it('wrote code that compiles, in all those cases', () => {
  expect(projects.length).toBeGreaterThan(10);
  expect(typeErrorsIn(...projects)).toEqual([]);
});
