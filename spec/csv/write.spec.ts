import {
  Aggregate,
  defineSchema,
  Field,
  HasMany,
  HasOne,
  ListOf,
  mapOf,
  Morph,
  oneOf,
  Schema,
} from 'class-morph';
import { csvHeaders, fromRow, parseCsv, stringifyCsv, stringifyCsvStream, toRow } from 'class-morph/csv';
import { brief, issuesOf, mistakeOf } from '../support/issues';
import { collect, PEOPLE, Person } from './support';

describe('the written format', () => {
  class Address {
    @Field('string') city!: string;
  }
  @Schema({ naming: 'snake_case' })
  class Entry {
    @Field('integer', { label: '-No.' }) id?: number;
    @Field('string') freeText?: string;
    @Field('number') size?: number;
    @Field('decimal') price?: string;
    @Field('bigint') serial?: bigint;
    @Field('boolean', { trueValues: ['Y'], falseValues: ['N'] }) paid?: boolean;
    @Field('date', { format: 'DD/MM/YYYY' }) day?: string;
    @Field('datetime') at?: Date;
    @Field(oneOf(['a', 'b'])) kind?: 'a' | 'b';
    @ListOf('string', { separator: '|' }) tags!: string[];
    @Field(mapOf('integer')) stock?: Map<string, number>;
    @Field('json') extra?: unknown;
    @HasOne(() => Address) shipTo?: Address;
  }
  const entries = [
    {
      id: -1,
      freeText: 'a,"b"\nc',
      size: 1.234,
      price: '-1.230',
      serial: 2n ** 64n,
      paid: true,
      day: '2012-02-01',
      at: new Date(0),
      kind: 'a',
      tags: ['x', 'y'],
      stock: new Map([['k', 1]]),
      extra: 'text',
      shipTo: { city: 'Köln' },
    },
    { freeText: '=1+1', size: -1.5e21, price: '7.00', paid: false, tags: ['x|y'], extra: [1] },
    { freeText: "'=1", tags: ['-x'] },
    { freeText: "'tis" },
    {},
  ].map((values) => Morph.create(Entry, values as any));

  // Files like these are kept for years. Every later release must read them, even if it writes something else.
  const COMMAS = `'-No.,free_text,size,price,serial,paid,day,at,kind,tags,stock,extra,ship_to_city
-1,"a,""b""
c",1.234,-1.230,18446744073709551616,Y,01/02/2012,1970-01-01T00:00:00.000Z,a,x|y,"{""k"":1}","""text""",Köln
,'=1+1,-1.5e+21,7.00,,N,,,,"[""x|y""]",,[1],
,''=1,,,,,,,,'-x,,,
,'tis,,,,,,,,,,,
"",,,,,,,,,,,,
`;
  const SEMICOLONS = `'-No.;free_text;size;price;serial;paid;day;at;kind;tags;stock;extra;ship_to_city
-1;"a,""b""
c";1,2340;-1,230E0;18446744073709551616;Y;01/02/2012;1970-01-01T00:00:00.000Z;a;x|y;"{""k"":1}";"""text""";Köln
;'=1+1;-1,5e+21;7,00;;N;;;;"[""x|y""]";;[1];
;''=1;;;;;;;;'-x;;;
;'tis;;;;;;;;;;;
"";;;;;;;;;;;;
`;

  it('is written as it always was', () => {
    expect(stringifyCsv(Entry, entries)).toBe(COMMAS);
    expect(stringifyCsv(Entry, entries, { format: 'ssv', decimal: ',' })).toBe(SEMICOLONS);
  });

  it('is read with no options', () => {
    expect(parseCsv(Entry, COMMAS)).toEqual(entries);
    expect(parseCsv(Entry, SEMICOLONS)).toEqual(entries);
  });
});

