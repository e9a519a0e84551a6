import {
  anyOf,
  asForm,
  Field,
  HasMany,
  HasOne,
  ListOf,
  listOf,
  Morph,
  recordOf,
  Schema,
  tupleOf,
} from 'class-morph';
import { codesOf } from '../support/one-field';

class Address {
  @Field('string') city?: string;
  @Field('boolean', { checkbox: true }) billing?: boolean;
}

class Line {
  @Field('string') id?: string;
  @Field('string') sku?: string;
  @Field('integer', { min: 1 }) count?: number;
}

class Order {
  @Field('string') note?: string;
  @Field('boolean') gift?: boolean;
  @Field('boolean', { checkbox: true }) urgent?: boolean;
  @ListOf('string') tags!: string[];
  @HasOne(() => Address) addr?: Address;
  @HasMany(() => Line, { removeWhen: '_delete' }) lines!: Line[];
  @Field(recordOf('string')) labels?: Record<string, string>;
  @Field('string', { from: 'addr.note' }) literal?: string;
  @Field('json') data?: unknown;
  @Field(tupleOf('integer', 'integer')) point?: [number, number];
  @Field(anyOf('integer', listOf('integer'))) ids?: number | number[];
  @HasOne(() => Order) next?: Order;
}

function formData(query: string): FormData {
  const form = new FormData();
  for (const [key, value] of new URLSearchParams(query)) form.append(key, value);
  return form;
}

function flat(query: string) {
  const parameters = new URLSearchParams(query);
  return asForm(Object.fromEntries([...parameters.keys()].map((key) => [key, parameters.getAll(key)])));
}

describe.each<[string, (query: string) => unknown]>([
  ['FormData', formData],
  ['URLSearchParams', (query) => new URLSearchParams(query)],
  ['asForm', flat],
])('%s', (_, form) => {
  const cast = (query: string) => Morph.cast(Order, form(query));

  it('reads repeated keys and nested ones', () => {
    expect(cast('tags=a&tags=b&addr.city=X')).toMatchObject({ tags: ['a', 'b'], addr: { city: 'X' } });
    expect(cast('lines[0][sku]=a&lines.1.sku=b&lines[2].sku=c&tags[]=x').lines.map(({ sku }) => sku)).toEqual(
      ['a', 'b', 'c'],
    );
    expect(cast('data[a][]=1&data.b.c=2&point[0]=1&point[1]=2&ids=1&ids=2')).toMatchObject({
      data: { a: ['1'], b: { c: '2' } },
      point: [1, 2],
      ids: [1, 2],
    });
  });

  it('nests only as far as the class goes, and a literal name wins', () => {
    expect(cast('labels.app.name=a&labels[x.y]=b&addr.note=c')).toMatchObject({
      labels: { 'app.name': 'a', 'x.y': 'b' },
      literal: 'c',
      addr: undefined,
    });
    expect(codesOf(Morph.tryCast(Order, form('note[a]=1')))).toEqual(['note invalid_type']);
  });

  it('orders by index, allocates nothing for it, and keeps it in a path', () => {
    expect(cast('lines[99999999999999999999][sku]=b&lines[7][sku]=a').lines.map(({ sku }) => sku)).toEqual([
      'a',
      'b',
    ]);
    expect(codesOf(Morph.tryCast(Order, form('lines[7][count]=0')))).toEqual(['lines.7.count too_small']);
  });

  it('takes the last of several values for a single field', () => {
    expect(cast('gift=0&gift=1').gift).toBe(true);
  });

  it('updates children: changed, removed and new', () => {
    const order = Morph.cast(Order, { tags: ['a'], lines: [{ id: 'a' }, { id: 'b' }] });
    const [first] = order.lines;
    Morph.update(
      order,
      form(
        'tags=&lines[0][id]=a&lines[0][count]=2&lines[1][id]=b&lines[1][_delete]=0&lines[1][_delete]=on&lines[2][id]=&lines[2][sku]=new',
      ),
    );
    expect(order).toMatchObject({
      tags: [],
      lines: [
        { id: 'a', count: 2 },
        { id: undefined, sku: 'new' },
      ],
    });
    expect(order.lines[0]).toBe(first);
  });

  it('unticks a checkbox that is missing, if the call reads it and the form mentions its object', () => {
    const ticked = () => Morph.cast(Order, { urgent: true, gift: true, addr: { billing: true } });
    expect(Morph.update(ticked(), form('note=a'))).toMatchObject({
      urgent: false,
      gift: true,
      addr: { billing: true },
    });
    expect(Morph.update(ticked(), form('addr.city=X'), { except: ['urgent'] })).toMatchObject({
      urgent: true,
      addr: { billing: false },
    });
    expect(Morph.update(ticked(), { note: 'a' }).urgent).toBe(true);
  });

  it('works in a filter, a changeset and as a child', () => {
    expect(Morph.deepFilter(Order, form('addr[city]=X&admin=1'), { only: ['addr.city'] })).toEqual({
      addr: { city: 'X' },
    });
    expect(Morph.changeset(Order, form('terms=on')).validateAcceptance('terms').valid).toBe(true);
    expect(Morph.cast(Order, { addr: form('city=X') }).addr?.city).toBe('X');
    expect(codesOf(Morph.tryCast(Order, form('admin[x]=1'), { unknownKeys: 'error' }))).toEqual([
      'admin[x] unknown_key',
    ]);
  });

  it('touches no prototype, and stops at a deep key', () => {
    const order = cast(
      '__proto__[polluted]=1&data[__proto__][polluted]=1&labels[__proto__]=1&addr[constructor][prototype][polluted]=1',
    );
    expect([({} as any).polluted, Object.getPrototypeOf(order.data), Object.keys(order.labels!)]).toEqual([
      undefined,
      Object.prototype,
      [],
    ]);
    for (const key of [`next${'[next]'.repeat(20_000)}`, `data${'[a]'.repeat(20_000)}`])
      expect(Morph.tryCast(Order, form(`${key}=1`)).issues?.[0].code).toBe('too_deep');
  });
});

