import { load } from '../catalogue';
import type { Job } from '../job';
import { lineData, parsed } from '../order/data';
import { classWith, type MorphLibrary, zodParsers } from '../shapes';

const isSku = (text: string): boolean => text.startsWith('SKU-');
const toUpperCase = (text: string): string => text.toUpperCase();

function declareBasket(morph: MorphLibrary): new () => object {
  const { Field, HasMany } = morph;
  const line = classWith(morph, {
    sku: Field('string', { validate: isSku }),
    quantity: Field('integer', { min: 1 }),
    price: Field('number', { min: 0 }),
  });
  return classWith(morph, {
    id: Field('integer', { min: 1 }),
    coupon: Field('string', { transform: toUpperCase }),
    lines: HasMany(() => line),
  });
}

function basketData(index: number): object {
  const lines = Array.from({ length: 10 }, (_, line) => {
    const { sku, quantity, price } = lineData(index * 10 + line + 1);
    return { sku, quantity, price };
  });
  return { id: index + 1, coupon: `spring-${index}`, lines };
}

const rules: Job = {
  name: 'rules',
  title: 'Cast ten children with a validate function each, and a field with a transform',
  inputs: () => parsed(500, basketData),
  contenders: {
    cast() {
      const morph = load('class-morph') as MorphLibrary;
      const [basket, { Morph }] = [declareBasket(morph), morph];
      return (data) => Morph.cast(basket, data);
    },
    castAsync() {
      const morph = load('class-morph') as MorphLibrary;
      const [basket, { Morph }] = [declareBasket(morph), morph];
      return (data) => Morph.castAsync(basket, data);
    },
    'Zod, compiled': () =>
      zodParsers((z) => {
        const line = z.object({
          sku: z.string().refine(isSku),
          quantity: z.int().min(1),
          price: z.number().min(0),
        });
        return [
          z.object({ id: z.int().min(1), coupon: z.string().transform(toUpperCase), lines: z.array(line) }),
        ];
      }, true)[0],
  },
  targets: [
    { contender: 'cast', peer: 'Zod, compiled', atMost: 1.25 },
    { contender: 'castAsync', peer: 'cast', atMost: 2 },
  ],
};

export const jobs: Job[] = [rules];
