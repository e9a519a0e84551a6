import { Enforce, Field, HasMany, Morph, PartialType, Schema } from 'class-morph';
import { typeormAdapter } from 'class-morph/orm';
import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { Column, type DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { TypeormDriver } from '../drivers/typeorm';
import { Order } from '../models/typeorm';
import { EVERYTHING_STORED } from '../scenarios/shop-test';
import { MaybeCheck } from '../support/checks';
import { mistake } from '../support/issues';
import { VERSION } from '../support/shop';
import { openTypeorm } from '../support/typeorm-connection';
import { useShop } from '../support/use-shop';

const orm = typeormAdapter();

describe('a TypeORM order', () => {
  const driver = new TypeormDriver();
  const shop = useShop(driver);

  it('points a cascading relation at an admin, who stays one', async () => {
    await shop.patch({ customer: { id: 2 } });
    assert.deepEqual(driver.writes, ['update orders']);
    assert.deepEqual(await driver.sql('select role from customers where id = 2'), [{ role: 'admin' }]);
  });

  it('takes the adapter from Morph.with', async () => {
    const order = await driver.load('lines');
    const body = { version: VERSION, lines: [{ sku: 'N', quantity: 1 }] };
    assert.throws(() => Morph.with({ orm }).update(order, body), mistake(/not loaded/, /lines/));
    await shop.assertNothingToSave(order);
  });

  it('gives children to an entity that is not stored yet', async () => {
    const order = Object.assign(new Order(), { status: 'open', version: 1 });
    await driver.flush(Morph.update(order, { version: 1, lines: [{ sku: 'N', quantity: 1 }] }, { orm }));
    assert.deepEqual((await driver.read(order.id)).order.lines, ['new N 1']);
  });

  it('saves a merged copy in place of the original', async () => {
    await driver.flush(await Morph.mergeAsync(await driver.load(), shop.everything, shop.options));
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('is updated by a patch that was cast before, whose keys the update resolves', async () => {
    class UpdateOrder extends PartialType(Order) {}
    const patch = Morph.cast(UpdateOrder, shop.everything);
    assert.deepEqual(shop.asked, []);
    await driver.patch(await driver.load(), patch, shop.options);
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('is cast to a copy that shares no child', async () => {
    const order = await driver.load();
    const copy = await Morph.castAsync(Order, order, shop.options);
    assert.deepEqual(
      copy.lines.map((line) => line.sku),
      ['A', 'B', 'C'],
    );
    assert.notEqual(copy.lines[0], order.lines[0]);
    await shop.assertNothingToSave(order);
  });

  it('needs an Async verb for an async link', async () => {
    const order = await driver.load();
    assert.throws(() => Morph.update(order, shop.everything, shop.options), mistake(/async/i));
    await shop.assertNothingToSave(order);
  });
});

@Entity()
class Vote {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('integer') @Enforce() @Field('integer') stars!: number;
  @ManyToOne(() => Comment, (comment) => comment.votes, { orphanedRowAction: 'delete' }) comment!: object;
}

@Entity()
class Comment {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;
  @Column('text') @Enforce() @Field('string', { minLength: 2 }) text!: string;
  @ManyToOne(() => Post, (post) => post.comments, { orphanedRowAction: 'delete' }) post!: object;

  @OneToMany(() => Vote, (vote) => vote.comment, { cascade: true })
  @HasMany(() => Vote, { optional: true })
  votes!: Vote[];
}

@Entity()
@Schema({ orm })
class Post {
  @PrimaryGeneratedColumn() @Field('integer', { readOnly: true }) id!: number;

  @OneToMany(() => Comment, (comment) => comment.post, { cascade: true })
  @HasMany(() => Comment, { optional: true, onMissing: 'keep', removeWhen: '_delete' })
  comments!: Comment[];

  @MaybeCheck() short() {
    return (this.comments?.length ?? 0) < 5;
  }
}

describe('a TypeORM entity with the adapter in its @Schema', () => {
  const writes: string[] = [];
  let source: DataSource;

  const load = (comments: boolean) =>
    source.manager.findOneOrFail(Post, { where: { id: 1 }, relations: { comments } });
  const stored = () => source.query('select id, text from comment');

  beforeEach(async () => {
    source = await openTypeorm([Post, Comment, Vote], writes);
    await source.synchronize();
    await source.manager.save(
      Morph.cast(Post, { comments: [{ text: 'one', votes: [{ stars: 5 }] }, { text: 'two' }] }),
    );
    writes.length = 0;
  });
  afterEach(() => source.destroy());

  it('keeps the stored comments when they are not loaded', async () => {
    const post = await load(false);
    assert.throws(
      () => Morph.update(post, { comments: [{ text: 'new' }] }),
      mistake(/not loaded/, /comments/),
    );
    await source.manager.save(post);
    assert.deepEqual(writes, []);
    assert.equal((await stored()).length, 2);
  });

  it("keeps a child's rows when they are not loaded", async () => {
    const post = await load(true);
    assert.throws(
      () => Morph.update(post, { comments: [{ id: 1, votes: [] }] }),
      mistake(/not loaded/, /votes/),
    );
    await source.manager.save(post);
    assert.deepEqual(writes, []);
  });

  it("removes only the flagged child under onMissing: 'keep', and gives a new child children", async () => {
    const comments = [
      { id: 2, _delete: true },
      { text: 'new', votes: [{ stars: 1 }] },
    ];
    await source.manager.save(Morph.update(await load(true), { comments }));
    assert.deepEqual(await stored(), [
      { id: 1, text: 'one' },
      { id: 3, text: 'new' },
    ]);
    assert.deepEqual(await source.query('select stars, comment_id from vote'), [
      { stars: 5, comment_id: 1 },
      { stars: 1, comment_id: 3 },
    ]);
  });
});
