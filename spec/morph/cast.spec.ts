import {
  type Accessor,
  Aggregate,
  defineSchema,
  Enforce,
  Field,
  HasMany,
  HasOne,
  ListOf,
  Morph,
  MorphError,
  Schema,
} from 'class-morph';
import { holder } from '../support/fields';
import { brief, issuesOf } from '../support/issues';
import { Address, anOrder, chain, frozen, Line, Order, orderData, Tree } from '../support/shop';

describe('cast', () => {
  it('makes real instances at every depth, sharing nothing with the input', () => {
    const data = frozen(orderData());
    const order = Morph.cast(Order, data);
    expect([order.constructor, order.shipTo?.constructor, order.lines[1].constructor]).toEqual([
      Order,
      Address,
      Line,
    ]);
    expect(order.placedAt).toEqual(new Date(data.placed_at));
    expect(order.tags).toEqual(data.tags);
    expect(order.tags).not.toBe(data.tags);
  });

  it('gives every issue in declaration order, with input paths and without input values', () => {
    const data = frozen({
      lines: [
        { sku: 'AAA', quantity: 1 },
        { quantity: 'SECRET', sku: 'S' },
      ],
      ship_to: {},
      status: 'SECRET',
    });
    const issues = issuesOf(() => Morph.cast(Order, data));
    expect(brief(issues)).toEqual([
      'placed_at: required',
      'status: not_one_of',
      'ship_to.city: required',
      'ship_to.zip: required',
      'lines.1.sku: too_small',
      'lines.1.quantity: invalid_type',
    ]);
    expect(issues[1].message).toBe('must be one of: open, paid');
    expect(issues[4].path).toEqual(['lines', 1, 'sku']);
    expect(JSON.stringify(issues)).not.toContain('SECRET');
  });

  it.each([[null], [undefined], ['text'], [5], [[]], [new Date()], [new Map()], [Promise.resolve({})]])(
    'refuses %p for an object',
    (data) => {
      expect(brief(Morph.tryCast(Tree, data))).toEqual([': invalid_type']);
    },
  );

  it('takes a list', () => {
    expect(Morph.cast([Tree], [{}, {}])).toEqual([new Tree(), new Tree()]);
    expect(brief(Morph.tryCast([Address], [{ city: 'x', zip: 'y' }, { city: 'x' }, null]))).toEqual([
      '1.zip: required',
      '2: required',
    ]);
    expect(brief(Morph.tryCast([Address], { city: 'x' }))).toEqual([': invalid_type']);
  });

  it('reads any object: one without a prototype, or with getters', () => {
    class Row {
      zip = '1';
      get city() {
        return 'Oslo';
      }
    }
    for (const data of [new Row(), Object.assign(Object.create(null), { city: 'Oslo', zip: '1' })]) {
      expect(Morph.cast(Address, data)).toEqual({ city: 'Oslo', zip: '1' });
    }
  });

  it('works detached', () => {
    const { cast, dump } = Morph;
    expect(dump(cast(Order, orderData()))).toEqual(orderData());
  });
});

describe('an instance of a declared class as input', () => {
  it('is read by property, checked again, and reported by input name', () => {
    const order = anOrder();
    const again = Morph.cast(Order, order, { unknownKeys: 'error' });
    expect(again).toEqual(order);
    expect(again.lines[0]).not.toBe(order.lines[0]);
    Object.assign(order, { placedAt: 'never', shipTo: { city: 'Rome' } });
    expect(brief(Morph.tryCast(Order, order))).toEqual(['placed_at: invalid_type', 'ship_to.zip: required']);
  });

  it('skips parse and format, and runs transform again', () => {
    const Holder = holder(Field('date', { parse: (raw) => `${raw}/2012`, format: 'DD/MM/YYYY' }));
    expect(Morph.cast(Holder, Morph.cast(Holder, { value: '31/01' })).value).toBe('2012-01-31');
    const Counter = holder(Field('integer', { transform: (count) => count + 1 }));
    expect(Morph.cast(Counter, Morph.cast(Counter, { value: 1 })).value).toBe(3);
  });
});

