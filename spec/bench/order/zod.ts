import { z } from 'zod';
import { STATUSES } from './data';

export { z };

export const line = z.object({
  id: z.int().min(1),
  sku: z.string().min(3),
  quantity: z.int().min(1).max(1000),
  price: z.number().min(0),
});

export const order = z.object({
  id: z.int().min(1),
  status: z.enum(STATUSES),
  placedAt: z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
  note: z.string().optional(),
  tags: z.array(z.string()),
  customer: z.object({
    name: z.string().min(1),
    address: z.object({ street: z.string(), city: z.string(), zip: z.string() }),
  }),
  lines: z.array(line),
});

/** The least that Zod can do for a date: it takes any text, even one that gives an invalid `Date`. */
export function orderWithBareDate(): z.ZodType {
  return order.extend({ placedAt: z.string().transform((text) => new Date(text)) });
}
