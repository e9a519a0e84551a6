import {
  Aggregate,
  Check,
  defineSchema,
  defineType,
  Enforce,
  Field,
  HasMany,
  HasOne,
  type Issue,
  ListOf,
  listOf,
  Morph,
  recordOf,
  Schema,
} from 'class-morph';
import { parseCsv } from 'class-morph/csv';
import { z } from 'zod';
import { issuesOf, mistakeOf } from '../support/issues';
import { faultsOf, Person, placed } from './support';

describe('parseCsv', () => {
  it('makes instances with the types, defaults and rules of the class', () => {
    class Item {
      @Field('string', { case: 'upper' }) sku!: string;
      @Field('integer', { default: 1 }) count!: number;
      @Field('boolean', { trueValues: ['ja'] }) sold?: boolean;
      @Field('string', { nullable: true }) note!: string | null;
    }
    const items = parseCsv(Item, 'sku,count,sold,note\n007a,,ja,\nb,2,no,x\n');
    expect(items[0]).toBeInstanceOf(Item);
    expect(items).toEqual([
      { sku: '007A', count: 1, sold: true, note: null },
      { sku: 'B', count: 2, sold: false, note: 'x' },
    ]);
  });

  it('gives a bad cell the line where its row starts, the row index and the header as the file has it', () => {
    const text = 'Staff\n\nNAME,Age\n"two\nlines",x\n\nBo,-1\n,3\n';
    expect(faultsOf(() => parseCsv(Person, text))).toEqual([
      '4 0.Age: invalid_type',
      '7 1.Age: too_small',
      '8 2.NAME: required',
    ]);
  });

  it('never turns a cell that cannot be cast into null', () => {
    const Row = defineSchema({
      size: Field('number', { nullable: true }),
      day: Field('date', { nullable: true }),
    });
    expect(faultsOf(() => parseCsv(Row, 'size,day\nn/a,soon'))).toEqual([
      '2 0.size: invalid_type',
      '2 0.day: invalid_type',
    ]);
  });

  it('hands bad rows to onInvalidRow, so that good and bad add up to all', () => {
    const bad: [string[], string[]][] = [];
    const onInvalidRow = (issues: Issue[], cells: string[]) => bad.push([placed(issues), cells]);
    const good = parseCsv(Person, 'name,age\nA,1\nB,x\nC,1,2\n"D"d,1\nE,5', { onInvalidRow });
    expect(good.map(({ name }) => name)).toEqual(['A', 'E']);
    expect(bad).toEqual([
      [['3 1.age: invalid_type'], ['B', 'x']],
      [['4 2: malformed'], ['C', '1', '2']],
      [['5 3: malformed'], ['"D"d', '1']],
    ]);
  });

  it('reports progress, ending with the totals', () => {
    const text = `name,age\n${'Zoë 🎨,1\n'.repeat(10_000)}`;
    for (const input of [text, Buffer.from(text)]) {
      const onProgress = jest.fn();
      parseCsv(Person, input, { onProgress });
      expect(onProgress.mock.calls.length).toBeGreaterThan(2);
      expect(onProgress).toHaveBeenLastCalledWith({ rows: 10_000, bytes: Buffer.byteLength(text) });
    }
  });

  it('throws the reason of an aborted signal', () => {
    expect(() =>
      parseCsv(Person, 'name,age\nA,1', { signal: AbortSignal.abort(new Error('enough')) }),
    ).toThrow('enough');
  });

  it('runs checks, and blames the column of their field', () => {
    class Range {
      @Field('integer') low!: number;
      @Field('integer', { label: 'Upper end' }) high!: number;
      @Check({ path: 'high' }) ordered() {
        return this.low <= this.high;
      }
    }
    expect(faultsOf(() => parseCsv(Range, 'low,upper end\n2,1'))).toEqual(['2 0.upper end: invalid']);
  });

  it('refuses an async rule', () => {
    const Row = defineSchema({ name: Field('string', { validate: async () => true }) });
    expect(mistakeOf(() => parseCsv(Row, 'name\na'))).toMatch(/async rule/);
  });
});