it('reads thousands of keys', () => {
  const form = new URLSearchParams(
    Array.from({ length: 20_000 }, (_, index): [string, string] => [`lines[${index * 1000}][sku]`, 'a']),
  );
  expect(Morph.cast(Order, form).lines).toHaveLength(20_000);
});

it('starts a new item of `lines[][sku]` when a key comes again', () => {
  const { lines } = Morph.cast(Order, new URLSearchParams('lines[][sku]=a&lines[][count]=2&lines[][sku]=b'));
  expect(lines).toEqual([{ sku: 'a', count: 2 }, { sku: 'b' }]);
});

it('chooses a variant, and unticks only its boxes', () => {
  @Schema({
    unknownKeys: 'error',
    discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } },
  })
  class Pet {}
  class Cat extends Pet {
    @Field('boolean', { checkbox: true }) indoors?: boolean;
  }
  class Dog extends Pet {
    @ListOf('string') tricks!: string[];
  }
  expect(Morph.cast(Pet, new URLSearchParams('kind=cat'))).toEqual({ kind: 'cat', indoors: false });
  expect(Morph.cast(Pet, new URLSearchParams('kind=dog&tricks=sit&tricks=beg'))).toEqual({
    kind: 'dog',
    tricks: ['sit', 'beg'],
  });
});

it('leaves a form to an accessor', () => {
  const first = (form: URLSearchParams, key: string) => form.get(key) ?? undefined;
  const accessor = { field: first, listOf: first, hasOne: () => undefined, hasMany: () => undefined };
  expect(Morph.cast(Order, new URLSearchParams('note=a&note=b'), { accessor }).note).toBe('a');
});

it('numbers that are ids stay the keys of a free-form value', () => {
  const read = (query: string) => Morph.cast(Order, new URLSearchParams(query)).data;
  expect(read('data[17]=red&data[5]=XL')).toEqual({ 17: 'red', 5: 'XL' });
  expect(read('data[1]=b&data[0]=a')).toEqual(['a', 'b']);
});

