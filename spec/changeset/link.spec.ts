import {
  Check,
  defineSchema,
  Enforce,
  Field,
  HasMany,
  HasOne,
  listOf,
  Morph,
  PartialType,
  Schema,
} from 'class-morph';
import { parseCsv, stringifyCsv } from 'class-morph/csv';
import { parseXml } from 'class-morph/xml';
import { validatorFor } from '../output/json-schema/validators';
import { holder } from '../support/fields';
import { brief, mistakeOf } from '../support/issues';
import { frozen } from '../support/shop';

class User {
  @Field('integer', { readOnly: true, max: 3 }) id!: number;
  @Enforce() @Field('string', { minLength: 3 }) name!: string;
  @Field('string', { default: 'member' }) role!: string;
  @Check() never() {
    return false;
  }
}

// Frozen, and invalid by their own class: any write to them, or any rule on them, would show.
const USERS = [1, 2, 3, 5].map((id) => frozen(Object.assign(new User(), { id, name: 'x', role: 'admin' })));
const [ONE, TWO, THREE, FIVE] = USERS;

function blog(options: object = {}, answer = (rows: User[]): any => rows) {
  const link = jest.fn((ids: number[], context?: { hides: number }) =>
    answer(USERS.filter(({ id }) => ids.includes(id) && id !== context?.hides).reverse()),
  );
  @Schema({ unknownKeys: 'error' })
  class Post {
    @Field('integer') id?: number;
    @Field('string') title?: string;
    @HasOne(() => User, { link, nullable: true }) author?: User | null;
    @HasMany(() => User, { link, ...options }) readers!: User[];
  }
  const post = Object.assign(new Post(), { id: 1, author: ONE, readers: [ONE, TWO] });
  return { Post, post, link };
}

const ids = (users: User[]) => users.map(({ id }) => id);

describe('an update of a link relation', () => {
  it.each([[5], ['5'], [{ id: 5 }], [{ id: 5, role: 'member', name: 7, other: 1 }], [FIVE]])(
    'assigns the row untouched for %p',
    (author) => {
      const { post, link } = blog();
      expect(Morph.update(post, { author }).author).toBe(FIVE);
      expect(link.mock.calls).toEqual([[[5], undefined]]);
      expect(Morph.validate(post)).toEqual([]);
      expect(link).toHaveBeenCalledTimes(1);
    },
  );

  it('asks only for the keys that it does not hold, and matches the answers by key', () => {
    const { post, link } = blog();
    expect(ids(Morph.update(post, { author: 1, readers: [3, { id: 2 }, 5] }).readers)).toEqual([3, 2, 5]);
    expect(link.mock.calls).toEqual([[[3, 5], undefined]]);
    expect(Morph.changeset(post, { readers: [3, 2, 5] }).diff()).toEqual([]);
    expect(Morph.update(post, { author: null, readers: [] })).toMatchObject({ author: null, readers: [] });
    expect(link).toHaveBeenCalledTimes(1);
  });

  it('reports each bad key where the input has it, and changes nothing', () => {
    const { post } = blog();
    const data = {
      title: 'x',
      author: { name: 'new' },
      readers: [9, { id: 5 }, 'x', 1, { id: 1 }, null, [2]],
    };
    expect(brief(Morph.tryUpdate(post, data, { context: { hides: 5 } }))).toEqual([
      'author.id: required',
      'readers.0: unknown_child',
      'readers.1.id: unknown_child',
      'readers.2: invalid_type',
      'readers.4.id: duplicate_key',
      'readers.5: required',
      'readers.6: invalid_type',
    ]);
    expect(post).toEqual(blog().post);
  });

  it('checks maxItems before it asks, counting the children that are kept', () => {
    const { post, link } = blog({ maxItems: 3, onMissing: 'keep' });
    expect(brief(Morph.tryUpdate(post, { readers: [3, 5] }))).toEqual(['readers: too_big']);
    expect(link).not.toHaveBeenCalled();
    expect(ids(Morph.update(post, { readers: [5, 1] }).readers)).toEqual([1, 2, 5]);
  });

  it("shows the rows to the relation's rules, and unlinks by a flag", () => {
    const validate = (users: User[]) => !users.includes(THREE);
    const { post } = blog({ validate, onMissing: 'keep', removeWhen: '_delete' });
    expect(brief(Morph.tryUpdate(post, { readers: [3] }))).toEqual(['readers: invalid']);
    expect(ids(Morph.update(post, { readers: [{ id: 1, _delete: true }, 5] }).readers)).toEqual([2, 5]);
  });

  it('takes a bare key that the relation holds for that row', () => {
    const { post, link } = blog();
    Object.assign(post, { readers: [1, 2] });
    expect(Morph.update(post, { readers: [2, 5] }).readers).toEqual([2, FIVE]);
    expect(link.mock.calls).toEqual([[[5], undefined]]);
    expect(Morph.validate(post)).toEqual([]);
  });

  it('merges too, and shares the row', () => {
    const { post } = blog();
    expect([Morph.merge(post, { author: 5 }).author, post.author]).toEqual([FIVE, ONE]);
  });
});

