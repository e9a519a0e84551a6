import { Field, Morph } from 'class-morph';

jest.mock('class-validator', () => {
  throw new Error('class-validator was loaded.');
});

test('class-morph neither loads class-validator nor makes its store', () => {
  class Tag {
    @Field('string') name?: string;
  }
  expect(Morph.cast(Tag, { name: 'a' }).name).toBe('a');
  expect(globalThis).not.toHaveProperty('classValidatorMetadataStorage');
});