it('an empty file input keeps what a union with a file holds', () => {
  class Profile {
    @Field(anyOf('file', 'string'), { writeOnly: true }) avatar?: File | string = 'a.png';
  }
  const form = new FormData();
  form.append('avatar', new File([], ''));
  expect(Morph.update(new Profile(), form).avatar).toBe('a.png');
});

describe('a key that is sent both as a value and with keys below it', () => {
  class Mixed {
    @HasOne(() => Address) address?: Address;
    @Field('json') json?: unknown;
    @Field('any') any?: unknown;
    @Field(recordOf('string')) labels?: Record<string, string>;
    @Field(anyOf('string', () => Address)) either?: string | Address;
    @HasMany(() => Line) lines!: Line[];
  }

  it.each([
    ['address=1&address[city]=X', 'address'],
    ['json=1&json[b]=2', 'json'],
    ['json[a][b]=2&json[a]=1', 'json'],
    ['any[0][a]=1&any[0][a][b]=2', 'any'],
    ['labels[b]=2&labels=1', 'labels'],
    ['either=1&either[city]=X', 'either'],
    ['lines[0]=1&lines[0][sku]=A', 'lines.0'],
  ])('%s is refused, in a cast and in an update', (text, path) => {
    const form = new URLSearchParams(text);
    for (const { issues } of [Morph.tryCast(Mixed, form), Morph.tryUpdate(new Mixed(), form)])
      expect(issues?.map((issue) => [issue.path.join('.'), issue.code])).toEqual([[path, 'invalid_type']]);
  });

  it('is read if the value is the blank of a hidden input', () => {
    const form = new URLSearchParams('address=&address[city]=X&json=&json[b]=2&labels=&labels[b]=2');
    expect(Morph.cast(Mixed, form)).toMatchObject({
      address: { city: 'X' },
      json: { b: '2' },
      labels: { b: '2' },
    });
  });
});

it('gives `parse` a list as it was sent, and refuses one where an object belongs', () => {
  class Post {
    @Field('string', { parse: (words: any) => words.join(' ') }) title?: string;
    @HasOne(() => Address) address?: Address;
    @Field(recordOf('string')) labels?: Record<string, string>;
  }
  expect(Morph.cast(Post, new URLSearchParams('title[]=a&title[]=b')).title).toBe('a b');
  const { issues } = Morph.tryCast(Post, new URLSearchParams('address[]=a&labels[]=a&labels[]=b'));
  expect(issues?.map(({ path, code }) => `${path[0]}: ${code}`)).toEqual([
    'address: invalid_type',
    'labels: invalid_type',
  ]);
});

it('keeps the names under a list of plain values, and passes over the file inputs that are empty', () => {
  class Upload {
    @ListOf('json') items!: unknown[];
    @ListOf('string') words!: string[];
    @ListOf('file') files!: File[];
  }
  const form = new FormData();
  form.append('items[name]', 'x');
  for (const file of [new File(['a'], 'a.txt'), new File([], '')]) form.append('files', file);
  expect(Morph.cast(Upload, form)).toMatchObject({ items: [{ name: 'x' }], files: [{ name: 'a.txt' }] });
  expect(Morph.tryCast(Upload, new URLSearchParams('words[a]=1')).issues).toMatchObject([
    { code: 'invalid_type' },
  ]);
});

describe('children without indexes in an object of form keys', () => {
  it('are refused where the object no longer tells which values belong together', () => {
    const { issues } = Morph.tryCast(Order, flat('lines[][sku]=a&lines[][sku]=b&lines[][count]=2'));
    expect(issues).toMatchObject([{ path: ['lines', 0], message: expect.stringContaining('its own index') }]);
  });

  it.each([
    ['lines[][sku]=a&lines[][sku]=b', [{ sku: 'a' }, { sku: 'b' }]],
    ['lines[][sku]=a&lines[][count]=2', [{ sku: 'a', count: 2 }]],
  ])('are read from %s', (query, lines) => expect(Morph.cast(Order, flat(query)).lines).toEqual(lines));
});
