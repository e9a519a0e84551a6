import { Field, Morph } from 'class-morph';
import * as library from 'class-validator-0.14';
import { testBridge } from './suite';
import type { Library } from './verdicts';

testBridge(library as unknown as Library, ['IsISO31661Numeric', 'IsISO6391']);

test('@IsOptional is known without its name, which early 0.14 releases do not record', () => {
  class Note {
    @Field('string') @library.IsOptional() text?: string | null;
  }
  const [entry] = library.getMetadataStorage().getTargetValidationMetadatas(Note, '', false, false);
  delete entry.name;
  expect(Morph.cast(Note, { text: null }).text).toBeNull();
});
