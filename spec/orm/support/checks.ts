import { Check } from 'class-morph';

/** A check makes Morph build a copy of the entity, which an ORM may notice. So everything runs with and without. */
export const CHECKED = process.env.CHECKS !== 'off';

export function MaybeCheck(): MethodDecorator {
  return CHECKED ? (Check() as MethodDecorator) : () => undefined;
}

export function judgeLine({ sku, quantity }: { sku: string; quantity: number }) {
  return sku !== 'BULK' || quantity >= 10 || 'is sold in tens';
}

/** It reads the lines only for a paid order, so that an open one can be updated without loading them. */
export function judgeOrder(order: { status: string; lines?: Iterable<{ quantity: number }> }) {
  if (order.status !== 'paid') return true;
  const pieces = [...(order.lines ?? [])].reduce((sum, line) => sum + line.quantity, 0);
  return pieces >= 3 || `needs 3 pieces, and has ${pieces}`;
}
