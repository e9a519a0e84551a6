import {
  Aggregate,
  defineSchema,
  Enforce,
  Field,
  HasMany,
  HasOne,
  ListOf,
  listOf,
  mapOf,
  Morph,
  oneOf,
  recordOf,
  Schema,
  setOf,
} from 'class-morph';
import { parseXml } from 'class-morph/xml';
import { brief, issuesOf, mistakeOf } from '../support/issues';

@Enforce()
class Line {
  @Field('string', { minLength: 3 }) sku!: string;
  @Field('integer', { min: 1 }) quantity!: number;
}

class Address {
  @Enforce() @Field('string') city!: string;
  @Field('string') zip?: string;
}

@Schema({ naming: 'snake_case' })
class Order {
  @Enforce() @Field('integer') id!: number;
  @Field('datetime') placedAt?: Date;
  @Field(oneOf(['open', 'paid']), { default: 'open' }) status!: 'open' | 'paid';
  @ListOf('string', { xpath: 'tags/tag' }) tags!: string[];
  @HasOne(() => Address) shipTo?: Address;
  @HasMany(() => Line, { xpath: 'line' }) lines!: Line[];
}

const ORDER = `<?xml version="1.0"?>
<order id="7">
  <placed_at>2024-03-01T10:00:00Z</placed_at>
  <tags><tag>gift</tag><tag>rush</tag></tags>
  <ship_to zip="01234"><city>Leeds</city></ship_to>
  <line sku="A-1"><quantity>2</quantity></line>
  <line quantity="3"><sku>B-2</sku></line>
</order>`;

describe('a class read from XML', () => {
  it('gives real instances, equal to those cast from an object', () => {
    const order = parseXml(Order, ORDER);
    expect(order.lines[1]).toBeInstanceOf(Line);
    expect(order).toStrictEqual(
      Morph.cast(Order, {
        id: 7,
        placed_at: '2024-03-01T10:00:00Z',
        tags: ['gift', 'rush'],
        ship_to: { city: 'Leeds', zip: '01234' },
        lines: [
          { sku: 'A-1', quantity: 2 },
          { sku: 'B-2', quantity: 3 },
        ],
      }),
    );
  });

  it('reports all issues by property name and index, with where it looked', () => {
    const xml =
      '<o><placed_at>soon</placed_at><ship_to zip="1"/><line sku="A-1" quantity="1"/><line sku="B" quantity="0"/></o>';
    expect(
      issuesOf(() => parseXml(Order, xml)).map(({ path, code, params }) => [path, code, params.xpath]),
    ).toEqual([
      [['id'], 'required', 'id | @id'],
      [['placedAt'], 'invalid_type', 'placed_at | @placed_at'],
      [['shipTo', 'city'], 'required', 'city | @city'],
      [['lines', 1, 'sku'], 'too_small', 'sku | @sku'],
      [['lines', 1, 'quantity'], 'too_small', 'quantity | @quantity'],
    ]);
  });

  it('keeps the params of a rule beside the path', () => {
    const [issue] = issuesOf(() => parseXml(Line, '<l sku="abc" quantity="0"/>'));
    expect(issue.params).toEqual({ min: 1, xpath: 'quantity | @quantity' });
  });

  it('makes a list of no match, one or many', () => {
    const order = (inner: string) => parseXml(Order, `<o id="1">${inner}</o>`);
    expect(order('<tags/>')).toMatchObject({ tags: [], lines: [] });
    expect(order('<tags><tag>a</tag></tags><line sku="abc" quantity="1"/>')).toMatchObject({
      tags: ['a'],
      lines: [{ sku: 'abc' }],
    });
  });

  it.each([
    ['two elements', '<o><id>1</id><id>1</id></o>', 'id'],
    ['an element and an attribute', '<o id="1"><id>2</id></o>', 'id'],
    ['two children', '<o id="1"><ship_to city="a"/><ship_to city="b"/></o>', 'shipTo'],
  ])('finds %s ambiguous for a single field', (_, xml, property) => {
    expect(issuesOf(() => parseXml(Order, xml))).toMatchObject([
      { path: [property], code: 'ambiguous', params: { count: 2 } },
    ]);
  });
});

