import { DOMParser } from '@xmldom/xmldom';
import {
  Aggregate,
  defineSchema,
  Field,
  HasMany,
  HasOne,
  ListOf,
  listOf,
  mapOf,
  Morph,
  recordOf,
  Schema,
} from 'class-morph';
import { parseXml, stringifyXml } from 'class-morph/xml';
import fc from 'fast-check';
import { brief, issuesOf, mistakeOf } from '../support/issues';

const body = (xml: string) => xml.slice(xml.indexOf('\n')).trim();
const one = (field: any) => defineSchema({ a: field }, { name: 'Row' }) as any;

class Line {
  @Field('string', { xpath: '@sku' }) sku?: string;
  @Field('decimal', { xpath: 'price' }) price?: string;
  @Field('string', { xpath: 'price/@currency' }) currency?: string;
}

@Schema({ namespaces: { dc: 'urn:dc' } })
class Order {
  @Field('bigint', { xpath: '@id' }) id?: bigint;
  @Field('datetime') at?: Date;
  @Field('string', { xpath: 'dc:title' }) title?: string;
  @Field('string') padded?: string;
  @Field('string', { nullable: true }) note?: string | null;
  @Field('string', { xpath: `link[@rel='self']/@href` }) url?: string;
  @Field('boolean', { xpath: 'boolean(gift)' }) gift?: boolean;
  @Field('string', { writeOnly: true }) token?: string;
  @ListOf('integer', { separator: ' ' }) sizes?: number[];
  @Field(recordOf('number')) stock?: Record<string, number>;
  @HasMany(() => Line, { xpath: 'lines/line' }) lines!: Line[];
}

// Every later release must read this, even if it writes something else.
const DOCUMENT = `<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:shop" xmlns:dc="urn:dc" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="7" padded=" a&#10;">\
<at>1970-01-01T00:00:00.000Z</at><dc:title>&lt;b&gt; &amp; "é"&#13;.</dc:title><note xsi:nil="true"/>\
<link rel="self" href="/?a&amp;b"/><gift/><sizes>1 2</sizes><stock><tea>1.5</tea></stock>\
<lines><line sku="007"><price currency="EUR">1.50</price></line><line xsi:nil="false"/></lines></order>
`;

it('writes as it always did, without secrets, and reads that back', () => {
  const order = Morph.cast(Order, {
    ...{
      id: 7,
      at: new Date(0),
      title: '<b> & "é"\r.',
      padded: ' a\n',
      note: null,
      url: '/?a&b',
      gift: true,
    },
    ...{ sizes: [1, 2], stock: { tea: 1.5 }, lines: [{ sku: '007', price: '1.50', currency: 'EUR' }, {}] },
  });
  expect(
    stringifyXml(Order, { ...order, token: 'secret' }, { root: 'order', defaultNamespace: 'urn:shop' }),
  ).toBe(DOCUMENT);
  expect(parseXml(Order, DOCUMENT)).toStrictEqual(order);
});

it('writes variants by an attribute or by the name of their element', () => {
  for (const [xpath, items, expected] of [
    ['@xsi:type', 'pet', / xsi:type="cat"><lives>9</],
    ['name()', '*', /<cat><lives>9<\/lives><\/cat><dog /],
  ] as const) {
    @Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
    class Pet {
      @Field('string', { xpath }) kind!: string;
    }
    class Cat extends Pet {
      @Field('integer') lives?: number;
    }
    class Dog extends Pet {}
    const Home = one(HasMany(() => Pet, { xpath: items }));
    const home: any = Morph.cast(Home, { a: [{ kind: 'cat', lives: 9 }, { kind: 'dog' }] });
    expect(stringifyXml(Home, home)).toMatch(expected);
    expect(parseXml(Home, stringifyXml(Home, home))).toStrictEqual(home);
  }
});

it('writes a flat child, an aggregate, and a path from the top', () => {
  const Row = defineSchema({
    ship: HasOne(() => one(Field('string')), { prefix: 'ship' }),
    spot: Aggregate({ x: Field('integer') }, ({ x }) => [x], { split: ([x]) => ({ x }) }),
    top: Field('string', { xpath: '/r/b[2]' }),
  });
  const row = { ship: { a: 'Oslo' }, spot: [3], top: 't' };
  expect(body(stringifyXml(Row, row, { root: 'r' }))).toBe(
    '<r><ship_a>Oslo</ship_a><x>3</x><b/><b>t</b></r>',
  );
  expect(mistakeOf(() => stringifyXml(Row, row, { root: 'other' }))).toMatch(/another root/);
});

