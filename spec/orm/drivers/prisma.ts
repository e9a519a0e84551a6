import { type Changeset, Morph } from 'class-morph';
import { toPrismaAsync } from 'class-morph/orm';
import assert from 'node:assert/strict';
import { Order } from '../models/prisma';
import { openPrisma } from '../support/prisma-connection';
import { createShop, readShop } from '../support/sqlite';
import type { Driver, Options, RelationName } from './driver';

export class PrismaDriver implements Driver {
  name = 'Prisma';
  options = { schema: Order };
  lock = 'increment' as const;
  keepsOrder = false;
  loadsLinks = true;
  keyName = 'id' as const;
  key = (id: number) => id;
  writes: string[] = [];
  db!: ReturnType<typeof openPrisma>;
  private asLoaded = new WeakMap<object, object>();

  finder = {
    customers: (keys: number[]) =>
      this.db.prisma.customer.findMany({ where: { id: { in: keys }, owner: 'we' } }),
    tags: (keys: number[]) => this.db.prisma.tag.findMany({ where: { id: { in: keys }, owner: 'we' } }),
  };

  async start() {
    this.db = openPrisma(this.writes);
  }

  stop() {
    return this.db.close();
  }

  async reset() {
    await createShop(this.db.sql);
    this.writes.length = 0;
  }

  async load(...without: RelationName[]) {
    const orderBy = { id: 'asc' } as const;
    const include = {
      lines: { include: { tag: true }, orderBy },
      address: true,
      customer: true,
      tags: { orderBy },
    };
    for (const name of without) delete (include as Partial<typeof include>)[name];
    const row = await this.db.prisma.order.findUniqueOrThrow({ where: { id: 1 }, include });
    this.asLoaded.set(row, structuredClone(row));
    return row;
  }

  async patch(row: { id: number; version: number }, body: object, options: Options) {
    await this.save(row, Morph.changeset(row, body, options));
  }

  async save(row: { id: number; version: number }, changeset: Changeset<any>) {
    await this.db.prisma.order.update({
      where: { id: row.id, version: row.version },
      data: await toPrismaAsync(changeset),
    });
  }

  async create(body: object, { jit, context }: Options) {
    const changeset = Morph.changeset(Order, body, { jit, context });
    return (await this.db.prisma.order.create({ data: await toPrismaAsync(changeset) })).id;
  }

  /** Prisma tracks no row and has nothing to flush, so the harm to look for is a change to the row itself. */
  async flush(row: object) {
    assert.deepEqual(row, this.asLoaded.get(row));
  }

  read(orderKey?: number) {
    return readShop(this.db.sql, orderKey);
  }
}
