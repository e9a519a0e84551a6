import * as v from 'valibot';
import { STATUSES } from './data';

const positive = v.pipe(v.number(), v.safeInteger(), v.minValue(1));

export const cast = v.parser(
  v.object({
    id: positive,
    status: v.picklist(STATUSES),
    placedAt: v.pipe(v.string(), v.isoTimestamp(), v.toDate()),
    note: v.optional(v.string()),
    tags: v.array(v.string()),
    customer: v.object({
      name: v.pipe(v.string(), v.minLength(1)),
      address: v.object({ street: v.string(), city: v.string(), zip: v.string() }),
    }),
    lines: v.array(
      v.object({
        id: positive,
        sku: v.pipe(v.string(), v.minLength(3)),
        quantity: v.pipe(v.number(), v.safeInteger(), v.minValue(1), v.maxValue(1000)),
        price: v.pipe(v.number(), v.finite(), v.minValue(0)),
      }),
    ),
  }),
);