describe('stringifyCsv', () => {
  const Text = defineSchema({ text: Field('string'), size: Field('number') });

  it('writes a header for no rows, and takes lineEnding, bom and headers', () => {
    expect(stringifyCsv(Person, [])).toBe('name,age,role\n');
    expect(
      stringifyCsv(Person, new Set(PEOPLE), { format: 'tsv', lineEnding: '\r\n', bom: true, headers: false }),
    ).toBe('\ufeffZoë\t31\tadmin\r\nBo\t4\tguest\r\n');
  });

  it.each(['=a', '+a', '-5', '@a', '\ta', '\ra'])('guards the text %j, but no number', (text) => {
    const written = stringifyCsv(Text, [{ text, size: -5 }]);
    expect(written.replaceAll('"', '')).toBe(`text,size\n'${text},-5\n`);
    expect(parseCsv(Text, written, { trim: false })).toEqual([{ text, size: -5 }]);
  });

  it('neither adds nor removes an apostrophe without escapeFormulas', () => {
    expect(stringifyCsv(Text, [{ text: '=a' }], { escapeFormulas: false })).toBe('text,size\n=a,\n');
    expect(parseCsv(Text, "text\n'=a", { escapeFormulas: false })).toEqual([{ text: "'=a" }]);
  });

  it('does not pad a number whose mark the class states', () => {
    const Row = defineSchema({ price: Field('decimal') }, { csv: { format: 'ssv', decimal: ',' } });
    expect(stringifyCsv(Row, [{ price: '1.234' }])).toBe('price\n"1,234"\n');
  });

  it('writes an empty list as JSON where a blank would read as something else', () => {
    const Row = defineSchema({
      a: ListOf('string', { separator: '|' }),
      b: ListOf('string', { separator: '|', optional: true }),
    });
    expect(stringifyCsv(Row, [{ a: [], b: [] }])).toBe('a,b\n,[]\n');
  });

  it('follows serialize, split, groups, readOnly and writeOnly', () => {
    class Account {
      @Field('integer', { readOnly: true }) id!: number;
      @Field('string', { writeOnly: true }) password!: string;
      @Field('string', { groups: ['admin'], serialize: (name) => name.toUpperCase() }) name!: string;
      @Aggregate({ x: Field('integer'), y: Field('integer') }, ({ x, y }) => [x, y], {
        split: ([x, y]) => ({ x, y }),
      })
      spot!: number[];
    }
    const rows = [{ id: 1, password: 'secret', name: 'bo', spot: [3, 4] }];
    expect(stringifyCsv(Account, rows)).toBe('id,x,y\n1,3,4\n');
    expect(stringifyCsv(Account, rows, { groups: ['admin'], except: ['spot'] })).toBe('id,name\n1,BO\n');
    const bare = stringifyCsv(Account, rows, { headers: false });
    expect(bare).toBe('1,,3,4\n');
    expect(parseCsv(Account, bare, { headers: false })).toEqual([{ spot: [3, 4] }]);
  });

  it('writes the columns of all variants, each row by its own', () => {
    @Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
    class Pet {
      @Field('string') kind!: string;
    }
    class Cat extends Pet {
      @Field('integer') loud = 2;
    }
    class Dog extends Pet {
      @Field('boolean', { trueValues: ['very'] }) loud = true;
      @Field('string') breed = 'pug';
    }
    expect(stringifyCsv(Pet, [new Cat(), new Dog()])).toBe('kind,loud,breed\ncat,2,\ndog,very,pug\n');
  });

  it('refuses two fields under one header, a @HasMany, and rows that are no objects', () => {
    const Twice = defineSchema({ to_name: Field('string'), to: HasOne(() => Person) }, { name: 'Twice' });
    expect(mistakeOf(() => stringifyCsv(Twice, []))).toMatch(
      /Twice\.to_name and Person\.name are both written to the column "to_name"/,
    );
    expect(mistakeOf(() => csvHeaders(defineSchema({ all: HasMany(() => Person) })))).toMatch(/@HasMany/);
    expect(mistakeOf(() => stringifyCsv(Person, [null as any]))).toMatch(/a row must be an object/);
    expect(mistakeOf(() => stringifyCsv(Person, PEOPLE[0] as any))).toMatch(/needs an iterable/);
  });

  it('names the row and column of a value that could not be read back', () => {
    const Row = defineSchema({ at: Field('datetime', { label: 'When' }), size: Field('number') });
    expect(brief(issuesOf(() => stringifyCsv(Row, [{}, { at: new Date(NaN) }])))).toEqual([
      '1.When: invalid_type',
    ]);
    expect(brief(issuesOf(() => stringifyCsv(Row, [{ size: NaN }])))).toEqual(['0.size: invalid_type']);
  });

  it.each([
    [Field('number'), 'abc', '2.5'],
    [Field('integer'), 1.5, '12.00'],
    [Field('decimal'), 'abc', 1.5],
    [Field('bigint'), 1.5, 2],
    [Field('boolean'), 'perhaps', 1],
    [Field('time'), 'noon', '12:00'],
    [Field('date', { format: 'DD/MM/YY' }), '1950-01-01', '1999-01-01'],
    [ListOf('integer', { separator: '|' }), [1, 'x'], [1, '2']],
  ])('refuses a value that its field would not read back (%#)', (value, bad, good) => {
    const Row = defineSchema({ value: value as any });
    expect(brief(issuesOf(() => stringifyCsv(Row, [{ value: bad }])))).toEqual(['0.value: invalid_type']);
    expect(parseCsv(Row, stringifyCsv(Row, [{ value: good }]))).toHaveLength(1);
  });

  it('reports progress and heeds a signal', () => {
    const onProgress = jest.fn();
    const text = stringifyCsv(Person, PEOPLE, { onProgress });
    expect(onProgress).toHaveBeenLastCalledWith({ rows: 2, bytes: Buffer.byteLength(text) });
    expect(() => stringifyCsv(Person, [], { signal: AbortSignal.abort(new Error('enough')) })).toThrow(
      'enough',
    );
  });
});

