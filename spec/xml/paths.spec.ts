import { defineSchema, Field, MorphError, MorphSchemaError } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import fc from 'fast-check';
import { mistakeOf } from '../support/issues';
import { all } from './reading';

const XML = `<r id="0">
  <a id="1" rel="self"><name>x</name><b>1</b></a>
  <a id="2" rel="it's"><name> y </name><b>2</b><c><b>3</b></c></a>
  <p>one <i>two</i> <i>three</i> four</p>
  <text>t</text>
</r>`;

describe('the XPath subset', () => {
  it.each([
    ['/r/a/b', ['1', '2']],
    ['/a', []],
    ['./a/b', ['1', '2']],
    ['text', ['t']],
    ['p/.', ['one two three four']],
    ['a/b/../@id', ['1', '2']],
    ['a/../@id', ['0']],
    ['../r/@id', ['0']],
    ['../..', []],
    ['//b', ['1', '2', '3']],
    ['//r/@id', ['0']],
    ['a[2]//b', ['2', '3']],
    ['.//b[1]', ['1', '2', '3']],
    ['//@id', ['0', '1', '2']],
    ['a/*', ['x', '1', 'y', '2', '3']],
    ['@id', ['0']],
    ['p/text()', ['one', 'four']],
    ['p/text()[3]', ['four']],
    ['p//text()', ['one', 'two', 'three', 'four']],
    ['a[2]/b', ['2']],
    ['a[3]', []],
    [`a[@rel='self']/b`, ['1']],
    [`a[ @rel = "it's" ]/b`, ['2']],
    [`a[name='y']/@id`, ['2']],
    [`a[name='y'][1]/@id`, ['2']],
    [`a[1][name='y']/@id`, []],
  ])('finds %s', (xpath, expected) => {
    expect(all(xpath, XML)).toEqual(expected);
  });

  it.each([
    '',
    ' ',
    '/',
    '//',
    'a/',
    'a//',
    '///a',
    'a b',
    '...',
    '//.',
    '//..',
    '.[1]',
    '1a',
    '$a',
    'a:',
    'a:*',
    '@*',
    '@',
    '@id/a',
    '@id/..',
    '@id[1]',
    'text()/a',
    `text()[a='b']`,
    'a[0]',
    'a[-1]',
    'a[1.5]',
    'a[last()]',
    'a[@id=1]',
    `a[@id!='1']`,
    `a[@id='1'`,
    `a[@id='1]`,
    `a[b/c='1']`,
    `a[.='1']`,
    `a[text()='1']`,
    `a[@a='1' and @b='2']`,
    'a[]',
    'child::a',
    'count(a)',
    'node()',
    'comment()',
    '(a)[1]',
  ])('refuses %j, whatever the document', (xpath) => {
    expect(mistakeOf(() => all(xpath, 'not even XML'))).toMatch(
      /\.found: the path .* is not in the XPath subset: expected .* at character \d+/,
    );
  });

  it('refuses a bad path on a field that the call leaves out', () => {
    const Pair = defineSchema({ a: Field('string'), b: Field('string', { xpath: 'b[' }) });
    expect(mistakeOf(() => parseXml(Pair, '<r/>', { only: ['a'] }))).toMatch(/XPath subset/);
  });

  it('refuses a path too long to follow', () => {
    expect(mistakeOf(() => all(`${'./'.repeat(100_000)}a`, XML))).toMatch(/no more than 256 steps/);
  });

  it('ends any path in a value or one of the two errors', () => {
    const token = fc.constantFrom(
      ...`/ // . .. * @ a b id p: text() [ ] [1] [@id='1'] = ' " 2 ( ) | é`.split(' '),
      ' ',
    );
    const path = fc.oneof(
      { weight: 4, arbitrary: fc.array(token, { maxLength: 6 }).map((tokens) => tokens.join('')) },
      { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
    );
    const endings = new Set<unknown>();
    fc.assert(
      fc.property(path, (xpath) => {
        try {
          endings.add(all(xpath, XML)?.constructor);
        } catch (error) {
          if (!(error instanceof MorphError || error instanceof MorphSchemaError)) throw error;
          endings.add(error.constructor);
        }
      }),
      { seed: 5, numRuns: 3000 },
    );
    expect([...endings]).toEqual(expect.arrayContaining([Array, MorphSchemaError]));
  });
});
