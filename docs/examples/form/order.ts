import { Enforce, Field, HasMany, HasOne, Morph } from 'class-morph';

export class Address {
  @Enforce() @Field('string', { trim: true, minLength: 1 }) city!: string;
  @Enforce() @Field('string', { pattern: /^\d{5}$/, message: 'must be five digits' }) postcode!: string;
}

export class Line {
  @Field('integer') id?: number;
  @Enforce() @Field('string', { trim: true, minLength: 1 }) product!: string;
  @Enforce() @Field('integer', { min: 1 }) quantity!: number;
  // A browser sends nothing for a box that is not ticked.
  @Field('boolean', { checkbox: true }) gift!: boolean;
}

export class Order {
  @Field('boolean', { checkbox: true }) express!: boolean;
  @Enforce() @HasOne(() => Address) address!: Address;
  @HasMany(() => Line, { removeWhen: '_delete' }) lines!: Line[];
  @Field('file', { maxBytes: 100_000, mimeTypes: ['image/*', 'application/pdf'], writeOnly: true })
  receipt?: File;
}

export function sampleOrder(): Order {
  return Morph.create(Order, {
    express: true,
    address: { city: 'Lyon', postcode: '69001' },
    lines: [
      { id: 1, product: 'Tea', quantity: 2, gift: true },
      { id: 2, product: 'Coffee', quantity: 1, gift: false },
    ],
  });
}
