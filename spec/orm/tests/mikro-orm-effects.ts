// A setter of the user's may go through a Collection or a Ref, and write into the entities that it finds there.
import {
  Collection,
  Entity,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  Property,
  type Ref,
} from '@mikro-orm/core';
import type { EntityManager, MikroORM } from '@mikro-orm/libsql';
import { Check, Field, HasMany, HasOne, Morph, Schema } from 'class-morph';
import { mikroOrmAdapter } from 'class-morph/orm';
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, it } from 'node:test';
import { MaybeCheck } from '../support/checks';
import { brief } from '../support/issues';
import { openMikroOrm } from '../support/mikro-orm-connection';

@Entity()
class Shipment {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Field('integer', { max: 5 }) days!: number;
}

@Entity()
class Position {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property({ type: 'integer' }) @Field('integer', { max: 50 }) discount = 0;
  @Property({ type: 'integer' }) amount = 0;
  @ManyToOne(() => Invoice, { ref: true }) invoice!: Ref<Invoice>;

  @Field('integer') get price() {
    return this.amount;
  }
  set price(price) {
    if (this.invoice) this.invoice.unwrap().total += price - this.amount;
    this.amount = price;
  }

  @Check() isAffordable() {
    return !this.invoice || this.id !== undefined || this.amount <= this.invoice.unwrap().total;
  }
}

@Entity()
@Schema({ orm: mikroOrmAdapter() })
class Invoice {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Field('integer', { max: 100 }) total!: number;
  @Property() rate!: number;

  @OneToMany(() => Position, (position) => position.invoice, { orphanRemoval: true, orderBy: { id: 'asc' } })
  @HasMany(() => Position, { minItems: 1 })
  positions = new Collection<Position>(this);

  @OneToOne(() => Shipment, { ref: true }) @HasOne(() => Shipment) shipment!: Ref<Shipment>;

  @Field('integer') get discount() {
    return this.rate;
  }
  set discount(discount) {
    this.rate = discount;
    for (const position of this.positions) position.discount = discount;
  }

  @Field('integer') get days() {
    return this.shipment.getEntity().days;
  }
  set days(days) {
    this.shipment.getEntity().days = days;
  }

  /** Adds a position that is free but for this discount. */
  @Field('integer') get gift() {
    return 0;
  }
  set gift(discount) {
    this.positions.add(Object.assign(new Position(), { discount }));
  }

  @Field('integer') get size() {
    return this.positions.length;
  }
  set size(size) {
    this.positions.remove(this.positions.getItems().slice(size));
  }

  @MaybeCheck() isFair() {
    return this.positions.getItems().every(({ id, discount }) => !id || discount >= this.rate);
  }
}

describe("a setter that writes through MikroORM's wrappers", () => {
  const writes: string[] = [];
  let database: MikroORM;
  let em: EntityManager;
  let invoice: Invoice;

  const load = (from: EntityManager) =>
    from.findOneOrFail(Invoice, 1, { populate: ['positions', 'shipment'] });

  before(async () => {
    database = await openMikroOrm([Invoice, Position, Shipment], writes);
  });
  after(() => database.close());

  beforeEach(async () => {
    await database.schema.refreshDatabase();
    em = database.em.fork();
    await em.execute('insert into shipment (id, days) values (1, 2)');
    await em.execute('insert into invoice (id, total, rate, shipment_id) values (1, 30, 0, 1)');
    await em.execute(
      'insert into position (id, discount, amount, invoice_id) values (1, 0, 10, 1), (2, 0, 20, 1)',
    );
    invoice = await load(em);
    writes.length = 0;
  });

  const refused: [object, string[]][] = [
    [{ discount: 60 }, ['positions.0.discount: too_big', 'positions.1.discount: too_big']],
    [{ days: 6 }, ['shipment.days: too_big']],
    [{ gift: 60 }, ['positions.2.discount: too_big']],
    [{ size: 0 }, ['positions: too_small']],
    [{ positions: [{ id: 1, price: 90 }, { id: 2 }] }, ['total: too_big']],
    // The check needs the parent, which MikroORM gives a child when it is added.
    [{ positions: [{ id: 1 }, { price: 31 }] }, ['positions.1: invalid']],
  ];
  for (const [body, issues] of refused)
    it(`refuses ${JSON.stringify(body)}, and leaves nothing to save`, async () => {
      assert.deepEqual(brief(Morph.tryUpdate(invoice, body).issues), issues);
      await em.flush();
      assert.deepEqual(writes, []);
    });

  const saved: [object, string[]][] = [
    [{ discount: 10 }, ['update invoice', 'update position']],
    [{ days: 5 }, ['update shipment']],
    [{ gift: 10 }, ['insert position']],
    [{ size: 1 }, ['delete position']],
    [{ positions: [{ id: 1 }, { price: 30 }] }, ['delete position', 'insert position']],
    [{ positions: [{ id: 1, price: 80 }, { id: 2 }] }, ['update invoice', 'update position']],
  ];
  for (const [body, statements] of saved)
    it(`saves ${JSON.stringify(body)} once it is applied`, async () => {
      const changeset = Morph.changeset(invoice, body);
      assert.deepEqual(brief(changeset.issues), []);
      await em.flush();
      assert.deepEqual(writes, []);
      changeset.apply();
      await em.flush();
      assert.deepEqual(writes.toSorted(), statements);
      assert.deepEqual(Morph.validate(await load(em.fork())), []);
    });
});
