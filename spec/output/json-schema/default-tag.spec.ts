import Ajv from 'ajv/dist/2020';
import { Field, Morph, Schema } from 'class-morph';

it('JSON Schema takes a record without a tag as the default variant, as a cast does', () => {
  @Schema({ discriminator: { field: 'kind', variants: { cat: () => Cat, dog: () => Dog } } })
  class Pet {
    @Field('string', { default: 'cat' }) kind!: string;
  }
  class Cat extends Pet {
    @Field('integer', { max: 9 }) lives?: number;
  }
  class Dog extends Pet {}
  const fits = new Ajv({ strict: false }).compile(Morph.jsonSchema(Pet));
  const bodies = [{}, { lives: 9 }, { lives: 10 }, { kind: 'dog', lives: 10 }, { kind: 'eel' }];
  expect(bodies.map((body) => fits(body))).toEqual([true, true, false, true, false]);
  expect(bodies.map((body) => Morph.tryCast(Pet, body).ok)).toEqual([true, true, false, true, false]);
});
