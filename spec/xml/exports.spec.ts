// What invoices, test reports and SOAP answers add to a plain document.
import { anyOf, defineSchema, Enforce, Field, HasMany, ListOf, listOf, Schema, tupleOf } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import { issuesOf, mistakeOf } from '../support/issues';
import { all, faultOf, textOf } from './reading';

describe('paths', () => {
  const XML =
    '<r xmlns:p="urn:p" k="0" p:k="1"><a id="1">x<b>2</b></a>y<p:a>3</p:a><c><skipped/></c><a>4</a></r>';

  it.each([
    ['*:a', ['x2', '3', '4']],
    ['@*:k', ['0', '1']],
    ['a[b]/@id', ['1']],
    ['a[@id]/b', ['2']],
    ['*[skipped]/name()', ['c']],
    ['name()', ['r']],
    ['name(*)', ['a', 'p:a', 'c', 'a']],
    ['boolean(c/skipped)', ['true']],
    ['boolean(a/skipped | @none)', ['false']],
    ['p:a | a', ['x2', '3', '4']],
    ['a | a[@id]', ['x2', '4']],
    ['//text() | a/@id | @k', ['0', '1', 'x', '2', 'y', '3', '4']],
  ])('find %s', (xpath, found) => expect(all(xpath, XML)).toEqual(found));

  it.each(['*:', '*:*', 'a |', 'boolean(a', 'boolean()', 'boolean(a)/b', 'name(@a)', 'name()/a'])(
    'refuse %j',
    (xpath) => {
      expect(mistakeOf(() => all(xpath, XML))).toMatch(/not in the XPath subset/);
    },
  );
});

it('sees a marker', () => {
  const Case = defineSchema({ skipped: Field('boolean', { xpath: 'boolean(skipped)' }) });
  const Suite = defineSchema({ testcase: HasMany(() => Case) });
  const xml = '<suite><testcase name="a"><skipped/></testcase><testcase name="b"/></suite>';
  expect(parseXml(Suite, xml).testcase).toEqual([{ skipped: true }, { skipped: false }]);
});

it('names the prefix under which a required field is there', () => {
  const xml =
    '<Invoice xmlns="urn:inv" xmlns:b="urn:basic" b:lang="en"><b:ID>7</b:ID><b:Line><b:ID>1</b:ID></b:Line></Invoice>';
  const Invoice = defineSchema({
    ID: [Field('integer'), Enforce()],
    lang: [Field('string'), Enforce()],
    line: [Field('integer', { xpath: 'Line/ID' }), Enforce()],
    other: [Field('string'), Enforce()],
  });
  const issues = issuesOf(() => parseXml(Invoice, xml));
  expect(issues.map(({ code, params }) => [code, params.found])).toEqual(
    ['b:ID', '@b:lang', 'b:Line/b:ID', undefined].map((found) => ['required', found]),
  );
  expect(issues[0].message).toMatch(/^is required\..* "b:ID" or "\*:ID"$/);
  expect(all('*:ID', xml)).toEqual(['7']);
});

it('matches xsi by its URI, and a tag by its local name', () => {
  @Schema({ discriminator: { field: 'type', variants: { Cat: () => Cat, 'x:Cat': () => Tiger } } })
  class Pet {
    @Field('string', { xpath: '@xsi:type' }) type!: string;
    @Field('integer', { nullable: true }) age?: number | null;
  }
  class Cat extends Pet {}
  class Tiger extends Pet {}
  const read = (type: string) =>
    parseXml(
      Pet,
      `<pet xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="${type}"><age i:nil="true"/></pet>`,
    );
  expect(['Cat', 'ns2:Cat', 'x:Cat'].map((type) => read(type).constructor)).toEqual([Cat, Cat, Tiger]);
  expect(read('ns2:Cat')).toEqual({ type: 'Cat', age: null });
});

it('keeps white space where a field says so', () => {
  const Row = defineSchema({
    a: ListOf('string', { whitespace: 'preserve' }),
    own: Field('string', { xpath: 'text()', whitespace: 'preserve' }),
  });
  expect(parseXml(Row, '<r><a> x\n</a><a> </a><a/> y </r>')).toEqual({ a: [' x\n', ' ', ''], own: ' y ' });
});

it('takes white space before the declaration, and still heeds that', () => {
  expect(textOf(Buffer.from('\r\n <?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', 'latin1'))).toBe('é');
});

it('refuses a zip file as what it is', () => {
  for (const input of ['PK\x03\x04\x14\0', Buffer.from('PK\x03\x04\x14\0')])
    expect(faultOf(input).message).toMatch(/zip/);
});

it.each([
  ['a tuple of plain values', tupleOf('integer', 'string')],
  ['a union with a list', anyOf('integer', listOf('string'))],
])('says that XML cannot hold %s', (_, type: any) =>
  expect(() => parseXml(defineSchema({ value: Field(type) }), '<a><value>1</value></a>')).toThrow(
    'XML holds a union of plain values only',
  ),
);