describe('keys that every object seems to have', () => {
  it('are inert in the input', () => {
    const data = JSON.parse(
      '{"name":"x","__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}},"toString":1}',
    );
    const tree = Morph.cast(Tree, data);
    expect(Object.getPrototypeOf(tree)).toBe(Tree.prototype);
    expect([(tree as any).admin, ({} as any).admin, tree.constructor]).toEqual([undefined, undefined, Tree]);
    expect(brief(Morph.tryCast(Tree, data, { unknownKeys: 'error' }))).toEqual(
      ['__proto__', 'constructor', 'toString'].map((key) => `${key}: unknown_key`),
    );
  });

  it('do not fill a field of that name', () => {
    class Odd {}
    defineSchema(Odd, {
      toString: Field('string'),
      constructor: Field('string'),
      proto: Field('json', { from: '__proto__' }),
    } as any);
    expect(Object.entries(Morph.cast(Odd, {}))).toEqual([
      ['toString', undefined],
      ['constructor', undefined],
      ['proto', undefined],
    ]);
    const text = '{"toString":"a","constructor":"b","__proto__":{"c":1}}';
    const dumped = Morph.dump(Morph.cast(Odd, JSON.parse(text)));
    expect(JSON.stringify(dumped)).toBe(text);
    expect(Object.getPrototypeOf(dumped)).toBe(Object.prototype);
    expect(Object.keys(Morph.dump(new Odd()))).toEqual([]);
  });
});

