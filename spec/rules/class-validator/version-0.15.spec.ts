import { Field, Morph } from 'class-morph';
import * as library from 'class-validator';
import { brief } from '../../support/issues';
import { testBridge } from './suite';

testBridge(library);

test('the validateIf option holds back just its own rule', () => {
  class Note {
    @Field('boolean') short?: boolean;
    @Field('string')
    @library.MaxLength(2, { validateIf: (note) => note.short })
    @library.IsAlpha()
    text?: string;
  }
  expect(brief(Morph.tryCast(Note, { text: '123' }))).toEqual(['text: isAlpha']);
  expect(brief(Morph.tryCast(Note, { text: '123', short: true }))).toEqual([
    'text: maxLength',
    'text: isAlpha',
  ]);
});
