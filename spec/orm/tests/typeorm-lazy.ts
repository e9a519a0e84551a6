import { Enforce, Field, HasMany, HasOne, Morph } from 'class-morph';
import { typeormAdapter } from 'class-morph/orm';
import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { Column, type DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { MaybeCheck } from '../support/checks';
import { brief, mistake, refusal } from '../support/issues';
import { openTypeorm } from '../support/typeorm-connection';

const orm = typeormAdapter();

@Entity()
class Cover {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('text') @Enforce() @Field('string') colour!: string;
}

// A new entity inherits a lazy relation's accessors. `declare` keeps a class field from hiding them.
@Entity()
class Book {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('text') @Field('string') title!: string;

  @OneToMany(() => Page, (page) => page.book, { cascade: true })
  @HasMany(() => Page, { optional: true })
  declare pages: Promise<Page[]>;

  @ManyToOne(() => Cover, { cascade: true })
  @HasOne(() => Cover, { nullable: true })
  declare cover: Promise<Cover | null>;

  @ManyToOne(() => Cover)
  @HasOne(() => Cover, {
    link: (keys: number[], covers: Cover[]) => covers.filter(({ id }) => keys.includes(id)),
  })
  declare back: Promise<Cover>;

  @MaybeCheck() titled() {
    return this.title !== 'Untitled';
  }
}

@Entity()
class Page {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('text') @Enforce() @Field('string', { minLength: 2 }) text!: string;
  @ManyToOne(() => Book, (book) => book.pages, { orphanedRowAction: 'delete' }) book!: Book;
}

describe('a lazy TypeORM relation', () => {
  const writes: string[] = [];
  const PAGES = ['1 one 1', '2 two 1', '3 other 2'];
  let source: DataSource;
  let book: Book;

  async function pages() {
    const rows: object[] = await source.query('select id, text, book_id from page');
    return rows.map((row) => Object.values(row).join(' '));
  }

  async function assertNothingToSave() {
    await source.manager.save(book);
    assert.deepEqual(writes, []);
  }

  beforeEach(async () => {
    source = await openTypeorm([Book, Page, Cover], writes);
    await source.synchronize();
    await source.query(`insert into cover values (1, 'red'), (2, 'blue')`);
    await source.query(
      `insert into book (id, title, cover_id, back_id) values (1, 'Emma', 1, 1), (2, 'Other', 2, 2)`,
    );
    await source.query(`insert into page values (1, 'one', 1), (2, 'two', 1), (3, 'other', 2)`);
    book = await source.manager.findOneByOrFail(Book, { id: 1 });
    writes.length = 0;
  });
  afterEach(() => source.destroy());

  for (const [name, options] of Object.entries({ with: { orm }, without: {} })) {
    it(`is skipped by cast, validate and dump ${name} the adapter`, async () => {
      assert.equal(Morph.cast(Book, book, options).title, 'Emma');
      assert.deepEqual(Morph.validate(book, options), []);
      assert.deepEqual(Morph.dump(book, options), { id: 1, title: 'Emma' });
      // Reading a lazy property starts its query, which must end before the database closes.
      await Promise.all([book.pages, book.cover, book.back]);
      await assertNothingToSave();
    });

    it(`is not updated by a sync verb ${name} the adapter`, async () => {
      assert.throws(
        () => Morph.update(book, { title: 'Lost', pages: [] }, options),
        mistake(/not loaded/, /pages/),
      );
      assert.equal((await book.pages).length, 2);
      await assertNothingToSave();
    });
  }

  it('is not fetched unless the input names it', async (test) => {
    const queries = test.mock.method(source.logger, 'logQuery');
    Morph.dump(book, { orm });
    Morph.validate(book, { orm });
    Morph.merge(book, { title: 'Copy' }, { orm });
    await Morph.updateAsync(book, { title: 'Persuasion' }, { orm });
    await new Promise(setImmediate);
    assert.equal(queries.mock.callCount(), 0);
  });

  it('is awaited by updateAsync, which changes, adds and removes children', async () => {
    await Morph.updateAsync(book, { pages: [{ id: 2, text: 'changed' }, { text: 'new' }] }, { orm });
    assert.ok(book.pages instanceof Promise);
    await source.manager.save(book);
    assert.deepEqual(await pages(), ['2 changed 1', '3 other 2', '4 new 1']);
  });

  it('is updated after the program has awaited it', async () => {
    const [first] = await book.pages;
    await source.manager.save(
      await Morph.updateAsync(book, { pages: [{ id: 1, text: 'changed' }] }, { orm }),
    );
    assert.equal(first.text, 'changed');
    assert.deepEqual(await pages(), ['1 changed 1', '3 other 2']);
  });

  it('is awaited for a single child', async () => {
    await source.manager.save(await Morph.updateAsync(book, { cover: { colour: 'green' } }, { orm }));
    assert.deepEqual(await source.query('select colour from cover'), [
      { colour: 'green' },
      { colour: 'blue' },
    ]);
  });

  it('is cleared', async () => {
    await source.manager.save(await Morph.updateAsync(book, { cover: null }, { orm }));
    assert.deepEqual(await source.query('select cover_id from book where id = 1'), [{ cover_id: null }]);
  });

  it('is linked', async () => {
    const context = await source.manager.find(Cover);
    await source.manager.save(await Morph.updateAsync(book, { back: 2 }, { orm, context }));
    assert.deepEqual(await source.query('select back_id from book where id = 1'), [{ back_id: 2 }]);
  });

  it("is awaited by a changeset's applyAsync", async () => {
    await source.manager.save(await Morph.changeset(book, { pages: [{ id: 1 }] }, { orm }).applyAsync());
    assert.deepEqual(await pages(), ['1 one 1', '3 other 2']);
  });

  it('is awaited by mergeAsync, which leaves the original alone', async () => {
    const copy = await Morph.mergeAsync(book, { pages: [{ id: 1, text: 'changed' }] }, { orm });
    assert.deepEqual(
      (await copy.pages).map((page) => page.text),
      ['changed'],
    );
    assert.deepEqual(
      (await book.pages).map((page) => page.text),
      ['one', 'two'],
    );
    await assertNothingToSave();
  });

  it("refuses another owner's child and a bad one", async () => {
    const body = { title: 'Lost', pages: [{ id: 1, text: 'x' }, { id: 3 }] };
    const { issues } = await Morph.tryUpdateAsync(book, body, { orm });
    assert.deepEqual(brief(issues).sort(), ['pages.0.text: too_small', 'pages.1.id: unknown_child']);
    await assertNothingToSave();
    assert.deepEqual(await pages(), PAGES);
  });

  it('is filled by a cast, and saved', async () => {
    await assert.rejects(Morph.castAsync(Book, { pages: [{}] }, { orm }), refusal('pages.0.text: required'));
    await source.manager.save(Morph.cast(Book, { title: 'New', pages: [{ text: 'first' }] }, { orm }));
    assert.deepEqual(await pages(), [...PAGES, '4 first 3']);
  });
});