describe('call options', () => {
  it('only and except leave fields unread and unrequired', () => {
    const data = { ...orderData(), placed_at: 'bad' };
    const order = Morph.cast(Order, data, { only: ['shipTo', 'lines.sku'] });
    expect(order).toEqual({
      status: 'open',
      tags: [],
      shipTo: data.ship_to,
      lines: [{ sku: 'AAA' }, { sku: 'BBB' }],
    });
    expect(Morph.cast(Order, data, { except: ['placedAt', 'shipTo.zip'] }).shipTo).toEqual({ city: 'Oslo' });
    expect(
      Morph.cast(Order, data, { only: ['shipTo', 'shipTo.zip'], except: ['shipTo.zip'] }).shipTo,
    ).toEqual({ city: 'Oslo' });
  });

  it('are read afresh in every call, however many differ', () => {
    const only: ('city' | 'zip')[] = ['city'];
    const data = { city: 'Oslo', zip: '1' };
    expect(Morph.cast(Address, data, { only })).toEqual({ city: 'Oslo' });
    only[0] = 'zip';
    for (let count = 0; count < 100; count++)
      expect(Morph.cast(Address, data, { only, groups: [`g${count}`] })).toEqual({ zip: '1' });
    expect(Morph.cast(Address, data)).toEqual(data);
  });

  it('unknownKeys finds keys at every depth, after the fields', () => {
    const data = {
      extra: 1,
      ...orderData(),
      id: 'x',
      ship_to: { city: 'x', zip: 'y', floor: 2 },
      gone: undefined,
    };
    expect(brief(Morph.tryCast(Order, data, { unknownKeys: 'error' }))).toEqual([
      'id: invalid_type',
      'ship_to.floor: unknown_key',
      'extra: unknown_key',
    ]);
  });

  it('win over @Schema, which wins over Morph.with', () => {
    const fields = { firstName: Field('string') };
    const [Plain, Snake] = [
      defineSchema(fields),
      defineSchema(fields, { naming: 'snake_case', unknownKeys: 'strip' }),
    ];
    const data = { firstName: 'plain', first_name: 'snake', 'first-name': 'kebab', FirstName: 'pascal' };
    const kebab = Morph.with({ naming: 'kebab-case' });
    expect(
      [
        kebab.cast(Plain, data),
        kebab.cast(Snake, data),
        kebab.cast(Snake, data, { naming: 'PascalCase' }),
        Morph.cast(Plain, data),
      ].map(({ firstName }) => firstName),
    ).toEqual(['kebab', 'snake', 'pascal', 'plain']);
    const strict = kebab.with({ unknownKeys: 'error' });
    expect([strict.tryCast(Plain, data).issues?.length, strict.tryCast(Snake, data).ok]).toEqual([3, true]);
  });

  it('messages translates, and may decline', () => {
    const messages = ({ code, params }) => (code === 'too_small' ? `mindestens ${params.min}` : undefined);
    expect(
      Morph.with({ messages })
        .tryCast(Line, { quantity: 0 })
        .issues?.map(({ message }) => message),
    ).toEqual(['is required', 'mindestens 1']);
  });

  it('maxDepth stops at once, and counts the levels of json', () => {
    expect(Morph.tryCast(Tree, chain(128)).ok).toBe(true);
    expect(Morph.tryCast(Tree, { ...chain(129), children: [1] }).issues).toEqual([
      {
        path: Array(128).fill('next'),
        code: 'too_deep',
        message: 'is nested more than 128 levels deep',
        params: { maxDepth: 128 },
      },
    ]);
    const Holder = holder(Field('json'));
    expect(
      [2, 3].map((levels) => brief(Morph.tryCast(Holder, { value: chain(levels) }, { maxDepth: 3 }))),
    ).toEqual([[], ['value: too_deep']]);
    expect(Morph.tryCast(Tree, chain(1000), { maxDepth: 1000 }).ok).toBe(true);
    expect(brief(Morph.tryCast(Tree, chain(100_000), { maxDepth: Infinity }))).toEqual([': too_deep']);
  });

  it('maxDepth beyond the call stack still gives an issue, in every verb', () => {
    const [data, options] = [chain(100_000), { maxDepth: Infinity }];
    for (const call of [
      () => Morph.update(new Tree(), data, options),
      () => Morph.changeset(Tree, data, options).apply(),
      () => Morph.deepFilter(Tree, data, options),
      () => Morph.dump(data, { ...options, schema: Tree }),
    ]) {
      expect(brief(issuesOf(call))).toEqual([': too_deep']);
    }
  });

  it('maxIssues stops with a last issue that says so', () => {
    const Holder = holder(ListOf('integer'));
    const cast = (count: number, options = {}) =>
      brief(Morph.tryCast(Holder, { value: Array(count).fill('x') }, options));
    expect(cast(100)).toHaveLength(100);
    expect(cast(5000).slice(99)).toEqual(['value.99: invalid_type', ': too_many_issues']);
    expect(cast(3, { maxIssues: 1 })).toEqual(['value.0: invalid_type', ': too_many_issues']);
  });
});

describe('an accessor', () => {
  const get = (source: Map<string, unknown>, from: string) => source.get(from);
  const maps: Accessor = { field: get, listOf: get, hasOne: get, hasMany: get };
  const toMap = (value: any): any =>
    Array.isArray(value)
      ? value.map(toMap)
      : typeof value === 'object'
        ? new Map(Object.entries(value).map(([key, item]) => [key, toMap(item)]))
        : value;

  it('of a call reads the class and its children, with input names', () => {
    expect(Morph.cast(Order, toMap(orderData()), { accessor: maps })).toEqual(anOrder());
    expect(Morph.with({ accessor: maps }).update(anOrder(), toMap({ ship_to: { zip: '9' } })).shipTo).toEqual(
      { city: 'Oslo', zip: '9' },
    );
  });

  it("of a child class wins over its parent's, and each kind of field has its own function", () => {
    const calls: string[] = [];
    const logged = (kind: string) => (source: any, from: string) => (
      calls.push(`${kind} ${from}`),
      source[from]
    );
    const cell = (source: string, from: string) => source.split(',')[Number(from)];

    @Schema({ accessor: { field: cell, listOf: cell, hasOne: cell, hasMany: cell } })
    class Point {
      @Field('integer', { from: '1' }) y?: number;
    }

    @Schema({
      accessor: {
        field: logged('field'),
        listOf: logged('listOf'),
        hasOne: logged('hasOne'),
        hasMany: logged('hasMany'),
      },
    })
    class Route {
      @Field('string', { from: ['about', 'name'] }) name?: string;
      @ListOf('string') tags!: string[];
      @HasOne(() => Point) start?: Point;
      @HasMany(() => Point) stops!: Point[];
    }
    expect(Morph.cast(Route, { about: { name: 'x' }, start: '1,2', stops: ['3,4'] })).toEqual({
      name: 'x',
      tags: [],
      start: { y: 2 },
      stops: [{ y: 4 }],
    });
    expect(calls).toEqual(['hasOne about', 'field name', 'listOf tags', 'hasOne start', 'hasMany stops']);
  });
});

