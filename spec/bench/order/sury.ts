import * as S from 'sury';
import { STATUSES } from './data';

export const cast = S.parseOrThrow(
  S.schema({
    id: S.gte(S.integer, 1),
    status: S.union(STATUSES),
    placedAt: S.to(S.isoDateTime, S.date),
    note: S.optional(S.string),
    tags: S.array(S.string),
    customer: {
      name: S.minLength(S.string, 1),
      address: { street: S.string, city: S.string, zip: S.string },
    },
    lines: S.array(
      S.schema({
        id: S.gte(S.integer, 1),
        sku: S.minLength(S.string, 3),
        quantity: S.lte(S.gte(S.integer, 1), 1000),
        price: S.gte(S.number, 0),
      }),
    ),
  }),
);
