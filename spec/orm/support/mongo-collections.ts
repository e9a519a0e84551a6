import { find, updateOne } from 'mingo';
import mongoose, { type Model, Types } from 'mongoose';

const { BSON } = mongoose.mongo;

/** A small number as an ObjectId, so that the same seed serves every store. */
export function oid(id: number) {
  return new Types.ObjectId(id.toString(16).padStart(24, '0'));
}

export function numberOf(id: Types.ObjectId) {
  return parseInt(id.toHexString(), 16);
}

/** What would arrive at the other end of a connection. */
function sent(value: object): any {
  return BSON.deserialize(BSON.serialize(value));
}

/**
 * Answers a model's calls to MongoDB from `documents`, with mingo for the query and update operators.
 * Mongoose itself runs whole, from `findOne` and `populate` to `save`. Each write is added to `writes`.
 */
export function keepInMemory(model: Model<any>, documents: any[], writes: object[]) {
  // mingo deletes an excluded subfield from the very document that it is given.
  const select = (filter: object, options?: { projection?: any }) =>
    find(documents.map(sent), sent(filter), options?.projection).all();

  Object.assign(model.collection, {
    findOne: async (filter: object, options?: object) => select(filter, options)[0] ?? null,
    find: (filter: object, options?: object) => ({ toArray: async () => select(filter, options) }),
    async insertOne(document: object) {
      writes.push({ insert: sent(document) });
      documents.push(sent(document));
      return { acknowledged: true };
    },
    async updateOne(filter: object, changes: object) {
      writes.push(sent(changes));
      return { acknowledged: true, ...updateOne(documents, sent(filter), sent(changes)) };
    },
  });
}

// With these on, a model waits for a connection.
mongoose.set({ autoCreate: false, autoIndex: false, bufferCommands: false });