it.each(['//a', 'a//b', '../a', '*', 'p/*/a'])('cannot write %s, whatever the instance', (xpath) => {
  expect(mistakeOf(() => stringifyXml(one(Field('string', { xpath })), {}))).toMatch(
    /Row\.a: the path .* cannot be written/,
  );
});

it('refuses paths that overlap, and a prefix without a URI', () => {
  const Row = defineSchema(
    { a: Field('string'), b: Field('string', { xpath: `a[@k='1']` }) },
    { name: 'Row' },
  );
  expect(mistakeOf(() => stringifyXml(Row, { a: 'x', b: 'y' }))).toMatch(
    /Row\.a: .* also finds what another field writes/,
  );
  expect(mistakeOf(() => stringifyXml(one(Field('string', { xpath: 'p:a' })), { a: 'x' }))).toMatch(
    /"namespaces"/,
  );
  expect(mistakeOf(() => stringifyXml(Row, {}, { root: '<a' }))).toMatch(/"root" must be/);
});

it.each([
  [Field('string'), 'a\0', 'a: invalid'],
  [ListOf('string'), ['a', '\ud800'], 'a.1: invalid'],
  [Field('string', { xpath: 'b' }), ' x', 'a: invalid'],
  [ListOf('string', { separator: ',' }), ['x,y'], 'a.0: invalid'],
  [Field(recordOf('string')), { 'a b><c': 'x' }, 'a.a b><c: invalid'],
  [Field('string', { xpath: '@b', nullable: true, default: 'x' }), null, 'a: invalid'],
  [Field('json'), { b: 1 }, 'a: invalid_type'],
  [Field('number'), NaN, 'a: invalid_type'],
  [Field('datetime'), new Date(NaN), 'a: invalid_type'],
])('gives an issue for a value that would not read back (%#)', (field, a, issue) => {
  expect(brief(issuesOf(() => stringifyXml(one(field), { a })))).toEqual([issue]);
});

it('reads back equal, and an independent parser finds the same text', () => {
  const text = fc.string({
    unit: fc.constantFrom(...`<>&"' \n\r\t]aé🎨\u0085\u2028`, ']]>', '&amp;', '<!--'),
    maxLength: 6,
  });
  const Child = defineSchema({
    text: Field('string', { xpath: '.', whitespace: 'preserve' }),
    key: Field('string', { xpath: '@key' }),
  });
  const Row = defineSchema({
    kept: Field('string', { whitespace: 'preserve', nullable: true }),
    plain: Field('string'),
    list: ListOf('string', { xpath: 'list/item', whitespace: 'preserve' }),
    size: Field('number', { xpath: 'list/@size', nullable: true }),
    grid: Field(listOf(listOf('integer'))),
    map: Field(mapOf(listOf('boolean'))),
    children: HasMany(() => Child),
  });
  const some = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { minLength: 1, maxLength: 3 });
  const values = fc.record(
    {
      kept: fc.option(text),
      plain: text,
      list: some(text),
      size: fc.option(fc.double({ noNaN: true, noDefaultInfinity: true }).map((size) => size + 0)),
      grid: some(some(fc.integer())),
      map: fc.record({ a: some(fc.boolean()), é: some(fc.boolean()) }),
      children: some(fc.record({ text, key: text }, { requiredKeys: ['text'] })),
    },
    { requiredKeys: ['plain'] },
  );
  const property = fc.property(values, (given) => {
    const row: any = Morph.cast(Row, given);
    const xml = stringifyXml(Row, row, { root: 'r' });
    expect(parseXml(Row, Buffer.from(xml))).toStrictEqual(row);
    const onError = (_: string, message: string) => expect(message).toBe('no fault');
    const root = new DOMParser({ onError }).parseFromString(xml, 'text/xml').documentElement!;
    expect(root.getAttribute('plain') ?? root.getElementsByTagName('plain')[0].textContent).toBe(given.plain);
  });
  fc.assert(property, { seed: 17, numRuns: 500 });
});
