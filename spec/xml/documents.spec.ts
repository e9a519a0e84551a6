import { defineSchema, Field, recordOf } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import { all, faultOf, textOf } from './reading';

describe('the text of an element', () => {
  it.each([
    ['keeps what looks like a number', '<r>007</r>', '007'],
    ['keeps what looks like other values', '<r>1e3<a>0x10</a>true</r>', '1e30x10true'],
    ['is trimmed at its ends only', '<r>\n a <b> b </b> c\t</r>', 'a  b  c'],
    ['has CDATA in order', '<r>a<![CDATA[ <b>&amp; ]]>c<![CDATA[]]]]><![CDATA[>]]></r>', 'a <b>&amp; c]]>'],
    ['has the five entities, decoded once', '<r>&lt;&gt;&quot;&apos;&amp;lt;</r>', `<>"'&lt;`],
    ['has character references', '<r>&#233;&#xE9;&#x1F600;&#38;amp;&#x80;</r>', 'éé😀&amp;\x80'],
    ['has line feeds for line ends', '<r>a\r\nb\rc&#13;d</r>', 'a\nb\nc\rd'],
    ['runs on past comments', '<r>a<!-- <b> & - -->b<!---->c</r>', 'abc'],
    ['runs on past an instruction with an apostrophe', `<r>a<?x it's?><b>b</b><?y it's?>c</r>`, 'abc'],
    ['has no byte-order mark', '\uFEFF<?xml version="1.0"?><r>a</r>', 'a'],
    [
      'has nothing from around the root',
      `<?xml version='1.1' encoding="x" standalone="no" ?>\n<?xml-stylesheet '?><!--b--><r>a</r >\n<!--c--><?d?>\n`,
      'a',
    ],
    ['may be long', `<r>${'a&amp;]>'.repeat(99)}]]</r>`, `${'a&]>'.repeat(99)}]]`],
  ])('%s', (_, xml, expected) => {
    expect(textOf(xml)).toBe(expected);
  });

  it.each([0, 1, 2])('is the same when it is worked on in pieces (shifted by %i)', (shift) => {
    const lead = 'x'.repeat(shift);
    const xml = `<r>${lead}${'a\r\n'.repeat(50_000)}<![CDATA[${'&'.repeat(70_000)}]]></r>`;
    expect(textOf(xml) === lead + 'a\n'.repeat(50_000) + '&'.repeat(70_000)).toBe(true);
  });

  it('is one text node with its CDATA', () => {
    expect(all('text()', '<r>a<![CDATA[b]]>c<!-- -->d</r>')).toEqual(['abcd']);
  });
});

describe('an attribute', () => {
  it.each([
    ['a="007"', '007'],
    ['a=" x "', ' x '],
    ['a="x\ty\r\nz\n"', 'x y z '],
    ['a="x&#10;&#9;y"', 'x\n\ty'],
    [`a\n=\t'"/>' b="'"`, '"/>'],
    ['a="&lt;&amp;amp;&#233;"', '<&amp;é'],
    ['b="a=\'1\'" a="2/"', '2/'],
  ])('is read from %j', (attributes, expected) => {
    expect(all('@a', `<r ${attributes}/>`)).toEqual([expected]);
  });
});

describe('names', () => {
  const NAMES = [
    '__proto__',
    'constructor',
    'prototype',
    'toString',
    'hasOwnProperty',
    '__defineGetter__',
    'é-名.𐀀',
    'xmlnsx',
  ];

  it.each(NAMES)('reads %s as any other', (name) => {
    const xml = `<${name} ${name}="1"><${name}>2</${name}><${name} a="3"/><${name}/><${name} /><z>4</z></${name}>`;
    expect(all(`/${name}/@${name}`, xml)).toEqual(['1']);
    expect(all(`${name}[1]`, xml)).toEqual(['2']);
    expect(all(`${name}[2]/@a`, xml)).toEqual(['3']);
    expect(all(`${name}[4]/../z`, xml)).toEqual(['4']);
  });

  it('lets none reach a prototype', () => {
    const Holder = defineSchema({
      values: Field(recordOf(recordOf('string')), { xpath: '.' }),
      valueOf: Field('string'),
    });
    const xml =
      '<r xmlns:__proto__="urn:a"><__proto__><polluted>1</polluted></__proto__><constructor><prototype>2</prototype></constructor></r>';
    const holder = parseXml(Holder, xml);
    expect(Object.entries(holder)).toEqual([['values', { constructor: { prototype: '2' } }]]);
    expect(Object.getPrototypeOf(holder.values)).toBe(Object.prototype);
    expect('polluted' in {}).toBe(false);
  });
});

