import type { EntityManager, MikroORM, Options as Settings } from '@mikro-orm/libsql';
import { type Changeset, Morph } from 'class-morph';
import { mikroOrmAdapter } from 'class-morph/orm';
import { Address, Customer, Line, Order, Tag } from '../models/mikro-orm';
import { openMikroOrm } from '../support/mikro-orm-connection';
import { createShop, readShop } from '../support/sqlite';
import type { Driver, Options, RelationName } from './driver';

// The inverse sides are loaded too, since that is where a stray copy of an entity would be noticed and saved.
const POPULATE = {
  lines: ['lines.tag.lines'],
  address: ['address'],
  customer: ['customer.orders'],
  tags: ['tags.orders', 'tags.lines'],
} as const;

export class MikroOrmDriver implements Driver {
  name = 'MikroORM';
  options = { orm: mikroOrmAdapter() };
  lock = 'check' as const;
  keepsOrder = false;
  loadsLinks = true;
  keyName = 'id' as const;
  key = (id: number) => id;
  writes: string[] = [];
  orm!: MikroORM;
  em!: EntityManager;

  constructor(private readonly settings: Settings = {}) {}

  finder = {
    customers: (keys: number[]) =>
      this.em.find(Customer, { id: keys, owner: 'we' }, { populate: ['orders'] }),
    tags: (keys: number[]) => this.em.find(Tag, { id: keys, owner: 'we' }, { populate: ['orders', 'lines'] }),
  };

  sql = (statement: string) => this.orm.em.getConnection().execute(statement);

  async start() {
    this.orm = await openMikroOrm([Address, Customer, Line, Order, Tag], this.writes, this.settings);
  }

  stop() {
    return this.orm.close();
  }

  async reset() {
    await createShop(this.sql);
    this.em = this.orm.em.fork();
    this.writes.length = 0;
  }

  load(...without: RelationName[]): Promise<Order> {
    const names = (Object.keys(POPULATE) as RelationName[]).filter((name) => !without.includes(name));
    return this.em.findOneOrFail(Order, 1, { populate: names.flatMap((name) => POPULATE[name]) });
  }

  async patch(order: Order, body: object, options: Options) {
    await Morph.updateAsync(order, body, options);
    await this.flush();
  }

  async save(_: Order, changeset: Changeset<any>) {
    await changeset.applyAsync();
    await this.flush();
  }

  async create(body: object, options: Options) {
    const order = await Morph.castAsync(Order, body, options);
    await this.em.persist(order).flush();
    return order.id;
  }

  flush() {
    return this.em.flush();
  }

  read(orderKey?: number) {
    return readShop(this.sql, orderKey);
  }
}
