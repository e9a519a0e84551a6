// MikroORM's setters pass an assignment on to the other side of a relation, so a mere copy can end up being saved.
import {
  Collection,
  Embeddable,
  Embedded,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  Property,
  type Rel,
} from '@mikro-orm/core';
import type { EntityManager, MikroORM } from '@mikro-orm/libsql';
import { Check, Enforce, Field, HasMany, HasOne, Morph } from 'class-morph';
import { mikroOrmAdapter } from 'class-morph/orm';
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, it } from 'node:test';
import { MaybeCheck } from '../support/checks';
import { brief } from '../support/issues';
import { openMikroOrm } from '../support/mikro-orm-connection';

@Embeddable()
class Desk {
  @Property() @Field('integer') floor!: number;
  @Property() @Field('integer') seat!: number;
}

@Entity()
class Department {
  @PrimaryKey() id!: number;
  @OneToMany(() => Employee, (employee) => employee.department) employees = new Collection<Employee>(this);
}

@Entity()
class Employee {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Field('string') name!: string;
  @Embedded(() => Desk) @HasOne(() => Desk) desk!: Desk;
  @ManyToOne(() => Department) department!: Department;

  @Check() named() {
    return this.name !== 'Refused' && this.desk.floor < 9 && this.department.id === 1;
  }
}

@Entity()
class Item {
  @PrimaryKey() @Field('integer', { readOnly: true }) id!: number;
  @Property() @Enforce() @Field('integer') quantity!: number;
  @ManyToOne(() => Basket) basket!: Rel<Basket>;

  @MaybeCheck() positive() {
    return this.quantity > 0;
  }
}

@Entity()
class Basket {
  @PrimaryKey() id!: number;
  @OneToMany(() => Item, (item) => item.basket, { orphanRemoval: true }) items = new Collection<Item>(this);

  @HasMany(() => Item)
  get lines(): Item[] {
    return this.items.getItems();
  }

  set lines(lines: Item[]) {
    this.items.set(lines);
  }

  @Check() light() {
    return this.lines.reduce((sum, line) => sum + line.quantity, 0) < 20;
  }
}

const writes: string[] = [];
let database: MikroORM;
let em: EntityManager;

before(async () => {
  database = await openMikroOrm([Desk, Department, Employee, Item, Basket], writes);
  await database.schema.createSchema();
});
after(() => database.close());

async function seed() {
  await database.schema.clearDatabase();
  em = database.em.fork();
  await em.execute('insert into department (id) values (1)');
  await em.execute(
    `insert into employee (id, name, desk_floor, desk_seat, department_id) values (1, 'Ada', 1, 2, 1)`,
  );
  await em.execute('insert into basket (id) values (1)');
  await em.execute('insert into item (id, quantity, basket_id) values (1, 1, 1), (2, 1, 1)');
  writes.length = 0;
}

async function flushed() {
  await em.flush();
  return writes;
}

for (const [name, options] of Object.entries({ with: { orm: mikroOrmAdapter() }, without: {} })) {
  describe(`a checked entity in a loaded inverse collection, ${name} the adapter`, () => {
    let employee: Employee;
    const stored = () => em.execute('select name, desk_floor, desk_seat from employee');

    beforeEach(async () => {
      await seed();
      employee = await em.findOneOrFail(Employee, 1, { populate: ['department.employees'] });
    });

    it('is saved by one UPDATE', async () => {
      Morph.update(employee, { name: 'Grace', desk: { seat: 5 } }, options);
      assert.deepEqual(await flushed(), ['update employee']);
      assert.deepEqual(await stored(), [{ name: 'Grace', desk_floor: 1, desk_seat: 5 }]);
      assert.equal(employee.department.employees.length, 1);
    });

    for (const body of [{ name: 'Refused' }, { desk: { floor: 9 } }]) {
      it(`leaves nothing to save when its check refuses ${JSON.stringify(body)}`, async () => {
        assert.deepEqual(brief(Morph.tryUpdate(employee, body, options).issues), [': invalid']);
        assert.deepEqual(await flushed(), []);
        assert.equal(employee.department.employees.length, 1);
      });
    }

    it('leaves nothing to save after a merge', async () => {
      const copy = Morph.merge(employee, { name: 'Grace', desk: { seat: 5 } }, options);
      assert.deepEqual([copy.name, copy.desk.seat, copy.department.id], ['Grace', 5, 1]);
      assert.deepEqual([employee.name, employee.desk.seat], ['Ada', 2]);
      assert.deepEqual(await flushed(), []);
      assert.equal(employee.department.employees.length, 1);
    });
  });

  describe(`a checked list behind a getter and a setter, ${name} the adapter`, () => {
    let basket: Basket;

    beforeEach(async () => {
      await seed();
      basket = await em.findOneOrFail(Basket, 1, { populate: ['items'] });
    });

    it('changes one child and adds another', async () => {
      Morph.update(basket, { lines: [{ id: 1, quantity: 5 }, { id: 2 }, { quantity: 7 }] }, options);
      assert.deepEqual((await flushed()).toSorted(), ['insert item', 'update item']);
      const rows = await em.execute('select id, quantity from item order by id');
      assert.deepEqual(
        rows.map((row) => row.quantity),
        [5, 1, 7],
      );
      assert.equal(rows[0].id, 1);
    });

    it('leaves nothing to save when the check refuses the merged list', async () => {
      const lines = [{ id: 1, quantity: 15 }, { id: 2 }, { quantity: 7 }];
      assert.deepEqual(brief(Morph.tryUpdate(basket, { lines }, options).issues), [': invalid']);
      assert.deepEqual(await flushed(), []);
      assert.deepEqual(
        basket.lines.map((line) => [line.quantity, line.basket === basket]),
        [
          [1, true],
          [1, true],
        ],
      );
    });
  });
}