describe('where a field is looked for', () => {
  const xml = `<r a="1" b-c="2"><d>3</d><m e="5"><f>4</f></m><java.version>17</java.version></r>`;
  const read = (options: object, document = xml) =>
    parseXml(defineSchema({ d: Field('integer', options) }), document).d;

  it('is xpath, else from, else its name', () => {
    expect([read({ xpath: '@a', from: 'b-c' }), read({ from: 'b-c' }), read({})]).toEqual([1, 2, 3]);
  });

  it('takes from as a path, in a string or as keys', () => {
    const paths = ['m/f', '@a', ['m', 'f'], ['m', 'e'], 'java.version'];
    expect(paths.map((from) => read({ from }))).toEqual([4, 1, 4, 5, 17]);
  });

  it('does not take a name in xpath for an attribute', () => {
    expect(read({ xpath: 'a' })).toBeUndefined();
  });

  it('tries aliases in order, only while it is absent', () => {
    expect(read({ from: 'x', aliases: ['y', 'a', 'd'] })).toBe(1);
    expect(read({ aliases: ['a'] }, '<r a="1"><d/></r>')).toBeUndefined();
    expect(issuesOf(() => read({ aliases: ['a'], max: 0 }))[0].params.xpath).toBe('d | @d | a | @a');
  });

  it('refuses a name that XML cannot have, unless the field has an xpath or is left out', () => {
    const Person = defineSchema({ name: Field('string', { from: 'Full Name' }), age: Field('integer') });
    expect(mistakeOf(() => parseXml(Person, '<p/>'))).toMatch(/\.name: it has no "xpath".*"Full Name"/);
    expect(parseXml(Person, '<p age="3"/>', { except: ['name'] })).toEqual({ age: 3 });
    expect(read({ from: 'Full Name', xpath: 'd' })).toBe(3);
  });

  it('starts a child at its own element, from which it can look up', () => {
    const Item = defineSchema({
      own: Field('string', { xpath: '.' }),
      shelf: Field('string', { xpath: '../@name' }),
      shop: Field('string', { xpath: '/shop/@name' }),
    });
    const Shop = defineSchema({ items: HasMany(() => Item, { xpath: '//item' }) });
    const shop =
      '<shop name="s"><shelf name="x"><item>1</item></shelf><shelf name="y"><item>2</item></shelf></shop>';
    expect(parseXml(Shop, shop).items).toEqual([
      { own: '1', shelf: 'x', shop: 's' },
      { own: '2', shelf: 'y', shop: 's' },
    ]);
  });

  it('refuses to read a child from text', () => {
    for (const xpath of ['@a', 'a/text()'])
      expect(
        mistakeOf(() => parseXml(defineSchema({ child: HasOne(() => Line, { xpath }) }), '<r/>')),
      ).toMatch(/finds text/);
  });

  it('hands text to parse, and refuses parse on a relation', () => {
    const Data = defineSchema({ data: Field('json', { parse: (raw) => JSON.parse(raw as string) }) });
    expect(parseXml(Data, '<r><data>{"a":[1]}</data></r>').data).toEqual({ a: [1] });
    const Holder = defineSchema({ line: HasOne(() => Line, { parse: (raw) => raw }) });
    expect(mistakeOf(() => parseXml(Holder, '<r/>'))).toMatch(/no raw value to "parse"/);
  });
});