describe('link with many keys', () => {
  it('is asked once for 10,000 of them at any depth, and each key is read a few times at most', () => {
    let reads = 0;
    class Product {
      #id = 0;
      @Field('integer') get id() {
        reads++;
        return this.#id;
      }
      set id(id) {
        this.#id = id;
      }
    }
    const link = jest.fn((keys: number[]) =>
      keys.map((id) => Object.assign(new Product(), { id })).reverse(),
    );
    class Line {
      @HasOne(() => Product, { link }) product!: Product;
    }
    class Order {
      @HasMany(() => Line) lines!: Line[];
      @HasMany(() => Product, { link }) wishes!: Product[];
    }
    const keys = Array.from({ length: 10_000 }, (_, id) => id);
    const lines = keys.map((id) => ({ product: id % 5000 }));
    const order = Morph.update(new Order(), { lines, wishes: keys });
    Morph.update(order, { wishes: keys.map((id) => id + 5000) });
    Morph.cast([Line], lines);
    expect(link.mock.calls.map(([asked]) => asked.length)).toEqual([5000, 10_000, 5000, 5000]);
    expect(reads).toBeLessThan(50_000);
    expect([order.lines[9999].product.id, order.wishes[9999].id]).toEqual([4999, 14_999]);
  });

  it('is given objects for a key of several fields', () => {
    const Seat = defineSchema({
      row: Field('string', { key: true }),
      number: Field('integer', { key: true }),
    });
    const seat = { row: 'A', number: '7' };
    const link = jest.fn((keys: unknown[]) => [...keys.map(() => seat), undefined]);
    const Ticket = holder(HasOne(() => Seat, { link }));
    expect(Morph.cast(Ticket, { value: { row: 'A', number: '7' } }).value).toBe(seat);
    expect(link.mock.calls[0][0]).toEqual([{ row: 'A', number: 7 }]);
    expect([7, { row: 'A' }].map((value) => brief(Morph.tryCast(Ticket, { value })))).toEqual([
      ['value: invalid_type'],
      ['value.number: required'],
    ]);
  });
});

describe('link in the other verbs', () => {
  it('acts in cast, a list cast, create, CSV and XML', () => {
    const { Post, link } = blog();
    expect(Morph.cast(Post, { author: 5, readers: [{ id: 1 }] })).toEqual({ author: FIVE, readers: [ONE] });
    expect(brief(Morph.tryCast([Post], [{ author: 5 }, null, { author: 4 }]))).toEqual([
      '1: required',
      '2.author: unknown_child',
    ]);
    link.mockClear();
    const made = Morph.create(Post, { author: FIVE, readers: [{ id: 2 }] });
    expect(made.author).toBe(FIVE);
    expect(link.mock.calls).toEqual([[[2], undefined]]);
    const options = { except: ['readers' as const] };
    expect(
      parseCsv(Post, stringifyCsv(Post, [made], options), { ...options, unknownKeys: 'strip' })[0].author,
    ).toBe(FIVE);
    expect(parseXml(Post, '<post><author id="5"/><readers><id>2</id></readers></post>')).toEqual(made);
  });

  it('gives no row a new instance unless the whole cast is valid', () => {
    const team = { id: 1, members: [] as object[] };
    const Team = defineSchema({ id: Field('integer') });
    class Member {
      @HasOne(() => Team, { link: () => [team] })
      set team(value: any) {
        value.members.push(this);
      }
      @Field('string') name?: string;
      @Check() named() {
        return this.name !== undefined;
      }
    }
    expect(Morph.tryCast([Member], [{ team: 1, name: 'a' }, { team: 1 }]).ok).toBe(false);
    expect(team.members).toEqual([]);
    const member = Morph.cast(Member, { team: 1, name: 'a' });
    expect(team.members.map((each) => each === member)).toEqual([true]);
  });

  it('leaves only the keys in a patch, for the update to resolve', () => {
    const { Post, post, link } = blog();
    const patch = Morph.cast(PartialType(Post), { author: 5, readers: [{ id: 3, role: 'x' }, 9] });
    expect(JSON.stringify(patch)).toBe('{"author":{"id":5},"readers":[{"id":3},{"id":9}]}');
    expect(link).not.toHaveBeenCalled();
    expect(brief(Morph.tryUpdate(post, patch))).toEqual(['readers.1.id: unknown_child']);
    patch.readers?.pop();
    expect(Morph.update(post, patch)).toMatchObject({ author: FIVE, readers: [THREE] });
  });

  it('takes a row that is put as it is, and asks for a key', () => {
    const { post, link } = blog();
    const changeset = Morph.changeset(post, {})
      .put('author', FIVE)
      .put('readers', [ONE, { id: 3 } as User]);
    expect(link.mock.calls).toEqual([[[3], undefined]]);
    expect(changeset.validateNested('author', (user) => user.put('role', 'x')).apply().author).toBe(FIVE);
    expect(changeset.diff().map(({ op, key, to }) => [op, key, to])).toEqual([
      ['set', 5, { id: 5 }],
      ['remove', 2, undefined],
      ['add', 3, { id: 3 }],
    ]);
  });

  it('shows in dump, deepFilter, describe and JSON Schema', () => {
    const { Post, post } = blog();
    expect(Morph.dump(post).author).toEqual({ id: 1, name: 'x', role: 'admin' });
    expect(Morph.cast(Post, Morph.dump(post))).toEqual(post);
    expect(Morph.deepFilter(Post, { author: 5, readers: [{ id: 1, role: 'x' }] })).toEqual({
      author: 5,
      readers: [{ id: 1 }],
    });
    expect(Morph.describe(Post).fields.map(({ link }) => link)).toEqual([undefined, undefined, true, true]);
    for (const target of ['draft-2020-12', 'openapi-3.0'] as const) {
      const accepts = validatorFor(Morph.jsonSchema(Post, { target }), target);
      const bodies = [
        { author: 5 },
        { author: null },
        { readers: [1, { id: 2, name: 'x' }] },
        { author: {} },
        { readers: [true] },
      ];
      expect(bodies.map(accepts)).toEqual([true, true, true, false, false]);
    }
  });
});