describe('create', () => {
  it('builds from property names, with defaults and read-only fields', () => {
    const order = Morph.create(Order, {
      placedAt: new Date(0),
      shipTo: { city: 'Oslo', zip: '1' },
      lines: [anOrder().lines[0]],
    });
    expect(order).toMatchObject({ status: 'open', tags: [], lines: [{ sku: 'AAA' }] });
    expect(order.shipTo).toBeInstanceOf(Address);
    expect(Morph.create(holder(Field('integer', { readOnly: true })), { value: 1 }).value).toBe(1);
    expect(Morph.create(holder(Aggregate({ a: Field('integer') }, ({ a }) => a)), { value: 1 }).value).toBe(
      1,
    );
  });

  it('reports enforced and unknown keys by property name', () => {
    expect(brief(issuesOf(() => Morph.create(Order, { placed_at: new Date(0) } as any)))).toEqual([
      'placedAt: required',
      'placed_at: unknown_key',
    ]);
  });
});

describe('validate', () => {
  it('finds nothing in a good graph, back-references included', () => {
    const order = anOrder();
    for (const line of order.lines) line.order = order;
    expect(Morph.validate(order)).toEqual([]);
  });

  it('is deep, coerces nothing and changes nothing', () => {
    const order = anOrder();
    Object.assign(order, { id: '1', placedAt: '2024-01-01', status: null, tags: 'gift' });
    Object.assign(order.lines[1], { sku: undefined, quantity: 0 });
    expect(brief(Morph.validate(frozen(order)))).toEqual([
      'id: invalid_type',
      'placed_at: invalid_type',
      'status: not_nullable',
      'tags: invalid_type',
      'lines.1.sku: required',
      'lines.1.quantity: too_small',
    ]);
  });

  it('holds a child to the rules of its own class', () => {
    class Postbox extends Address {
      @Field('integer', { min: 1 }) number = 0;
    }
    const order = Object.assign(anOrder(), { shipTo: Object.assign(new Postbox(), { city: 'x', zip: 'y' }) });
    expect(brief(Morph.validate(order))).toEqual(['ship_to.number: too_small']);
  });

  it('runs neither parse nor transform', () => {
    const spy = jest.fn();
    const Holder = holder(
      Field('string', { parse: spy, transform: spy, trim: true, maxLength: 1 }),
      Enforce(),
    );
    expect(brief(Morph.validate(Object.assign(new Holder(), { value: ' a ' })))).toEqual(['value: too_big']);
    expect(spy).not.toHaveBeenCalled();
  });
});

describe('MorphError', () => {
  it('has a readable message and messages by path', () => {
    const error = new MorphError(
      issuesOf(() => Morph.cast([Line], [{ sku: 'AAA', quantity: 1 }, { quantity: 0 }])),
    );
    expect(error.message).toBe('2 issues:\n  1.sku is required\n  1.quantity must be at least 1');
    expect(error.byPath()).toEqual({ '1.sku': ['is required'], '1.quantity': ['must be at least 1'] });
  });

  it('takes any key as a path', () => {
    const byPath = new MorphError(
      issuesOf(() => Morph.cast(Tree, JSON.parse('{"__proto__":1,"toString":1}'), { unknownKeys: 'error' })),
    ).byPath();
    expect(Object.keys(byPath)).toEqual(['__proto__', 'toString']);
  });
});
