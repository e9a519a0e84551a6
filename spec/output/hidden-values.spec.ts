import {
  Field,
  HasMany,
  HasOne,
  ListOf,
  Morph,
  MorphError,
  MorphField,
  MorphSchemaError,
  oneOf,
  recordOf,
} from 'class-morph';
import { stringifyCsv } from 'class-morph/csv';

const SECRET = { name: 'Ada', passwordHash: 'secret' };

function holding(type, value, options = {}) {
  class Post {
    @Field(type, options) author: any = value;
  }
  return new Post();
}

describe('a scalar field that holds an object', () => {
  const types = [
    'string',
    'integer',
    'number',
    'boolean',
    'bigint',
    'decimal',
    'date',
    'datetime',
    'time',
    oneOf(['a']),
  ];

  it.each(
    types.flatMap((type) => [SECRET, [SECRET], [1], { toJSON: () => SECRET }].map((value) => [type, value])),
  )('is an error for %p with %j', (type, value) => {
    const post = holding(type, value);
    expect(() => Morph.dump(post)).toThrow(MorphError);
    expect(() => stringifyCsv(post.constructor as never, [post])).toThrow(MorphError);
  });

  it('is an error in an element or a member', () => {
    class Post {
      @ListOf('string') tags: any = [];
      @Field(recordOf('integer')) counts: any = {};
    }
    expect(() => Morph.dump(Object.assign(new Post(), { tags: ['a', SECRET] }))).toThrow(
      'tags must be a string',
    );
    expect(() => Morph.dump(Object.assign(new Post(), { counts: { a: SECRET } }))).toThrow(MorphError);
  });

  it('is written as what its toJSON gives, if that is a scalar', () => {
    expect(Morph.dump(holding('string', new URL('https://example.com/')))).toEqual({
      author: 'https://example.com/',
    });
    expect(Morph.dump(holding('bigint', { toJSON: () => '12' }))).toEqual({ author: '12' });
    expect(Morph.dump(holding('datetime', { toJSON: () => '2024-03-01T10:00:00Z' }))).toEqual({
      author: '2024-03-01T10:00:00.000Z',
    });
  });

  it('is whatever `serialize` returns, and stays whole under `json`', () => {
    expect(Morph.dump(holding('string', 'Ada', { serialize: (name) => ({ name }) }))).toEqual({
      author: { name: 'Ada' },
    });
    expect(Morph.dump(holding('json', SECRET))).toEqual({ author: SECRET });
  });
});

class User {
  @MorphField('string') name = 'Ada';
  @Field('string', { writeOnly: true }) password = 'secret';
}

it('hides the fields of an instance that a toJSON gives, in a free-form value', () => {
  expect(Morph.dump(holding('any', { toJSON: () => new User() }))).toEqual({ author: { name: 'Ada' } });
});

describe('compute', () => {
  class View {
    @Field('string', { readOnly: true, compute: (row) => row.author.name }) authorName!: string;
    @Field('datetime', { compute: (row) => new Date(row.seconds * 1000), format: 'YYYY' }) year!: Date;
    @HasOne(() => User, { compute: (row) => row.author }) by!: User;
    @Field('string', { compute: (row) => row.note, serialize: (note) => note.toUpperCase() }) note?: string;
  }
  const row = { author: SECRET, seconds: 0, note: 'a' };

  it('gives a value from the whole object, which is then written by its type', () => {
    expect(Morph.dump(row, { schema: View, naming: 'snake_case' })).toEqual({
      author_name: 'Ada',
      year: '1970',
      by: { name: 'Ada' },
      note: 'A',
    });
    expect(Morph.dump({ ...row, note: null }, { schema: View }).note).toBeNull();
    expect(Morph.dump({ ...row, note: undefined }, { schema: View })).not.toHaveProperty('note');
    expect(Morph.toPlain(row, { schema: View }).year).toEqual(new Date(0));
  });

  it('works in CSV, and shows in the description', () => {
    expect(stringifyCsv(View, [row as never], { only: ['authorName'] })).toContain('Ada');
    expect(Morph.describe(View).fields[0].computed).toBe(true);
  });

  it('cannot hand an object to a scalar', () => {
    expect(() => Morph.dump(holding('string', 'a', { compute: () => SECRET }))).toThrow(MorphError);
  });

  it('is refused where it could never act', () => {
    expect(() => Morph.dump(holding('string', 'a', { compute: () => 'b', writeOnly: true }))).toThrow(
      MorphSchemaError,
    );
  });
});

