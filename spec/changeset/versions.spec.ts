import { Field, HasMany, Morph, PartialType, Schema } from 'class-morph';
import { holder } from '../support/fields';
import { brief, mistakeOf } from '../support/issues';

class Section {
  @Field('integer') id?: number;
  @Field('string') text?: string;
  @Field('bigint', { lock: 'increment' }) version = 1n;
}

@Schema({ unknownKeys: 'error' })
class Page {
  @Field('string', { validate: (title: string, wait?: Promise<true>) => wait ?? title !== '' })
  title?: string;
  @Field('integer', { lock: 'increment', readOnly: true, max: 9 }) version = 3;
  @HasMany(() => Section) sections!: Section[];
}

const aPage = () => Morph.cast(Page, { title: 'a', sections: [{ id: 1 }, { id: 2 }] });

describe('a lock', () => {
  it('must be sent as it is, even if it is read-only or left out', () => {
    for (const options of [{}, { only: ['title' as const] }]) {
      const issuesFor = (version: unknown) =>
        brief(Morph.tryUpdate(aPage(), { title: 'b', version }, options));
      expect([undefined, null, 2, 4, 'x', '3'].map(issuesFor)).toEqual([
        ['version: required'],
        ['version: required'],
        ['version: stale'],
        ['version: stale'],
        ['version: invalid_type'],
        [],
      ]);
    }
  });

  it('rises by one when anything changes, in each object that changes', () => {
    const page = aPage();
    expect(Morph.update(page, { title: 'a', version: 3 }).version).toBe(3);
    const changeset = Morph.changeset(page, {
      version: 3,
      sections: [{ id: 1, text: 'x', version: 1 }, { id: 2 }],
    });
    expect(changeset.diff().map(({ path, to }) => [path.join('.'), to])).toEqual([
      ['version', 4],
      ['sections.0.text', 'x'],
      ['sections.0.version', 2n],
    ]);
    expect([
      changeset.drop('sections').changes,
      changeset.drop('sections').put('title', 'b').get('version'),
    ]).toEqual([{}, 4]);
    expect(changeset.put('version', 7).get('version')).toBe(7);
    changeset.apply();
    expect([page.version, ...page.sections.map(({ version }) => version)]).toEqual([4, 2n, 1n]);
    expect([changeset.valid, brief(changeset.tryApply())]).toEqual([
      true,
      ['version: stale', 'sections.0.version: stale'],
    ]);
    expect([Morph.merge(page, { title: 'c', version: 4 }).version, page.version]).toEqual([5, 4]);
  });

  it('is needed of a child that changes, and not of a new one', () => {
    const sections = [{ id: 1, text: 'x' }, { id: 2, version: 5 }, { text: 'new' }];
    expect(brief(Morph.tryUpdate(aPage(), { version: 3, sections }))).toEqual([
      'sections.0.version: required',
      'sections.1.version: stale',
    ]);
  });

  it("with 'check' is compared by its type and never assigned", () => {
    const at = new Date('2024-03-01T10:00Z');
    class Row {
      @Field('string') name?: string;
      @Field('datetime', { lock: 'check' }) updatedAt = at;
    }
    expect(Morph.update(new Row(), { name: 'x', updatedAt: '2024-03-01T11:00+01:00' }).updatedAt).toBe(at);
    expect(brief(Morph.tryUpdate(new Row(), { updatedAt: '2024-03-01' }))).toEqual(['updatedAt: stale']);
    expect(Morph.describe(Row).fields[1].lock).toBe('check');
  });

  it('lets only the first of two overlapping updates through', async () => {
    const page = aPage();
    const results = await Promise.all(
      ['b', 'c'].map((title) =>
        Morph.tryUpdateAsync(page, { title, version: 3 }, { context: Promise.resolve(true) }),
      ),
    );
    expect([results.map(brief), page.title, page.version]).toEqual([[[], ['version: stale']], 'b', 4]);
  });

  it('passes through a patch, also to a class that has no lock', () => {
    const patch = Morph.cast(PartialType(Page), { title: 'b', version: 3 });
    expect(Morph.update(aPage(), patch).version).toBe(4);
    class Entity {
      @Field('string') title?: string;
      @Field('integer') version = 8;
    }
    expect(brief(Morph.tryUpdate(new Entity(), patch))).toEqual(['version: stale']);
    expect(Morph.jsonSchema(PartialType(Page))).toHaveProperty('properties.version', {
      type: 'integer',
      maximum: 9,
    });
  });

  it('does not rise past its own rules', () => {
    expect(
      brief(Morph.tryUpdate(Object.assign(aPage(), { version: 9 }), { title: 'b', version: 9 })),
    ).toEqual(['version: too_big']);
  });

  it('goes on in a child that becomes another variant', () => {
    @Schema({ discriminator: { field: 'kind', variants: { a: () => A, b: () => B } } })
    class Base {
      @Field('integer') id?: number;
      @Field('string', { immutable: true }) owner?: string;
      @Field('integer', { lock: 'increment' }) version?: number;
    }
    class A extends Base {}
    class B extends Base {}
    const list = Morph.cast(holder(HasMany(() => Base)), {
      value: [{ id: 1, kind: 'a', owner: 'me', version: 5 }],
    });
    const switched = (version: number) => Morph.changeset(list, { value: [{ id: 1, kind: 'b', version }] });
    expect(brief(switched(4).issues)).toEqual(['value.0.version: stale']);

    const edited = (step: (child: any) => any) => brief(switched(5).validateNested('value', step).issues);
    expect([
      edited((child) => child.put('id', 2)),
      edited((child) => child.drop('id')),
      edited((child) => child.put('id', undefined)),
      edited((child) => child.put('owner', 'you')),
      edited((child) => child.put('id', 1).put('owner', 'me')),
    ]).toEqual([
      ['value.0.id: immutable'],
      ['value.0.id: immutable'],
      ['value.0.id: immutable'],
      ['value.0.owner: immutable'],
      [],
    ]);
    expect(switched(5).apply().value).toEqual([{ id: 1, kind: 'b', owner: 'me', version: 6 }]);
  });

  it('must fit its field', () => {
    expect(mistakeOf(() => Morph.describe(holder(Field('string', { lock: 'increment' }))))).toContain(
      '1 cannot be added',
    );
    expect(
      mistakeOf(() => Morph.describe(holder(Field('integer', { lock: 'check', immutable: true })))),
    ).toContain('exclude');
  });
});