describe('a DOCTYPE', () => {
  it.each([
    ['an entity', `<!ENTITY e "é $1 '">`, '&e;&e;', "é $1 'é $1 '"],
    ['entities in entities, in any order', '<!ENTITY a "1&b;"><!ENTITY b "2&amp;&#51;">', '&a;', '12&3'],
    ['the first of two declarations', '<!ENTITY e "1"><!ENTITY e "2"><!ENTITY lt "3">', '&e;&lt;', '1<'],
    ['an escaped ampersand', '<!ENTITY e "&#38;#38;">', '&e;', '&'],
    [
      'an entity named like a property',
      '<!ENTITY __proto__ "1"><!ENTITY constructor "2">',
      '&__proto__;&constructor;',
      '12',
    ],
    [
      'an entity between long texts',
      '<!ENTITY e "<b>-</b>">',
      `${'a'.repeat(200)}&e;${'b'.repeat(200)}`,
      `${'a'.repeat(200)}-${'b'.repeat(200)}`,
    ],
    [
      'other declarations',
      `<!ELEMENT r (#PCDATA|a)*><!-- ]> --><?p ]>?><!NOTATION n PUBLIC "x"><!ENTITY % p "]>"> `,
      'a',
      'a',
    ],
  ])('gives %s', (_, subset, content, expected) => {
    expect(textOf(`<!DOCTYPE r [${subset}]><r>${content}</r>`)).toBe(expected);
  });

  it('gives elements from an entity', () => {
    expect(all('a/@k', `<!DOCTYPE r [<!ENTITY e "<a k='1'/>&#60;a k='2'/>">]><r>&e;<a k="3"/></r>`)).toEqual([
      '1',
      '2',
      '3',
    ]);
  });

  it('gives quotes from an entity in an attribute', () => {
    expect(all('//@k', `<!DOCTYPE r [<!ENTITY e "'&#34;">]><r k="&e;"><a k='-&e;-'/></r>`)).toEqual([
      `'"`,
      `-'"-`,
    ]);
  });

  it('gives default attributes', () => {
    const subset = `<!ENTITY e "z"><!ATTLIST a id ID #REQUIRED k (x|y) "x" f CDATA #FIXED '&e;'><!ATTLIST a k CDATA "no" id CDATA "no">`;
    const xml = `<!DOCTYPE r [${subset}]><r><a/><a k="y"></a><b/></r>`;
    expect([all('*/@k', xml), all('*/@f', xml), all('*/@id', xml)]).toEqual([['x', 'y'], ['z', 'z'], []]);
  });

  it('may name an external DTD, which is not read', () => {
    expect(textOf('<!DOCTYPE r PUBLIC "-//A//B" "r.dtd"><r>a</r>')).toBe('a');
    expect(faultOf('<!DOCTYPE r SYSTEM "r.dtd"><r>&nbsp;</r>').message).toMatch(/entity is not declared/);
  });

  it.each([
    '<!ENTITY e SYSTEM "other.txt">',
    '<!ENTITY e PUBLIC "a" "other.txt">',
    '<!ENTITY % e SYSTEM "other.dtd"> %e;',
  ])('is refused with %s', (subset) => {
    expect(faultOf(`<!DOCTYPE r [${subset}]><r/>`)).toMatchObject({
      code: 'malformed',
      message: 'has an external entity, which is refused',
      line: 1,
      column: 14,
    });
  });
});

