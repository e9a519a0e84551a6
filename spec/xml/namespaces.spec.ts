import { Aggregate, defineSchema, Field, HasMany, HasOne, Schema } from 'class-morph';
import { parseXml } from 'class-morph/xml';
import { mistakeOf } from '../support/issues';
import { all } from './reading';

describe('a name with a prefix', () => {
  const xml = `<r xmlns:a="urn:one" xmlns:b="urn:two" a:k="ak" b:k="bk" k="k">
    <a:x>1</a:x><b:x>2</b:x><x xmlns="urn:one">3</x><a:x xmlns:a="urn:two">4</a:x><a:x>5</a:x><c:x>6</c:x></r>`;

  it('matches by URI when the prefix is listed', () => {
    expect(all('p:x', xml, { namespaces: { p: 'urn:one' } })).toEqual(['1', '3', '5']);
    expect(all('a:x', xml, { namespaces: { a: 'urn:two' } })).toEqual(['2', '4']);
    expect(all('@p:k', xml, { namespaces: { p: 'urn:two' } })).toEqual(['bk']);
  });

  it('matches as written when it is not, even if the document never declares it', () => {
    expect([all('a:x', xml), all('c:x', xml), all('@a:k', xml)]).toEqual([['1', '4', '5'], ['6'], ['ak']]);
  });

  it('works in a predicate', () => {
    const namespaces = { p: 'urn:one' };
    expect(all(`/r[@p:k='ak'][p:x='3']/@k`, xml, { namespaces })).toEqual(['k']);
    expect(all(`/r[p:x='2']/@k`, xml, { namespaces })).toEqual([]);
  });

  it('knows the prefix xml', () => {
    const namespaces = { x: 'http://www.w3.org/XML/1998/namespace' };
    expect(all('@x:lang', '<r xml:lang="en"/>', { namespaces })).toEqual(['en']);
  });

  it('does not put an attribute in the default namespace', () => {
    expect(all('@p:k', '<r xmlns="urn:one" k="1"/>', { namespaces: { p: 'urn:one' } })).toEqual([]);
  });
});

describe('a name without a prefix', () => {
  it('matches elements that have none, in any default namespace', () => {
    expect(all('x', '<r xmlns="urn:one"><x>1</x><x xmlns="urn:two">2</x><x xmlns="">3</x></r>')).toEqual([
      '1',
      '2',
      '3',
    ]);
  });

  it('matches elements in the namespace of the root, and no others', () => {
    const xml =
      '<a:r xmlns:a="urn:one" xmlns:b="urn:one" xmlns:c="urn:two"><a:x>1</a:x><b:x>2</b:x><c:x>3</c:x><d:x>4</d:x></a:r>';
    expect(all('/r/x', xml)).toEqual(['1', '2']);
    expect(all('x', '<r><d:x>1</d:x></r>')).toEqual([]);
  });

  it('matches no attribute that has one, and no declaration', () => {
    const xml = '<a:r xmlns="urn:two" xmlns:a="urn:one" a:k="1"/>';
    expect([all('@k', xml), all('@xmlns', xml), all('@xmlns:a', xml)]).toEqual([[], [], []]);
  });
});

describe('where prefixes are listed', () => {
  class Leaf {
    @Field('string', { xpath: 'p:v' }) value?: string;
  }
  @Schema({ namespaces: { q: 'urn:two' } })
  class Adding extends Leaf {
    @Field('string', { xpath: 'q:v' }) other?: string;
  }
  @Schema({ namespaces: { p: 'urn:two' } })
  class Replacing extends Leaf {}
  @Schema({ namespaces: { p: 'urn:one' } })
  class Root extends Leaf {
    @HasOne(() => Leaf, { xpath: '.' }) plain!: Leaf;
    @HasOne(() => Adding, { xpath: '.' }) adding!: Adding;
    @HasOne(() => Replacing, { xpath: '.' }) replacing!: Replacing;
    @Aggregate({ part: Field('string', { xpath: 'p:v' }) }, ({ part }) => part) combined?: string;
  }
  // Large enough that what is found in it is remembered.
  const xml = `<r><v xmlns="urn:one">1</v><v xmlns="urn:two">2</v><v xmlns="urn:three">3</v>${'<z/>'.repeat(50)}</r>`;

  it('gives a child its parent’s, under its own', () => {
    expect(parseXml(Root, xml)).toEqual({
      value: '1',
      plain: { value: '1' },
      adding: { value: '1', other: '2' },
      replacing: { value: '2' },
      combined: '1',
    });
  });

  it('lets the call win, for that call only', () => {
    expect(parseXml(Root, xml, { namespaces: { p: 'urn:three' } })).toEqual({
      value: '3',
      plain: { value: '3' },
      adding: { value: '3', other: '2' },
      replacing: { value: '3' },
      combined: '3',
    });
    expect(parseXml(Root, xml).value).toBe('1');
    expect(parseXml(Leaf, xml).value).toBeUndefined();
  });

  it('gives the parts of an aggregate those of their variant', () => {
    @Schema({ discriminator: { field: 'kind', variants: { one: () => One } } })
    class Base {}
    @Schema({ namespaces: { p: 'urn:one' } })
    class One extends Base {
      @Aggregate({ part: Field('string', { xpath: 'p:v' }) }, ({ part }) => part) combined?: string;
    }
    const List = defineSchema({ item: HasMany(() => Base) });
    expect(parseXml(List, '<l><item kind="one"><v xmlns="urn:one">1</v></item></l>').item).toEqual([
      { kind: 'one', combined: '1' },
    ]);
  });

  it('gives the parts of an aggregate those of a flat child, or else of the parent at hand', () => {
    const fields = () => ({
      combined: Aggregate({ part: Field('string', { xpath: 'p:v' }) }, ({ part }) => part),
    });
    const Flat = defineSchema(fields(), { namespaces: { p: 'urn:two' } });
    const Host = defineSchema({ flat: HasOne(() => Flat, { prefix: 'flat' }) });
    expect(parseXml(Host, xml)).toEqual({ flat: { combined: '2' } });

    const Shared = defineSchema(fields());
    const [One, Two] = ['urn:one', 'urn:two'].map((p) =>
      defineSchema({ flat: HasOne(() => Shared, { prefix: 'flat' }) }, { namespaces: { p } }),
    );
    const Both = defineSchema({
      one: HasOne(() => One, { xpath: '.' }),
      two: HasOne(() => Two, { xpath: '.' }),
    });
    expect(parseXml(Both, xml)).toEqual({
      one: { flat: { combined: '1' } },
      two: { flat: { combined: '2' } },
    });
  });

  it('refuses a bad list on a class', () => {
    @Schema({ namespaces: { 'a b': 'urn:one' } })
    class Bad extends Leaf {}
    expect(mistakeOf(() => parseXml(Bad, xml))).toMatch(/Bad.*"namespaces" must be/);
  });
});