describe('an async link', () => {
  const slow = (rows: User[]) => Promise.resolve(rows);

  it('is awaited by the Async verbs, and refused by the others', async () => {
    const { Post, post } = blog({}, slow);
    expect(mistakeOf(() => Morph.update(post, { author: 5 }))).toContain('Post.author has an async rule');
    expect(Morph.update(post, { author: 1 }).author).toBe(ONE);
    expect(brief(await Morph.tryUpdateAsync(post, { readers: [5, 9] }))).toEqual([
      'readers.1: unknown_child',
    ]);
    expect((await Morph.updateAsync(post, { author: 5 })).author).toBe(FIVE);
    expect((await Morph.castAsync([Post], [{ author: 2 }]))[0].author).toBe(TWO);
    expect(await Morph.standard(Post)['~standard'].validate({ author: 3 })).toMatchObject({
      value: { author: THREE },
    });
  });

  it("leaves a changeset's steps working, and its diff ready once it has been awaited", async () => {
    const { post } = blog({}, slow);
    const changeset = Morph.changeset(post, { author: 5 }).validateRequired('author');
    expect(mistakeOf(() => changeset.diff())).toContain('async');
    expect(brief(await changeset.validate('author', (user) => user !== FIVE).tryApplyAsync())).toEqual([
      'author: invalid',
    ]);
    await changeset.applyAsync();
    expect([changeset.valid, changeset.diff()]).toEqual([
      true,
      [{ op: 'set', path: ['author'], from: { id: 1 }, to: { id: 5 } }],
    ]);
  });

  it('passes its rejection on', async () => {
    const { post } = blog({}, () => Promise.reject(new Error('down')));
    await expect(Morph.updateAsync(post, { readers: [3, 5] })).rejects.toThrow('down');
  });
});

describe('a wrong link', () => {
  const link = () => [];
  const [Keyless, { Post }] = [holder(Field('string')), blog()];
  it.each([
    [() => Morph.cast(holder(HasOne(() => Keyless, { link })), {}), 'has none'],
    [
      () => Morph.cast(holder(HasOne(() => User, { link, onUnknownKey: 'create' })), {}),
      'exclude each other',
    ],
    [() => Morph.cast(holder(HasOne(() => User, { link, default: ONE })), {}), 'Give a function'],
    [() => Morph.cast(holder(Field(listOf(() => Post))), {}), 'inside a container'],
    [() => Morph.cast(blog({}, ([row]) => row).Post, { author: 1 }), 'must return a list'],
    [() => Morph.cast(blog({}, () => [{ name: 'x' }]).Post, { author: 1 }), 'without "id"'],
  ])('is a mistake that names the remedy (%#)', (action, message) => {
    expect(mistakeOf(action)).toContain(message);
  });
});

it('a list is cast whole when only some of its items wait for a link', async () => {
  class Label {
    @Field('integer') id!: number;
  }
  class Ticket {
    @HasOne(() => Label, { link: async (ids: number[]) => ids.map((id) => Morph.cast(Label, { id })) })
    label?: Label;
  }
  expect(await Morph.castAsync([Ticket], [{}, { label: 4 }])).toEqual([{}, { label: { id: 4 } }]);
});
