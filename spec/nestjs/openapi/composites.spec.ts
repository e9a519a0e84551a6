import { Body, Controller, Post } from '@nestjs/common';
import {
  anyOf,
  Enforce,
  Field,
  HasMany,
  HasOne,
  ListOf,
  mapOf,
  nullable,
  Rest,
  Schema,
  tupleOf,
} from 'class-morph';
import { documentIn, faultsOf } from './support';

@Enforce()
class Card {
  @Field('string') number!: string;
}

@Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat }, otherwise: () => Other } })
class Pet {
  @Field('string') kind!: string;
}
class Cat extends Pet {}
class Other extends Pet {}

function pageOf(item: any): any {
  @Schema({ name: `${item.name}Page` })
  class Page {
    @HasMany(() => item) items!: object[];
  }
  return Page;
}
const CardPage = pageOf(Card);

class Sample {
  @Field(anyOf('integer', () => Card)) payment?: number | Card;
  @Field(tupleOf('integer', 'string')) pair?: [number, string];
  @ListOf(nullable('integer')) readings!: (number | null)[];
  @Field(mapOf('boolean', { keys: 'integer' })) flags?: Map<number, boolean>;
  @HasOne(() => Pet) pet?: Pet;
  @HasOne(() => CardPage) cards?: object;
  @Rest('string') labels!: Record<string, string>;
}

@Controller()
class Samples {
  @Post() create(@Body() sample: Sample) {
    return sample.readings;
  }
}

describe.each(['3.0', '3.1'] as const)('OpenAPI %s', (version) => {
  it('shows unions, tuples, null elements, @Rest and a generic class in a valid document', async () => {
    const document = await documentIn(version, [Samples], version);
    const { schemas } = document.components;
    const named = (name: string) => schemas[`${name}Input`] ?? schemas[name];
    expect(faultsOf(document)).toEqual([]);
    expect(named('Sample')).toMatchObject({
      properties: {
        payment: { anyOf: [{ type: 'integer' }, { $ref: expect.stringContaining('Card') }] },
        pair: { type: 'array', minItems: 2, maxItems: 2 },
        readings: { items: version === '3.0' ? { nullable: true } : { type: ['integer', 'null'] } },
        flags: { additionalProperties: { type: 'boolean' } },
      },
      additionalProperties: { type: 'string' },
    });
    expect(named('CardPage').properties.items.type).toBe('array');
    // A discriminator would make clients refuse the tags that `otherwise` takes.
    expect(named('Pet')).not.toHaveProperty('discriminator');
  });
});