describe('empty elements', () => {
  class Note {
    @Field('string', { nullable: true }) text?: string | null;
    @Field('integer', { default: 5 }) size!: number;
    @Enforce() @Field('string') title!: string;
    @HasOne(() => Address, { nullable: true }) address?: Address | null;
  }
  const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

  it.each([
    '/>',
    '></$>',
    '> \n\t</$>',
    '><!-- none --></$>',
    '><![CDATA[]]></$>',
    ' xsi:nil="true"/>',
    ' xsi:nil="1">4</$>',
    ' i:nil="true">4</$>',
  ])('takes <a%s for empty', (rest) => {
    const elements = (...names: string[]) =>
      names.map((name) => `<${name}${rest.replace('$', name)}`).join('');
    const root = `<r xmlns:i="${XSI}"`;
    expect(parseXml(Note, `${root} title="t">${elements('text', 'size', 'address')}</r>`)).toEqual({
      text: null,
      size: 5,
      title: 't',
      address: null,
    });
    expect(brief(issuesOf(() => parseXml(Note, `${root}>${elements('title')}</r>`)))).toEqual([
      'title: required',
    ]);
  });

  it.each(['xsi:nil="false"', 'nil="true"', 'xmlns:xsi="urn:other" xsi:nil="true"'])(
    'is not emptied by %s',
    (attributes) => {
      expect(parseXml(Note, `<r title="t"><size ${attributes}>4</size></r>`).size).toBe(4);
    },
  );

  it('keeps a blank attribute as a string, and takes it for empty otherwise', () => {
    expect(parseXml(Note, '<r title="" size=""/>')).toMatchObject({ title: '', size: 5 });
  });

  it('reports an empty item of a list at its index', () => {
    const xml = '<o id="1"><tags><tag>a</tag><tag/></tags><line/></o>';
    expect(brief(issuesOf(() => parseXml(Order, xml)))).toEqual(['tags.1: required', 'lines.0: required']);
  });

  it('reads an empty root', () => {
    expect(brief(issuesOf(() => parseXml(Line, '<line/>')))).toEqual(['sku: required', 'quantity: required']);
  });
});

describe('lists and containers', () => {
  it('splits each match at a separator', () => {
    const Sizes = defineSchema({
      size: ListOf('integer', { separator: ' ', nullable: true, emptyValues: ['-'] }),
    });
    const sizes = (xml: string) => parseXml(Sizes, xml).size;
    expect(sizes('<r size="1 2"/>')).toEqual([1, 2]);
    expect(sizes('<r><size>1 2</size><size>3</size></r>')).toEqual([1, 2, 3]);
    expect(['<r><size/></r>', '<r size=""/>', '<r size="-"/>'].map(sizes)).toEqual([null, null, null]);
  });

  it('fills a set from the matches', () => {
    expect(
      parseXml(defineSchema({ a: Field(setOf('integer')) }), '<r><a>1</a><a>2</a><a>1</a></r>').a,
    ).toEqual(new Set([1, 2]));
  });

  it('fills a record or a map from child elements, by name', () => {
    const Project = defineSchema({
      properties: Field(recordOf('string')),
      ports: Field(mapOf(listOf('integer'))),
      sites: Field(recordOf(() => Address)),
    });
    const xml = `<p><properties><java.version>17</java.version><x:y>z</x:y></properties>
      <ports><web>80</web><ssh>22</ssh><web>443</web></ports><sites><main city="Leeds"/></sites></p>`;
    const { properties, ports, sites } = parseXml(Project, xml);
    expect(properties).toEqual({ 'java.version': '17', 'x:y': 'z' });
    expect(ports).toEqual(
      new Map([
        ['web', [80, 443]],
        ['ssh', [22]],
      ]),
    );
    expect(sites?.main).toBeInstanceOf(Address);
    const bad = '<p><properties><a>1</a><a>2</a></properties><ports>80</ports><sites/></p>';
    expect(brief(issuesOf(() => parseXml(Project, bad)))).toEqual([
      'properties.a: ambiguous',
      'ports: invalid_type',
    ]);
  });

  it('fills an inner list from child elements', () => {
    const Grid = defineSchema({ row: ListOf(listOf('integer')) });
    expect(parseXml(Grid, '<g><row><c>1</c><c>2</c></row><row><c>3</c></row></g>').row).toEqual([
      [1, 2],
      [3],
    ]);
  });
});

