import { type Changeset, Morph } from 'class-morph';
import { typeormAdapter } from 'class-morph/orm';
import { type DataSource, In } from 'typeorm';
import { Address, Customer, Line, Order, Tag } from '../models/typeorm';
import { createShop, readShop } from '../support/sqlite';
import { openTypeorm } from '../support/typeorm-connection';
import type { Driver, Options, RelationName } from './driver';

export class TypeormDriver implements Driver {
  name = 'TypeORM';
  options = { orm: typeormAdapter() };
  lock = 'check' as const;
  keepsOrder = false;
  loadsLinks = true;
  keyName = 'id' as const;
  key = (id: number) => id;
  writes: string[] = [];
  source!: DataSource;

  finder = {
    customers: (keys: number[]) => this.source.manager.findBy(Customer, { id: In(keys), owner: 'we' }),
    tags: (keys: number[]) => this.source.manager.findBy(Tag, { id: In(keys), owner: 'we' }),
  };

  sql = (statement: string) => this.source.query(statement);

  async start() {
    this.source = await openTypeorm([Address, Customer, Line, Order, Tag], this.writes);
  }

  stop() {
    return this.source.destroy();
  }

  async reset() {
    await createShop(this.sql);
    this.writes.length = 0;
  }

  async load(...without: RelationName[]) {
    const relations = { lines: { tag: true }, address: true, customer: true, tags: true };
    for (const name of without) delete (relations as Partial<typeof relations>)[name];
    const order = await this.source.manager.findOneOrFail(Order, { where: { id: 1 }, relations });
    for (const list of [order.lines, order.tags]) list?.sort((a, b) => a.id - b.id);
    return order;
  }

  async patch(order: Order, body: object, options: Options) {
    await this.flush(await Morph.updateAsync(order, body, options));
  }

  async save(order: Order, changeset: Changeset<any>) {
    await changeset.applyAsync();
    await this.flush(order);
  }

  async create(body: object, options: Options) {
    const order = await Morph.castAsync(Order, body, options);
    await this.flush(order);
    return order.id;
  }

  async flush(order: Order) {
    await this.source.manager.save(order);
  }

  read(orderKey?: number) {
    return readShop(this.sql, orderKey);
  }
}