describe('an ill-formed document', () => {
  // The mark shows where the fault is reported.
  it.each([
    ['▸', /it is empty/],
    ['▸ \n', /it is empty/],
    ['<!-- a -->▸', /expected the root element/],
    ['▸{"a":1}', /expected the root element/],
    ['▸text<r/>', /expected the root element/],
    ['▸</r>', /expected the root element/],
    ['▸<![CDATA[a]]><r/>', /expected the root element/],
    ['<r/>\n▸<r/>', /more after the root/],
    ['<r></r>▸text', /more after the root/],
    ['<r></r>▸</r>', /more after the root/],
    ['<r>\r\n<a>\r1▸', /ends before all its elements are closed/],
    ['<r><a></a▸', /ends too early/],
    ['<r><a>\n  ▸</r></a>', /does not match/],
    ['<r>▸</R>', /does not match/],
    ['<r></r ▸a="1">', /expected ">"/],
    ['<r>1 ▸< 2</r>', /"&lt;"/],
    ['<r>▸<1a/></r>', /"&lt;"/],
    ['<r>a ▸& b</r>', /"&amp;"/],
    ['<r>▸&amp</r>', /"&amp;"/],
    ['<r>▸&#x;</r>', /"&amp;"/],
    ['<r>▸&nbsp;</r>', /not declared/],
    ['<r>▸&constructor;</r>', /not declared/],
    ['<r>▸&#0;</r>', /does not allow/],
    ['<r>▸&#xD800;</r>', /does not allow/],
    ['<r>▸&#99999999999;</r>', /does not allow/],
    ['<r>▸\x01</r>', /does not allow/],
    ['<r>😀▸\uD800</r>', /does not allow/],
    ['<r>▸]]></r>', /"]]&gt;"/],
    ['<r a="▸&"/>', /"&amp;"/],
    ['<r a="▸&x;"/>', /not declared/],
    ['<r a="▸<"/>', /"&lt;"/],
    ['<r a=▸1/>', /in quotes/],
    ['<r a▸/>', /expected "="/],
    ['<r a=▸"1/>', /quote is not closed/],
    ['<r a="1"▸b="2"/>', /white space/],
    ['<r a="1" ▸a="2"/>', /repeated/],
    ['<r▸/ >', /end of the tag/],
    ['<r>▸<!-- a</r>', /comment is not closed/],
    ['<r><!-- a ▸-- b --></r>', /must not hold "--"/],
    ['<r>▸<![CDATA[a</r>', /CDATA section is not closed/],
    ['<r>▸<![cdata[a]]></r>', /expected a comment or a CDATA/],
    ['<r>▸<!DOCTYPE r></r>', /expected a comment or a CDATA/],
    ['<r>▸<?a b</r>', /instruction is not closed/],
    ['<!---->\n▸<?xml version="1.0"?><r/>', /very first thing/],
    ['<?xml ▸encoding="utf-8"?><r/>', /expected "version"/],
    ['<?xml version="▸2"?><r/>', /a version/],
    ['<!DOCTYPE r>▸<!DOCTYPE r><r/>', /expected the root element/],
    ['<!DOCTYPE r [▸<r/>', /expected a declaration/],
    ['<!DOCTYPE r [<!ENTITY % p "">▸%p;]><r/>', /parameter entity/],
    ['<!DOCTYPE r [<!ENTITY e "▸%p;">]><r/>', /"&#37;"/],
    ['<!DOCTYPE r [<!ENTITY a "&b;"><!ENTITY b "&a;">]><r>▸&a;</r>', /refers to itself/],
    ['<!DOCTYPE r [<!ENTITY e "<a>">]><r>▸&e;</a></r>', /not closed, in the text of an entity/],
    ['<!DOCTYPE r [<!ENTITY e "</r>">]><r>▸&e;', /no start tag/],
    ['<!DOCTYPE r [<!ENTITY e "<a/>">]><r a="▸&e;"/>', /"&lt;"/],
  ])('is malformed: %j', (marked, message) => {
    const lines = marked.slice(0, marked.indexOf('▸')).split(/\r\n|\r|\n/);
    const position = { line: lines.length, column: lines[lines.length - 1].length + 1 };
    expect(faultOf(marked.replace('▸', ''))).toEqual({
      path: [],
      code: 'malformed',
      message: expect.stringMatching(message),
      params: position,
      ...position,
    });
  });

  it('is malformed wherever it is cut', () => {
    const xml = `<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "é"><!ATTLIST r b CDATA "1">]><r a='1'><!-- c --><?p q?><b>&e;&#65;<![CDATA[x]]></b><c/></r>`;
    const bytes = new TextEncoder().encode(xml);
    expect(textOf(bytes)).toBe('éAx');
    for (let length = 0; length < bytes.length; length++)
      expect(faultOf(bytes.subarray(0, length))).toMatchObject({
        code: 'malformed',
        line: 1,
        column: expect.any(Number),
      });
  });

  it('is not quoted in its issue', () => {
    for (const xml of ['<secret></other>', '<r>&secret;</r>', '<r secret="1" secret="2"/>', 'secret'])
      expect(JSON.stringify(faultOf(xml))).not.toMatch(/secret/);
  });
});