describe('stringifyCsvStream', () => {
  it('gives the same text from an async iterable, and closes it when left', async () => {
    let closed = 0;
    async function* people() {
      try {
        yield* PEOPLE;
      } finally {
        closed++;
      }
    }
    expect((await collect(stringifyCsvStream(Person, people()))).join('')).toBe(stringifyCsv(Person, PEOPLE));
    for await (const line of stringifyCsvStream(Person, people())) if (line.startsWith('Zoë')) break;
    expect(closed).toBe(2);
  });
});

describe('one row at a time', () => {
  it('goes by csvHeaders, or by the headers given', () => {
    expect(csvHeaders(Person)).toEqual(['name', 'age', 'role']);
    expect(csvHeaders(Person, { except: ['age'] })).toEqual(['name', 'role']);
    expect(toRow(Person, { name: '=a,b', age: 4 })).toEqual(["'=a,b", '4', '']);
    expect(toRow(Person, PEOPLE[1], ['AGE', 'other', 'role'])).toEqual(['4', '', 'guest']);
    expect(fromRow(Person, ["'=a,b", '4'])).toStrictEqual(Morph.cast(Person, { name: '=a,b', age: 4 }));
    expect(fromRow(Person, ['4', 'x', 'Bo'], ['AGE', 'other', 'name'])).toEqual({ name: 'Bo', age: 4 });
  });

  it('reads a row with or without the cell of a writeOnly field', () => {
    const User = defineSchema({ password: Field('string', { writeOnly: true }), name: Field('string') });
    expect(fromRow(User, toRow(User, { password: 'secret', name: 'Bo' }))).toEqual({ name: 'Bo' });
    expect(fromRow(User, ['secret', 'Bo'])).toEqual({ password: 'secret', name: 'Bo' });
  });

  it('reports issues by header', () => {
    expect(brief(issuesOf(() => fromRow(Person, ['Bo', 'x'])))).toEqual(['age: invalid_type']);
    expect(brief(issuesOf(() => fromRow(Person, ['Bo'], ['name'])))).toEqual(['age: missing_column']);
    expect(brief(issuesOf(() => toRow(Person, {}, ['age', 'age'])))).toEqual(['age: ambiguous']);
    expect(mistakeOf(() => fromRow(Person, ['Bo', 4 as any]))).toMatch(/the cells must be a list/);
  });
});
