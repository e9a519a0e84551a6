import { defineSchema, Field, HasMany, HasOne, ListOf } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import { brief, issuesOf } from '../support/issues';
import { all, faultOf, textOf } from './reading';

const nested = (levels: number, inner = 'x') => '<a>'.repeat(levels) + inner + '</a>'.repeat(levels);

function multiplying(levels: number, leaf: string): string {
  const entities = Array.from(
    { length: levels },
    (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
  );
  return `<!DOCTYPE r [<!ENTITY e0 "${leaf}">${entities.join('')}]>`;
}

describe('depth', () => {
  it('allows 128 levels, and no more', () => {
    expect(textOf(nested(128))).toBe('x');
    expect(faultOf(nested(128, '<b/>'))).toMatchObject({
      code: 'too_deep',
      params: { maxDepth: 128 },
      line: 1,
      column: 385,
    });
  });

  it('stops 100,000 levels, closed or not', () => {
    expect([faultOf(nested(100_000)).code, faultOf('<a>'.repeat(100_000)).code]).toEqual([
      'too_deep',
      'too_deep',
    ]);
  });

  it('counts the levels in entities', () => {
    expect(faultOf(`<!DOCTYPE a [<!ENTITY e "${nested(100)}">]>${nested(100, '&e;')}`).code).toBe('too_deep');
  });

  it('needs no stack for the document when the limit is lifted', () => {
    class Chain {
      @HasOne(() => Chain) a?: Chain;
    }
    const [xml, options] = [nested(100_000, '<b>x</b>'), { maxDepth: Infinity }];
    expect([textOf(xml, options), all('//b', xml, options)]).toEqual(['x', ['x']]);
    expect(brief(issuesOf(() => parseXml(Chain, xml, options)))).toEqual([': too_deep']);
  });

  it('ends paths that lead in a circle', () => {
    class Loop {
      @HasOne(() => Loop, { xpath: '.' }) left?: Loop;
      @HasOne(() => Loop, { xpath: '/r' }) right?: Loop;
    }
    expect(issuesOf(() => parseXml(Loop, '<r>x</r>')).map(({ code }) => code)).toEqual(['too_deep']);
  });
});

describe('size', () => {
  it('is limited by maxBytes, with text measured as UTF-8', () => {
    const xml = '<r>é€😀</r>';
    for (const input of [xml, Buffer.from(xml)]) {
      expect(textOf(input, { maxBytes: 16 })).toBe('é€😀');
      expect(faultOf(input, { maxBytes: 15 })).toMatchObject({ code: 'too_large', params: { maxBytes: 15 } });
    }
  });

  it('is limited to 256 MB by default', () => {
    expect(faultOf(new Uint8Array(2 ** 28 + 1))).toMatchObject({
      code: 'too_large',
      params: { maxBytes: 2 ** 28 },
    });
  });

  it.each([
    ['text', `${multiplying(9, 'lol')}<r>&e9;</r>`],
    ['nothing', `${multiplying(20, '')}<r>&e20;</r>`],
    ['elements', `${multiplying(9, '<a/>')}<r>&e9;</r>`],
    ['an attribute', `${multiplying(9, 'lol')}<r a="&e9;"/>`],
    ['one long entity, used often', `${multiplying(0, 'x'.repeat(50_000))}<r>${'&e0;'.repeat(50_000)}</r>`],
    [
      'a long default, used often',
      `<!DOCTYPE r [<!ATTLIST a k CDATA "${'x'.repeat(50_000)}">]><r>${'<a/>'.repeat(50_000)}</r>`,
    ],
  ])('stops a DOCTYPE that multiplies %s', (_, xml) => {
    expect(faultOf(xml)).toMatchObject({ code: 'too_large', params: { maxExpansion: expect.any(Number) } });
  });

  it('allows entities that multiply a little', () => {
    expect(textOf(`${multiplying(4, 'x')}<r>&e4;</r>`)).toBe('x'.repeat(10_000));
  });

  it('stops a long chain of entities', () => {
    const chain = Array.from({ length: 20_000 }, (_, index) => `<!ENTITY e${index} "&e${index + 1};">`);
    expect(faultOf(`<!DOCTYPE r [${chain.join('')}]><r>&e0;</r>`)).toMatchObject({
      code: 'too_large',
      params: { maxEntityDepth: 40 },
    });
  });

  it('allows 10,000 attributes on an element, and no more', () => {
    const attributes = Array.from({ length: 10_000 }, (_, index) => ` a${index}="${index}"`).join('');
    expect(all('@a9999', `<r${attributes}/>`)).toEqual(['9999']);
    expect(faultOf(`<r${attributes} b=""/>`).code).toBe('too_large');
  });

  it('stops a million bad elements at maxIssues', () => {
    const issues = issuesOf(() =>
      parseXml(defineSchema({ a: ListOf('integer') }), `<r>${'<a>x</a>'.repeat(1_000_000)}</r>`),
    );
    expect(issues).toHaveLength(101);
    expect(brief(issues.slice(-2))).toEqual(['a.99: invalid_type', ': too_many_issues']);
  }, 60_000);

  it('refuses ten million digits', () => {
    const Big = defineSchema({ value: Field('bigint', { xpath: '.' }) });
    expect(issuesOf(() => parseXml(Big, `<r>${'7'.repeat(10_000_000)}</r>`))).toMatchObject([
      { path: ['value'] },
    ]);
  });

  it('stops paths that match the same elements without end', () => {
    class Part {
      @HasMany(() => Part, { xpath: './/a' }) parts!: Part[];
    }
    const Item = defineSchema({ others: ListOf('string', { xpath: '../a' }) });
    const Items = defineSchema({ a: HasMany(() => Item) });
    expect(brief(issuesOf(() => parseXml(Part, nested(100))))).toEqual([': too_large']);
    expect(brief(issuesOf(() => parseXml(Items, `<r>${'<a>x</a>'.repeat(20_000)}</r>`)))).toEqual([
      ': too_large',
    ]);
  }, 60_000);
});

// At these sizes, work that grew with the square of the input would not end.
describe('large input below the limits', () => {
  it.each(['../unit', '//unit', '/r/unit', '../*/../unit', '../*[@k="1"]', 'b/../../unit', '../unit/text()'])(
    'follows %s from each of many siblings',
    (xpath) => {
      const Item = defineSchema({ unit: Field('string', { xpath }) });
      const xml = `<r>${'<a><b/></a>'.repeat(50_000)}<unit k="1">kg</unit></r>`;
      const { a } = parseXml(defineSchema({ a: HasMany(() => Item) }), xml);
      expect(a.filter(({ unit }) => unit === 'kg')).toHaveLength(50_000);
    },
    60_000,
  );

  it('reads their parent as a child of each', () => {
    const Parent = defineSchema({ unit: Field('string'), text: Field('string', { xpath: '.' }) });
    const Item = defineSchema({ parent: HasOne(() => Parent, { xpath: '..' }) });
    const { a } = parseXml(
      defineSchema({ a: HasMany(() => Item) }),
      `<r>${'<a k=""/>'.repeat(50_000)}<unit>kg</unit></r>`,
    );
    expect(a[49_999]).toEqual({ parent: { unit: 'kg', text: 'kg' } });
  }, 60_000);

  it('finds each element once below many nested matches', () => {
    expect(all('//a//a//a//b', nested(120, '<b>x</b>'.repeat(20_000)))).toHaveLength(20_000);
  });

  const MANY = 1_000_000;
  it.each([
    [
      'white space in tags',
      `<r${' '.repeat(MANY)}a${' '.repeat(MANY)}=${' '.repeat(MANY)}""${' '.repeat(MANY)}>x</r${' '.repeat(MANY)}>`,
    ],
    ['a name', `<r><${'n'.repeat(MANY)} ${'n'.repeat(MANY)}=""/>x</r>`],
    ['a comment', `<r><!--${'- '.repeat(MANY)}-->x</r>`],
    ['a reference', `<r>&#${'0'.repeat(MANY)}120;</r>`],
    ['a section', `<r><a k="${']'.repeat(MANY)}"/><![CDATA[${' '.repeat(MANY)}]]>x</r>`],
  ])('passes a long run of characters as %s', (_, xml) => {
    expect(textOf(xml)).toBe('x');
  });
});