describe('columns', () => {
  class Point {
    @Field('number') lat!: number;
  }
  @Enforce('city')
  class Address {
    @Field('string') city!: string;
    @Field('string', { label: 'ZIP' }) postCode?: string;
    @HasOne(() => Point) geo?: Point;
  }
  @Schema({ naming: 'snake_case' })
  class Order {
    @Field('integer', { label: 'Order no.' }) id!: number;
    @HasOne(() => Address) shipTo?: Address;
    @HasOne(() => Address, { prefix: 'bill.', nullable: true }) billTo!: Address | null;
  }

  it('flattens a @HasOne at any depth, under its prefix or its name', () => {
    const text = 'Order no.,ship_to_city,ship_to_ZIP,ship_to_geo_lat,bill.city\n1,Oslo,0150,59.9,\n2,,,,Rome';
    const orders = parseCsv(Order, text);
    expect(orders).toEqual([
      { id: 1, shipTo: { city: 'Oslo', postCode: '0150', geo: { lat: 59.9 } }, billTo: null },
      { id: 2, billTo: { city: 'Rome' } },
    ]);
    expect(orders[0].shipTo?.geo).toBeInstanceOf(Point);
    expect(faultsOf(() => parseCsv(Order, 'ship_to_city,ship_to_geo_lat\n,x'))).toEqual([
      '2 0.ship_to_city: required',
      '2 0.ship_to_geo_lat: invalid_type',
    ]);
  });

  it('needs the enforced columns of a child only if the child is enforced', () => {
    const Parcel = defineSchema({ id: Field('integer'), to: [HasOne(() => Address), Enforce()] });
    expect(parseCsv(Order, 'Order no.\n1')).toEqual([{ id: 1 }]);
    expect(faultsOf(() => parseCsv(Parcel, 'id\n1'))).toEqual(['1 to_city: missing_column']);
  });

  it('refuses a @HasMany, whatever the data, unless it is left out', () => {
    class Team {
      @Field('string') name!: string;
      @HasMany(() => Person) members!: Person[];
    }
    expect(mistakeOf(() => parseCsv(Team, ''))).toMatch(/Team\.members: a @HasMany .* "except"/);
    expect(parseCsv(Team, 'name\nA', { except: ['members'] })).toEqual([{ name: 'A', members: [] }]);
    const Index = defineSchema({ byName: Field(recordOf(() => Person)) });
    expect(mistakeOf(() => parseCsv(Index, ''))).toMatch(/byName: a collection of instances/);
  });

  it('refuses a class that contains itself, and a parse on a relation', () => {
    class Link {
      @Field('string') name!: string;
      @HasOne(() => Link) next?: Link;
    }
    expect(mistakeOf(() => parseCsv(Link, ''))).toMatch(/without end/);
    const Parsed = defineSchema({ at: HasOne(() => Point, { parse: (raw) => raw }) });
    expect(mistakeOf(() => parseCsv(Parsed, ''))).toMatch(/"parse" has no value/);
  });

  it('finds aliases, paths and the parts of an aggregate', () => {
    class Event {
      @Field('string', { aliases: ['titel'] }) title!: string;
      @Field('integer', { from: ['meta', 'rating'] }) rating!: number;
      @Aggregate({ date: Field('date'), time: Field('time') }, ({ date, time }) => `${date} ${time}`)
      at!: string;
    }
    expect(parseCsv(Event, 'Titel,meta.rating,date,time\nA,5,31.01.2012,9:05 pm')).toEqual([
      { title: 'A', rating: 5, at: '2012-01-31 21:05:00' },
    ]);
  });

  it('picks a variant for each row', () => {
    @Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
    class Pet {
      @Field('string') kind!: string;
    }
    class Cat extends Pet {
      @Enforce() @Field('integer') lives!: number;
    }
    class Dog extends Pet {
      @Field('boolean') barks!: boolean;
    }
    const pets = parseCsv(Pet, 'kind,lives,barks\ncat,9,\ndog,,yes');
    expect(pets.map((pet) => pet.constructor)).toEqual([Cat, Dog]);
    expect(pets).toEqual([
      { kind: 'cat', lives: 9 },
      { kind: 'dog', barks: true },
    ]);
    expect(faultsOf(() => parseCsv(Pet, 'kind\ndog\nfox\ncat'))).toEqual([
      '3 1.kind: unknown_variant',
      '4 2.lives: required',
    ]);
    expect(faultsOf(() => parseCsv(Pet, 'lives\n9'))).toEqual(['1 kind: missing_column']);
  });

  it('splits lists, and reads their items as it reads cells', () => {
    const Row = defineSchema({ sizes: ListOf('number', { separator: '|' }), tags: ListOf('string') });
    expect(parseCsv(Row, 'sizes;tags\n1,5 | 2;a\n;["a","b"]')).toEqual([
      { sizes: [1.5, 2], tags: ['a'] },
      { sizes: [], tags: ['a', 'b'] },
    ]);
    expect(faultsOf(() => parseCsv(Row, 'sizes;tags\n1|1,234||x;["a"'))).toEqual([
      '2 0.sizes.1: ambiguous',
      '2 0.sizes.2: required',
      '2 0.sizes.3: invalid_type',
      '2 0.tags: invalid_type',
    ]);
  });

  it('reads JSON for the types that are not text', () => {
    const pair = defineType({ name: 'pair', cast: (raw) => raw, jsonSchema: { type: 'array' } });
    const Row = defineSchema({
      json: Field('json'),
      grid: Field(listOf(listOf('integer'))),
      pair: Field(pair),
      count: Field(z.number()),
      code: Field(z.string()),
      any: Field('any'),
    });
    expect(parseCsv(Row, 'json|grid|pair|count|code|any\n{"a":1}|[[1],[2]]|[1,2]|5|5|5')).toEqual([
      { json: { a: 1 }, grid: [[1], [2]], pair: [1, 2], count: 5, code: '5', any: '5' },
    ]);
    expect(faultsOf(() => parseCsv(Row, 'json\n{a}'))).toEqual(['2 0.json: invalid_type']);
  });

  it('gives parse, format and emptyValues the text as it is', () => {
    const parse = jest.fn((raw) => String(raw).replace(',', ''));
    const Row = defineSchema({
      size: Field('number', { parse }),
      day: Field('date', { format: 'MM/DD/YYYY' }),
      depth: Field('number', { emptyValues: ['-999'], nullable: true }),
    });
    expect(parseCsv(Row, 'size;day;depth\n1,5;01/02/2012;-999')).toEqual([
      { size: 15, day: '2012-01-02', depth: null },
    ]);
    expect(parse.mock.calls).toEqual([['1,5', undefined]]);
  });

  it('serves the same class as Morph.cast', () => {
    expect(parseCsv(Person, 'name,age\nA,1')).toStrictEqual(Morph.cast([Person], [{ name: 'A', age: 1 }]));
  });
});

