import { defineSchema, Enforce, Field, HasMany, ListOf } from 'class-morph';
import { parseXml, streamXml } from 'class-morph/xml';
import fc from 'fast-check';
import { collect, placed, rejection } from '../csv/support';
import { chunked, chunkSizes, outcomeOf } from '../support/chunks';
import { mistakeOf } from '../support/issues';

class Case {
  @Enforce() @Field('integer') id!: number;
  @Field('string', { xpath: '../@name' }) suite?: string;
  @ListOf('string', { xpath: './/text()' }) texts!: string[];
}

const XML = `<?xml version="1.0"?><!DOCTYPE all [<!ENTITY e "<case id='9'>é</case>"><!ATTLIST suite name CDATA "none">]>
<all xmlns:p="urn:p"><!-- <case/> --><suite name="a>b">
  <case id="1" k="x">x&amp;<![CDATA[<]>]]><p:b>y</p:b></case>
  <?p > ?>text<case><id>2</id><case id="3"/></case>
</suite><suite>&e;</suite></all><!-- end -->`;

const idsAt = async (path: string) => (await collect(streamXml(Case, XML, { path }))).map(({ id }) => id);

it.each([
  ['/all/suite/case', [1, 2, 9]],
  ['suite/case', [1, 2, 9]],
  ['//case', [1, 2, 3, 9]],
  [`suite[@name='none']/*`, [9]],
  ['*/case[id] | //case[@k]', [1, 2]],
  [`suite/case[@k='other']`, []],
  ['none', []],
])('gives the elements at %s', async (path, ids) => expect(await idsAt(path)).toEqual(ids));

it('gives instances, with the attributes of the elements around them', async () => {
  const [first, , last] = await collect(streamXml(Case, XML, { path: 'suite/case' }));
  expect(first).toBeInstanceOf(Case);
  expect([first, last.suite]).toEqual([{ id: 1, suite: 'a>b', texts: ['x&<]>', 'y'] }, 'none']);
});

it('says where the elements are if the path misses them', async () => {
  expect(await rejection(idsAt('all/suite/case'))).toMatchObject([
    { params: { option: 'path', found: '/all/suite/case' } },
  ]);
});

it('says so too if only the letter case differs', async () => {
  expect(await rejection(idsAt('//Case'))).toMatchObject([{ params: { found: '/all/suite/case' } }]);
});

it('gives each element before it asks for more', async () => {
  const events: unknown[] = [];
  function* source() {
    for (const chunk of ['<r><case id="1"/>', '<case id="2"></case>', '</r>'])
      yield (events.push('chunk'), chunk);
  }
  for await (const { id } of streamXml(Case, source(), { path: 'case' })) events.push(id);
  expect(events).toEqual(['chunk', 1, 'chunk', 2, 'chunk']);
});

it('hands a bad element over as XML, with its line', async () => {
  const xml = '<r xmlns:p="urn:p">\n<case id="1"/>\n<case id="x"><p:a>&lt;</p:a></case>\n<case/></r>';
  const { good, bad } = await outcomeOf((options) => streamXml(Case, xml, { path: 'case', ...options }));
  expect([good.length, bad.map(([issues, text]) => [...placed(issues), text])]).toEqual([
    1,
    [
      ['3 1.id: invalid_type', '<case xmlns:p="urn:p" id="x"><p:a>&lt;</p:a></case>'],
      ['4 2: required', '<case/>'],
    ],
  ]);
});

it.each([
  ['elements', '<r>\n<case>', '<a>x</a>'.repeat(5000)],
  ['text', '<r>\n<case>', 'x'.repeat(50_000)],
  ['a comment', '<r>\n<case>\n<!--', 'x > '.repeat(10_000)],
  ['an attribute', '<r>\n<case id="', 'x'.repeat(50_000)],
])('stops at a row of %s that never ends', async (_, start, repeated) => {
  function* endless() {
    for (yield start; ;) yield repeated;
  }
  const rows = streamXml(Case, endless(), { path: 'case', maxRowBytes: 100_000 });
  expect(placed(await rejection(collect(rows)))).toEqual(['2 : too_large']);
});

it.each(['../title', '//title', '/r/title', '..', '../text()', 'a/../../b'])(
  'refuses a field at %s, which it could not see',
  (xpath) => {
    const Inner = defineSchema({ title: Field('string', { xpath }) }, { name: 'Inner' });
    expect(mistakeOf(() => streamXml(Inner, '', { path: 'a' }))).toMatch(/Inner\.title: its path leaves/);
  },
);

it('lets a child look at its row, and any field at the root element', async () => {
  const Child = defineSchema({
    unit: Field('string', { xpath: '../unit' }),
    version: Field('string', { xpath: '/r/@v' }),
  });
  const Row = defineSchema({ b: HasMany(() => Child) });
  expect(
    await collect(streamXml(Row, '<r v="2"><a><b k=""/><unit>kg</unit></a></r>', { path: 'a' })),
  ).toEqual([{ b: [{ unit: 'kg', version: '2' }] }]);
});

it.each([undefined, 'a[1]', 'a/@id', 'a[b]/c', 'a/..'])('refuses the path %s', (path: any) => {
  expect(mistakeOf(() => streamXml(Case, '', { path }))).toMatch(
    /^streamXml.*(needs the option "path"|cannot be streamed)/,
  );
});

it('gives the instances and issues of parseXml, wherever the chunks break', async () => {
  const Whole = defineSchema({ cases: HasMany(() => Case, { xpath: '//case' }) });
  const token = fc.constantFrom(
    ...'< > / " & ] ]]> <!-- --> <? <![CDATA[ <case/> <a/> </a> &e; x \r \r\n \0 é 🎨'.split(' '),
    '',
  );
  const edited = fc
    .array(fc.tuple(fc.nat(XML.length), fc.nat(2), token), { maxLength: 2 })
    .map((edits) =>
      edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), XML),
    );
  const input = fc.oneof(
    edited,
    fc
      .tuple(edited, fc.constantFrom<BufferEncoding>('utf8', 'utf16le', 'latin1'))
      .map((pair) => Buffer.from(...pair)),
  );
  const endings = new Set<string>();
  const property = fc.asyncProperty(input, chunkSizes, async (xml, sizes) => {
    const read = (chunks: Iterable<any>) =>
      outcomeOf((options) => streamXml(Case, chunks, { path: '//case', ...options }));
    const streamed = await read(chunked(xml, sizes));
    expect(streamed).toEqual(await read([xml]));
    const whole = await outcomeOf(() => parseXml(Whole, xml).cases);
    endings.add(whole.issues[0]?.code);
    const inRows = streamed.bad.flatMap(([issues]) => issues);
    if (streamed.issues.length > 0) expect(streamed.issues).toEqual(whole.issues);
    else if (inRows.length === 0) expect(streamed.good).toEqual(whole.good);
    else
      expect(inRows.map(({ path, code }) => [path, code])).toEqual(
        whole.issues.map(({ path, code }) => [path.slice(1), code]),
      );
  });
  await fc.assert(property, { seed: 16, numRuns: 1000 });
  expect([...endings]).toEqual(expect.arrayContaining([undefined, 'malformed', 'required']));
});
