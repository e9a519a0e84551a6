import { Check, Enforce, Field, HasMany, MorphError, Schema } from 'class-morph';
import { parseXml, type XmlOptions } from 'class-morph/xml';
import { parseXmlAsync } from '../../lib/xml/parse-xml';
import { brief, issuesOf, mistakeOf } from '../support/issues';

class Book {
  @Enforce() @Field('string') title!: string;
  @Field('integer') pageCount?: number;
  @Field('decimal', { groups: ['staff'] }) cost?: string;
}

class Shelf {
  @Field('string', { transform: (name, context) => `${context ?? ''}${name}` }) name?: string;
  @HasMany(() => Book, { xpath: 'book' }) books!: Book[];
}

const XML = '<shelf name="a"><book title="T" pageCount="3" page-count="4" cost="7.00"/></shelf>';

describe('the options of a call', () => {
  it('selects with only and except', () => {
    expect(parseXml(Shelf, XML, { only: ['books.title'] })).toEqual({ books: [{ title: 'T' }] });
    expect(parseXml(Book, '<b pageCount="1"/>', { except: ['title'] })).toEqual({ pageCount: 1 });
  });

  it('checks those paths when compiling and when running', () => {
    // @ts-expect-error -- no such property
    expect(mistakeOf(() => parseXml(Shelf, XML, { only: ['books.titel'] }))).toMatch(/titel/);
  });

  it('takes options that were typed without a class', () => {
    const shared: XmlOptions = { except: ['name'], maxBytes: 1000 };
    expect(parseXml(Shelf, XML, shared).name).toBeUndefined();
  });

  it('applies groups, naming and context', () => {
    expect(parseXml(Shelf, XML).books[0].cost).toBeUndefined();
    expect(parseXml(Shelf, XML, { groups: ['staff'], naming: 'kebab-case', context: '#' })).toEqual({
      name: '#a',
      books: [{ title: 'T', pageCount: 4, cost: '7.00' }],
    });
  });

  it('rewords the issues of data and of the document', () => {
    const messages = ({ code }) => `(${code})`;
    expect(issuesOf(() => parseXml(Book, '<b/>', { messages }))[0].message).toBe('(required)');
    expect(issuesOf(() => parseXml(Book, '<b>', { messages }))[0].message).toBe('(malformed)');
  });

  it('stops at maxIssues and maxDepth', () => {
    const xml = `<s>${'<book a="1"/>'.repeat(3)}</s>`;
    expect(brief(issuesOf(() => parseXml(Shelf, xml, { maxIssues: 1 })))).toEqual([
      'books.0.title: required',
      ': too_many_issues',
    ]);
    expect(parseXml(Shelf, XML, { maxDepth: 2 }).books).toHaveLength(1);
    expect(issuesOf(() => parseXml(Shelf, XML, { maxDepth: 1 }))).toMatchObject([
      { code: 'too_deep', params: { maxDepth: 1 } },
    ]);
  });

  it('gives the same with jit off', () => {
    expect(parseXml(Shelf, XML, { jit: false })).toStrictEqual(parseXml(Shelf, XML));
  });

  it.each([
    [{ namespace: {} }, /parseXml: unknown option "namespace". Did you mean "namespaces"/],
    [{ unknownKeys: 'error' }, /unknown option "unknownKeys"/],
    [{ coerce: false }, /unknown option "coerce"/],
    [{ maxBytes: 0 }, /"maxBytes" must be a whole number/],
    [{ namespaces: { '': 'urn:a' } }, /"namespaces" must be an object of URIs/],
    [{ namespaces: { a: 1 } }, /"namespaces" must be an object of URIs/],
  ])('refuses %j', (options, message) => {
    expect(mistakeOf(() => parseXml(Book, XML, options as object))).toMatch(message);
  });

  it('refuses what is neither text nor bytes', () => {
    expect(mistakeOf(() => parseXml(Book, {} as string))).toMatch(/Expected text or bytes/);
  });

  it('leaves the options of @Schema that are about objects to objects', () => {
    const unused = () => 'from the accessor';
    @Schema({
      unknownKeys: 'error',
      accessor: { field: unused, listOf: unused, hasOne: unused, hasMany: unused },
    })
    class Strict extends Book {}
    expect(parseXml(Strict, '<b title="T" other="1"/>').title).toBe('T');
  });
});

describe('rules of the user’s', () => {
  class Range {
    @Field('integer') low!: number;
    @Field('integer', { xpath: '@to' }) high!: number;
    @Check({ path: 'high' }) ordered() {
      return this.low <= this.high;
    }
  }
  class Account {
    @Field('string', { validate: async (name) => name !== 'root' || 'is taken' }) name!: string;
  }

  it('blames the field that a check names', () => {
    expect(issuesOf(() => parseXml(Range, '<r low="2" to="1"/>'))).toMatchObject([
      { path: ['high'], code: 'invalid', params: { xpath: '@to' } },
    ]);
  });

  it('never passes an async rule in a sync call', () => {
    expect(mistakeOf(() => parseXml(Account, '<a name="root"/>'))).toMatch(/async rule/);
  });

  it('awaits it in the async form, which rejects and never throws', async () => {
    await expect(parseXmlAsync(Account, '<a name="ann"/>')).resolves.toBeInstanceOf(Account);
    await expect(parseXmlAsync(Account, '<a name="root"/>')).rejects.toMatchObject({
      issues: [{ path: ['name'], message: 'is taken' }],
    });
    await expect(parseXmlAsync(Account, '<a')).rejects.toBeInstanceOf(MorphError);
  });
});
