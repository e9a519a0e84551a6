import { Field, HasMany, HasOne, Morph } from 'class-morph';
import { brief, issuesOf } from '../support/issues';

class Note {
  @Field('integer') id = 1;
}

class User {
  @HasOne(() => Note) pinned?: Note;
  @HasMany(() => Note) notes?: Note[];
}

it.each([
  ['pinned', [new Note()]],
  ['pinned', new Set([new Note()])],
  ['pinned', new Map([['a', new Note()]])],
  ['notes', [[new Note()]]],
])(
  'refuses to dump a collection in place of a child of %s, which would be written as {}',
  (property, held) => {
    const user = Object.assign(new User(), { [property]: held });
    expect(brief(issuesOf(() => Morph.dump(user)))).toEqual([`${property}: invalid_type`]);
  },
);
