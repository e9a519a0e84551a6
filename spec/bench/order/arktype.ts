import { type } from 'arktype';
import { STATUSES } from './data';

const order = type({
  id: 'number.integer >= 1',
  status: type.enumerated(...STATUSES),
  placedAt: 'string.date.iso.parse',
  'note?': 'string',
  tags: 'string[]',
  customer: { name: 'string >= 1', address: { street: 'string', city: 'string', zip: 'string' } },
  lines: type({
    id: 'number.integer >= 1',
    sku: 'string >= 3',
    quantity: '1 <= number.integer <= 1000',
    price: 'number >= 0',
  }).array(),
});

/** ArkType keeps undeclared keys unless it is told otherwise; all the others drop them. */
export const stripping = order.onDeepUndeclaredKey('delete');
export const keeping = order;
