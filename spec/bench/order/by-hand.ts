// The cast that a careful programmer would write for this one shape: the same checks, stopping at the first fault.
import type { OrderData } from './data';

const ISO = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;

class Address {
  constructor(
    readonly street: string,
    readonly city: string,
    readonly zip: string,
  ) {}
}

class Customer {
  constructor(
    readonly name: string,
    readonly address: Address,
  ) {}
}

class Line {
  constructor(
    readonly id: number,
    readonly sku: string,
    readonly quantity: number,
    readonly price: number,
  ) {}
}

class Order {
  constructor(
    readonly id: number,
    readonly status: string,
    readonly placedAt: Date,
    readonly note: string | undefined,
    readonly tags: string[],
    readonly customer: Customer,
    readonly lines: Line[],
  ) {}
}

function refuse(field: string): never {
  throw new Error(`${field} is invalid`);
}

function castCustomer(data: OrderData['customer']): Customer {
  if (typeof data !== 'object' || data === null) refuse('customer');
  const { name, address } = data;
  if (typeof name !== 'string' || name.length < 1) refuse('name');
  if (typeof address !== 'object' || address === null) refuse('address');
  const { street, city, zip } = address;
  if (typeof street !== 'string' || typeof city !== 'string' || typeof zip !== 'string') refuse('address');
  return new Customer(name, new Address(street, city, zip));
}

function castLine(data: OrderData['lines'][number]): Line {
  if (typeof data !== 'object' || data === null) refuse('line');
  const { id, sku, quantity, price } = data;
  if (!Number.isSafeInteger(id) || id < 1) refuse('id');
  if (typeof sku !== 'string' || sku.length < 3) refuse('sku');
  if (!Number.isSafeInteger(quantity) || quantity < 1 || quantity > 1000) refuse('quantity');
  if (!Number.isFinite(price) || price < 0) refuse('price');
  return new Line(id, sku, quantity, price);
}

function castTag(tag: string): string {
  return typeof tag === 'string' ? tag : refuse('tag');
}

export function cast(data: OrderData): Order {
  if (typeof data !== 'object' || data === null) refuse('order');
  const { id, status, placedAt, note, tags, customer, lines } = data;
  if (!Number.isSafeInteger(id) || id < 1) refuse('id');
  if (status !== 'open' && status !== 'paid' && status !== 'shipped') refuse('status');
  if (typeof placedAt !== 'string' || !ISO.test(placedAt)) refuse('placedAt');
  const date = new Date(placedAt);
  if (Number.isNaN(date.getTime())) refuse('placedAt');
  if (note !== undefined && typeof note !== 'string') refuse('note');
  if (!Array.isArray(tags) || !Array.isArray(lines)) refuse('list');
  return new Order(id, status, date, note, tags.map(castTag), castCustomer(customer), lines.map(castLine));
}