describe('fields that read their parent’s element', () => {
  class Parcel {
    @HasOne(() => Address, { prefix: 'ship' }) shipTo?: Address;
    @HasOne(() => Address, { prefix: 'bill', xpath: 'billing' }) billTo?: Address;
    @Aggregate(
      { date: Field('date'), time: Field('time', { xpath: 'at/@time' }) },
      ({ date, time }) => new Date(`${date}T${time}Z`),
    )
    sentAt?: Date;
  }

  it('reads a prefix from flat names, unless there is an xpath', () => {
    expect(
      parseXml(Parcel, '<p ship_zip="1"><ship_city>Leeds</ship_city><billing city="York"/></p>'),
    ).toEqual({
      shipTo: { city: 'Leeds', zip: '1' },
      billTo: { city: 'York' },
    });
  });

  it('combines an aggregate', () => {
    expect(parseXml(Parcel, '<p date="2024-03-01"><at time="9:05"/></p>').sentAt).toEqual(
      new Date('2024-03-01T09:05Z'),
    );
  });

  it('leaves both absent when none of their names is there', () => {
    expect(parseXml(Parcel, '<p/>')).toEqual({});
  });

  it('reports their issues by property', () => {
    expect(issuesOf(() => parseXml(Parcel, '<p ship_zip="1" date="2024-03-01"/>'))).toMatchObject([
      { path: ['shipTo', 'city'], code: 'required', params: { xpath: 'ship_city | @ship_city' } },
      { path: ['sentAt', 'time'], code: 'required', params: { xpath: 'at/@time' } },
    ]);
  });
});

describe('variants', () => {
  @Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
  class Pet {
    @Field('string') name?: string;
  }
  class Cat extends Pet {
    @Field('integer') lives?: number;
  }
  class Dog extends Pet {
    @Field('boolean') good?: boolean;
  }
  const Home = defineSchema({ pets: HasMany(() => Pet, { xpath: 'pet' }) });

  it('picks the class by an attribute or an element, at the root and nested', () => {
    expect(parseXml(Pet, '<pet kind="cat" lives="9"/>')).toBeInstanceOf(Cat);
    const { pets } = parseXml(
      Home,
      '<h><pet kind="cat" lives="9"/><pet><kind>dog</kind><good>yes</good></pet></h>',
    );
    expect(pets.map((pet) => pet.constructor)).toEqual([Cat, Dog]);
    expect(pets).toMatchObject([{ lives: 9 }, { good: true }]);
  });

  it('reports an unknown, a missing and a repeated tag', () => {
    const xml = '<h><pet kind="fish"/><pet name="x"/><pet kind="cat"><kind>dog</kind></pet></h>';
    const issues = issuesOf(() => parseXml(Home, xml));
    expect(brief(issues)).toEqual([
      'pets.0.kind: unknown_variant',
      'pets.1.kind: required',
      'pets.2.kind: ambiguous',
    ]);
    expect(issues[0].params.xpath).toBe('kind | @kind');
  });

  it('takes the tag from xsi:type', () => {
    @Schema({ discriminator: { field: 'type', variants: { Circle: () => Circle } } })
    class Shape {
      @Field('string', { xpath: '@xsi:type' }) type!: string;
    }
    class Circle extends Shape {}
    expect(parseXml(Shape, '<shape xsi:type="Circle"/>')).toBeInstanceOf(Circle);
  });
});

describe('an xs:date', () => {
  it.each(['Z', '+02:00', '-11:00'])('is the day as written in the zone %s', (zone) => {
    const Dated = defineSchema({ on: Field('date'), also: ListOf('date') });
    expect(parseXml(Dated, `<r on="2020-01-01${zone}"><also>2020-01-02${zone}</also></r>`)).toEqual({
      on: '2020-01-01',
      also: ['2020-01-02'],
    });
  });
});
