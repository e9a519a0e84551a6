import { type Changeset, Morph } from 'class-morph';
import { mongooseAdapter } from 'class-morph/orm';
import type { Document, Types } from 'mongoose';
import { Customers, Order, Orders, Tags } from '../models/mongoose';
import { keepInMemory, numberOf, oid } from '../support/mongo-collections';
import { SEED, showAddress, showLine } from '../support/shop';
import type { Driver, Options, RelationName } from './driver';

const LINKS = { customer: 'customer', tags: 'tags', lines: 'lines.tag' };

function withObjectId<Row extends { id: number }>({ id, ...columns }: Row) {
  return { _id: oid(id), ...columns };
}

function seedOrders() {
  return SEED.orders.map(({ customer_id, address_id, ...order }) => ({
    ...withObjectId(order),
    __v: 0,
    customer: oid(customer_id),
    address: withObjectId(SEED.addresses.find(({ id }) => id === address_id)!),
    tags: SEED._OrderToTag.filter(({ A }) => A === order.id).map(({ B }) => oid(B)),
    lines: SEED.lines
      .filter((line) => line.order_id === order.id)
      .map(({ id, sku, quantity, tag_id }) => ({ _id: oid(id), sku, quantity, tag: tag_id && oid(tag_id) })),
  }));
}

export class MongooseDriver implements Driver {
  name: string;
  options = { orm: mongooseAdapter(), schema: Order };
  lock = 'increment' as const;
  keepsOrder = true;
  keyName = '_id' as const;
  key = (id: number) => oid(id).toHexString();
  writes: object[] = [];
  private stored: Record<'customers' | 'tags' | 'orders', any[]> = { customers: [], tags: [], orders: [] };

  constructor(readonly loadsLinks: boolean) {
    this.name = `Mongoose, ${loadsLinks ? 'populated' : 'not populated'}`;
  }

  finder = {
    customers: (keys: Types.ObjectId[]) => Customers.find({ _id: { $in: keys }, owner: 'we' }).exec(),
    tags: (keys: Types.ObjectId[]) => Tags.find({ _id: { $in: keys }, owner: 'we' }).exec(),
  };

  async start() {}

  async stop() {}

  async reset() {
    const customers = SEED.customers.map(withObjectId);
    this.stored = { customers, tags: SEED.tags.map(withObjectId), orders: seedOrders() };
    keepInMemory(Customers, this.stored.customers, this.writes);
    keepInMemory(Tags, this.stored.tags, this.writes);
    keepInMemory(Orders, this.stored.orders, this.writes);
    this.writes.length = 0;
  }

  load(...without: RelationName[]) {
    const links = Object.entries(LINKS).filter(([name]) => !without.includes(name as RelationName));
    return Orders.findById(oid(1))
      .select(without.map((name) => `-${name}`))
      .populate(this.loadsLinks ? links.map(([, path]) => path) : [])
      .orFail()
      .exec();
  }

  async patch(order: Document, body: object, options: Options) {
    await this.flush(await Morph.updateAsync(order, body, options));
  }

  async save(order: Document, changeset: Changeset<any>) {
    await changeset.applyAsync();
    await this.flush(order);
  }

  async create(body: object, { orm, jit, context }: Options) {
    const order = new Orders(await Morph.castAsync(Order, body, { orm, jit, context }));
    await this.flush(order);
    return order._id.toHexString();
  }

  async flush(order: Document) {
    await order.save();
  }

  async read(orderKey = this.key(1)) {
    const { customers, tags, orders } = this.stored;
    const order = orders.find(({ _id }) => _id.equals(orderKey));
    const { address } = order;
    const linked = (id?: Types.ObjectId | null) => (id ? numberOf(id) : null);
    return {
      order: {
        note: order.note ?? null,
        status: order.status,
        extra: order.extra ?? null,
        customer: linked(order.customer),
        tags: order.tags.map(numberOf),
        address: address ? showAddress(numberOf(address._id), address.city, address.street) : null,
        lines: order.lines.map((line: any) =>
          showLine(numberOf(line._id), line.sku, line.quantity, linked(line.tag)),
        ),
      },
      version: order.version,
      rest: JSON.stringify({ customers, tags, orders: orders.filter((other) => other !== order) }),
    };
  }
}
