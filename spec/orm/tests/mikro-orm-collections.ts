import {
  Collection,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  Property,
  type Ref,
} from '@mikro-orm/core';
import type { EntityManager, MikroORM } from '@mikro-orm/libsql';
import { Enforce, Field, HasMany, HasOne, Morph, Schema } from 'class-morph';
import { mikroOrmAdapter } from 'class-morph/orm';
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, it } from 'node:test';
import { MaybeCheck } from '../support/checks';
import { brief, mistake } from '../support/issues';
import { openMikroOrm } from '../support/mikro-orm-connection';

@Entity()
class Song {
  @PrimaryKey() @Field('integer') id!: number;
}

@Entity()
class Note {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Enforce() @Field('string') text!: string;
  @ManyToOne(() => Side, { ref: true }) side!: Ref<Side>;
}

@Entity()
class Side {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Enforce() @Field('string') name!: string;

  @ManyToOne(() => Album, { ref: true })
  @HasOne(() => Album, { readOnly: true })
  album!: Ref<Album>;

  @OneToMany(() => Note, (note) => note.side, { orphanRemoval: true })
  @HasMany(() => Note, { onMissing: 'keep', removeWhen: '_delete' })
  notes = new Collection<Note>(this);

  @MaybeCheck() brief() {
    return !this.notes.isInitialized() || this.notes.count() < 4;
  }
}

@Entity()
class Fan {
  @PrimaryKey() @Field('integer') id!: number;
  @ManyToOne(() => Album, { ref: true, nullable: true }) album?: Ref<Album>;
}

@Entity()
@Schema({ orm: mikroOrmAdapter() })
class Album {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Field('string') title!: string;

  // No orphanRemoval, though a side cannot be without its album.
  @OneToMany(() => Side, (side) => side.album, { orderBy: { id: 'asc' } })
  @HasMany(() => Side)
  sides = new Collection<Side>(this);

  @OneToMany(() => Fan, (fan) => fan.album)
  @HasMany(() => Fan, { link: (id: number[], em: EntityManager) => em.find(Fan, { id }) })
  fans = new Collection<Fan>(this);

  @ManyToMany(() => Song, undefined, { fixedOrder: true })
  @HasMany(() => Song, { link: (id: number[], em: EntityManager) => em.find(Song, { id }) })
  songs = new Collection<Song>(this);

  @MaybeCheck() titled() {
    return this.title !== 'Untitled';
  }
}

describe('MikroORM collections, with the adapter in the @Schema of the root', () => {
  const writes: string[] = [];
  let database: MikroORM;
  let em: EntityManager;

  const load = () => em.findOneOrFail(Album, 1, { populate: ['sides.notes', 'fans', 'songs'] });
  const rows = async (query: string) =>
    (await em.execute(query)).map((row) => Object.values(row).map(String).join(' '));

  async function patch(body: object) {
    const album = await Morph.updateAsync(await load(), body, { context: em });
    await em.flush();
    return album;
  }

  async function assertNothingToSave() {
    await em.flush();
    assert.deepEqual(writes, []);
  }

  before(async () => {
    database = await openMikroOrm([Album, Fan, Note, Side, Song], writes);
  });
  after(() => database.close());

  beforeEach(async () => {
    await database.schema.refreshDatabase();
    em = database.em.fork();
    await em.execute(`insert into album (id, title) values (1, 'Blue'), (2, 'Red')`);
    await em.execute(`insert into side (id, name, album_id) values (1, 'A', 1), (2, 'B', 1)`);
    await em.execute(
      `insert into note (id, text, side_id) values (1, 'one', 1), (2, 'two', 1), (3, 'three', 2)`,
    );
    await em.execute('insert into fan (id, album_id) values (1, 1), (2, 2), (3, null)');
    await em.execute('insert into song (id) values (1), (2), (3)');
    await em.execute('insert into album_songs (album_id, song_id) values (1, 1), (1, 2)');
    writes.length = 0;
  });

  const deep = {
    sides: [
      { id: 1, notes: [{ id: 1, _delete: true }, { text: 'four' }] },
      { id: 2, notes: [{ id: 3, text: 'changed' }] },
      { name: 'C', notes: [{ text: 'five' }] },
    ],
  };

  it('change, add and remove two levels down', async () => {
    await patch(deep);
    assert.deepEqual(await rows('select text, side_id from note order by text'), [
      'changed 2',
      'five 3',
      'four 1',
      'two 1',
    ]);
  });

  it('are merged two levels down, and leave nothing to save', async () => {
    const copy = Morph.merge(await load(), deep);
    const texts = copy.sides.map((side) => side.notes.map((note) => note.text));
    assert.deepEqual(texts, [['two', 'four'], ['changed'], ['five']]);
    await assertNothingToSave();
  });

  it('leave nothing to save after a refusal two levels down', async () => {
    const body = { sides: [...deep.sides, { name: 'D', notes: [{ id: 2 }] }] };
    assert.deepEqual(brief(Morph.tryUpdate(await load(), body).issues), [
      'sides.3.notes.0.id: unknown_child',
    ]);
    await assertNothingToSave();
  });

  it('are reordered though a child cannot be without its parent', async () => {
    const album = await patch({ sides: [{ id: 2 }, { id: 1 }] });
    assert.deepEqual(album.sides.getIdentifiers(), [2, 1]);
    assert.deepEqual(writes, []);
  });

  it('store the order of links under fixedOrder', async () => {
    await patch({ songs: [3, 2, 1] });
    assert.deepEqual(await rows('select song_id from album_songs order by id'), ['3', '2', '1']);
  });

  it('store a mere reordering of links under fixedOrder', async () => {
    await patch({ songs: [2, 1] });
    assert.deepEqual(await rows('select song_id from album_songs order by id'), ['2', '1']);
  });

  it('link and unlink rows that hold the foreign key', async () => {
    await patch({ fans: [2, 3] });
    assert.deepEqual(await rows('select id, album_id from fan order by id'), ['1 null', '2 1', '3 1']);
  });

  it('do not take such rows in a merge or a refused cast', async () => {
    const copy = await Morph.mergeAsync(await load(), { fans: [2, 3] }, { context: em });
    assert.deepEqual(copy.fans.getIdentifiers(), [2, 3]);
    const { issues } = await Morph.tryCastAsync(Album, { title: 5, fans: [2, 3] }, { context: em });
    assert.deepEqual(brief(issues), ['title: invalid_type']);
    await assertNothingToSave();
  });

  it('are dumped and validated without following a Ref back', async () => {
    const album = await load();
    const dump: any = Morph.dump(album);
    assert.deepEqual(dump.sides[1], { id: 2, name: 'B', notes: [{ id: 3, text: 'three' }] });
    assert.deepEqual(Morph.validate(album), []);
  });

  it('are not loaded when they hold only references', async () => {
    const album = await em.findOneOrFail(Album, 1, { populate: ['sides:ref'] });
    assert.throws(
      () => Morph.update(album, { sides: [{ id: 1, name: 'Z' }] }),
      mistake(/not loaded/, /sides/),
    );
    await assertNothingToSave();
  });

  it("are named when a child's own is not loaded", async () => {
    const album = await em.findOneOrFail(Album, 1, { populate: ['sides'] });
    assert.throws(() => Morph.update(album, deep), mistake(/not loaded/, /notes/));
    await assertNothingToSave();
  });
});
