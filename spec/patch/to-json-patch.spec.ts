import { Field, HasMany, HasOne, Morph } from 'class-morph';
import { jsonPatch, mergePatch, toJsonPatch } from 'class-morph/patch';
import { applyPatch } from 'rfc6902';
import { forModels } from '../support/generate';
import { brief, issuesOf, mistakeOf } from '../support/issues';
import { aBoard, Note } from './models';

const clone = (value: unknown) => JSON.parse(JSON.stringify(value));

describe('toJsonPatch', () => {
  it.each([
    ['changeset', Morph.changeset],
    ['mergePatch', mergePatch],
  ])('turns the old dump into the new, for generated classes and %s', (_, stage: any) => {
    let count = 0;
    forModels(31, 60, 5, (model, dice) => {
      const instance = Morph.cast(model.target, model.data({ dice, faults: 0 }));
      const changeset = stage(instance, model.patch({ dice, faults: 0, keyless: true }, instance));
      if (!changeset.valid) return;
      const [dump, operations] = [clone(Morph.dump(instance)), clone(toJsonPatch(changeset))];
      expect(applyPatch(dump, operations).filter(Boolean)).toEqual([]);
      expect(dump).toEqual(clone(Morph.dump(changeset.apply())));
      count += operations.length;
    });
    expect(count).toBeGreaterThan(150);
  });

  it('uses input names, and has nothing that the dump hides', () => {
    const body = { board_name: 'New', password: 'x', tags: ['w', 'x', 'y'], counts: { 'a/b': 1, a: null } };
    expect(toJsonPatch(mergePatch(aBoard(), body).put('audit', 'x'))).toEqual([
      { op: 'replace', path: '/board_name', value: 'New' },
      { op: 'remove', path: '/counts/a' },
      { op: 'add', path: '/counts/a~1b', value: 1 },
      { op: 'add', path: '/tags/0', value: 'w' },
    ]);
  });

  it('follows the groups of the changeset', () => {
    expect(toJsonPatch(mergePatch(aBoard(), { audit: null }, { groups: ['admin'] }))).toEqual([
      { op: 'remove', path: '/audit' },
    ]);
  });

  it('moves children, so that jsonPatch does the same to a twin', () => {
    const cards = [{ id: 11, title: 'C' }, { title: 'D' }];
    const changeset = Morph.changeset(aBoard(), { columns: [{ id: 2 }, { id: 1, cards }] });
    const operations = toJsonPatch(changeset);
    expect(operations.map(({ op }) => op)).toEqual(['move', 'remove', 'replace', 'add']);
    expect(jsonPatch(aBoard(), operations).apply()).toEqual(changeset.apply());
  });

  it('has computed fields and versions, and no reference back to a parent', () => {
    class Leaf {
      @HasOne(() => Tree, { readOnly: true }) tree?: object;
    }
    class Tree {
      @Field('integer') height = 1;
      @Field('integer', { lock: 'increment' }) version = 1;
      @HasMany(() => Leaf) leaves = [Object.assign(new Leaf(), { tree: this })];
      @Field('integer') get double() {
        return this.height * 2;
      }
    }
    const paths = toJsonPatch(Morph.changeset(new Tree(), { height: 2, version: 1 })).map(({ path }) => path);
    expect(paths.sort()).toEqual(['/double', '/height', '/version']);
  });

  it('adds the whole document for a new instance', () => {
    expect(toJsonPatch(Morph.changeset(Note, { text: 'a', secret: 'b' }))).toEqual([
      { op: 'add', path: '', value: { text: 'a' } },
    ]);
  });

  it('throws for a changeset that has issues, or is applied', () => {
    expect(brief(issuesOf(() => toJsonPatch(mergePatch(aBoard(), { tags: [{}] }))))).toEqual([
      'tags.0: invalid_type',
    ]);
    const changeset = mergePatch(aBoard(), { motto: 'x' });
    changeset.apply();
    expect(mistakeOf(() => toJsonPatch(changeset))).toMatch(/before apply/);
  });
});