describe('options', () => {
  it('takes those of Morph.cast', () => {
    class User {
      @Field('string', { transform: (name, context) => `${context} ${name}` }) fullName!: string;
      @Field('string', { groups: ['admin'] }) role?: string;
      @Enforce() @Field('integer') age!: number;
    }
    const text = 'full_name,role,age\nBo,boss,x';
    expect(parseCsv(User, text, { except: ['age'], context: 'Dr', jit: false })).toEqual([
      { fullName: 'Dr Bo' },
    ]);
    expect(parseCsv(User, text, { only: ['role'], groups: ['admin'] })).toEqual([{ role: 'boss' }]);
    expect(parseCsv(User, 'x_age\n3', { naming: (name) => `x_${name}` })).toEqual([{ age: 3 }]);
    const messages = ({ path, line }: Issue) => `${path.join('/')}@${line}`;
    expect(issuesOf(() => parseCsv(User, text, { messages }))[0].message).toBe('0/age@2');
    expect(issuesOf(() => parseCsv(User, 'role,fullName', { messages }))[0].message).toBe('age@1');
    // @ts-expect-error -- no such field
    expect(mistakeOf(() => parseCsv(User, text, { only: ['agee'] }))).toMatch(/Did you mean "age"/);
  });

  it('refuses an extra column under unknownKeys, but not one that the class writes', () => {
    const Row = defineSchema({ id: Field('integer', { readOnly: true }), name: Field('string') });
    expect(faultsOf(() => parseCsv(Row, 'id,name,nick,\n1,a,b,', { unknownKeys: 'error' }))).toEqual([
      '1 nick: unknown_key',
    ]);
  });

  it('lets the call overrule @Schema({ csv })', () => {
    const Row = defineSchema(
      { a: Field('number'), b: Field('string') },
      { csv: { delimiter: ':', decimal: ',' } },
    );
    expect(parseCsv(Row, 'a:b\n1,234:x')).toEqual([{ a: 1.234, b: 'x' }]);
    expect(parseCsv(Row, 'a|b\n1,234|x', { format: 'psv', decimal: '.' })).toEqual([{ a: 1234, b: 'x' }]);
  });

  it('refuses unknown and unusable ones', () => {
    const refusal = (options: object) => mistakeOf(() => parseCsv(Person, '', options));
    expect(refusal({ delimeter: ';' })).toBe(
      'parseCsv: unknown option "delimeter". Did you mean "delimiter"?',
    );
    expect(refusal({ delimiter: '' })).toMatch(/"delimiter" must be/);
    expect(refusal({ delimiter: "'", quote: "'" })).toMatch(/no character in common/);
    expect(refusal({ encoding: 'klingon' })).toMatch(/unknown encoding/);
    expect(refusal({ coerce: false })).toMatch(/unknown option "coerce"/);
    expect(mistakeOf(() => parseCsv(Person, 5 as any))).toMatch(/Expected text or bytes/);
    const Row = defineSchema({ a: Field('string') }, { name: 'Row', csv: { header: false } as any });
    expect(mistakeOf(() => parseCsv(Row, ''))).toBe(
      'Row: @Schema({ csv }): unknown option "header". Did you mean "headers"?',
    );
  });

  it('has trim, blankAsEmpty, emptyValues and quote', () => {
    const Row = defineSchema({ a: Field('string'), b: Field('string'), c: Field('integer') });
    expect(parseCsv(Row, 'a,b,c\n x ,, ', { trim: false, blankAsEmpty: false })).toEqual([
      { a: ' x ', b: '' },
    ]);
    expect(parseCsv(Row, 'a,b,c\nNA,b, - ', { emptyValues: ['NA', '-'] })).toEqual([{ b: 'b' }]);
    expect(parseCsv(Row, `a,b\n'it''s, ok',"`, { quote: "'" })).toEqual([{ a: "it's, ok", b: '"' }]);
  });

  it('skips leading lines only, whatever quotes they have', () => {
    expect(parseCsv(Person, '"name,age\nname,age\nname,age\nA,1', { skipLines: 2 })).toEqual([
      { name: 'A', age: 1 },
    ]);
    const skipWhile = (line: string) => line.startsWith('#');
    expect(parseCsv(Person, 'x\n#,1\n#,2\nA,1\n#,3', { skipLines: 1, skipWhile, headers: false })).toEqual([
      { name: 'A', age: 1 },
      { name: '#', age: 3 },
    ]);
  });
});