describe('dumpAsync', () => {
  class Photo {
    @Field('string', { serialize: async (key) => `signed/${key}` }) url = 'a.png';
    @HasOne(() => Album, { compute: async (photo) => photo.parent }) album?: object;
  }
  class Album {
    @Field('integer', { compute: async () => 2 }) count!: number;
    @Field('string', { compute: async () => undefined }) nothing?: string;
    @ListOf('string', { serialize: async (tag) => tag.toUpperCase() }) tags = ['a', 'b'];
    @HasMany(() => Photo, { compute: async (album) => [Object.assign(new Photo(), { parent: album })] })
    photos!: Photo[];
    @HasOne(() => User, { compute: async () => new User() }) owner!: User;
  }
  const expected = { count: 2, tags: ['A', 'B'], photos: [{ url: 'signed/a.png' }], owner: { name: 'Ada' } };

  it('awaits each value at any depth, keeps their order, and leaves out a reference back', async () => {
    expect(JSON.stringify(await Morph.dumpAsync(new Album()))).toBe(JSON.stringify(expected));
    expect(await Morph.dumpAsync([new Album(), new Album()])).toStrictEqual([expected, expected]);
  });

  it('starts all the values together', async () => {
    const waiting: (() => void)[] = [];
    const compute = () => new Promise((resolve) => waiting.push(() => resolve('a')));
    const dumped = Morph.dumpAsync([holding('string', '', { compute }), holding('string', '', { compute })]);
    expect(waiting).toHaveLength(2);
    waiting.forEach((finish) => finish());
    expect(await dumped).toEqual([{ author: 'a' }, { author: 'a' }]);
  });

  it('rejects with the first failure', async () => {
    const failing = (message) => holding('string', '', { compute: () => Promise.reject(new Error(message)) });
    await expect(Morph.dumpAsync([failing('first'), failing('second')])).rejects.toThrow('first');
  });

  it('is what a sync call asks for', () => {
    expect(() => Morph.dump(new Album())).toThrow('Album.count has an async "compute" or "serialize"');
    expect(() => stringifyCsv(Photo, [new Photo()], { only: ['url'] })).toThrow(MorphSchemaError);
  });
});

describe('Morph.standard with io', () => {
  const validate = (schema, data) => schema['~standard'].validate(data);

  it('dumps an instance, a row or a list for the output', async () => {
    const schema = Morph.standard(User, { io: 'output' });
    expect(validate(schema, new User())).toEqual({ value: { name: 'Ada' } });
    expect(validate(Morph.standard([User], { io: 'output' }), [SECRET])).toEqual({
      value: [{ name: 'Ada' }],
    });
    expect(schema['~standard'].jsonSchema.input({ target: 'draft-07' }).properties).toEqual({
      name: { type: 'string' },
    });
    const late = holding('string', '', { compute: async () => 'a' });
    expect(await validate(Morph.standard(late.constructor as never, { io: 'output' }), late)).toEqual({
      value: { author: 'a' },
    });
  });

  it('gives issues for what cannot be dumped', () => {
    const codes = (target, data) =>
      validate(Morph.standard(target, { io: 'output' }), data).issues.map(({ code }) => code);
    expect([
      codes(User, null),
      codes(User, []),
      codes([User], {}),
      codes([User], [1]),
      codes(User, { name: SECRET }),
    ]).toEqual(Array(5).fill(['invalid_type']));
  });

  it('casts for the input', () => {
    expect(validate(Morph.standard(User, { io: 'input' }), { name: 'Bo' }).value).toBeInstanceOf(User);
  });
});
