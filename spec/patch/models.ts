import { Field, HasMany, HasOne, ListOf, Morph, recordOf } from 'class-morph';

export class Holder {
  @Field('json', { nullable: true }) doc?: any;
}

export class Note {
  @Field('string') text?: string;
  @Field('string', { writeOnly: true }) secret?: string;
}

export class Card {
  @Field('integer') id?: number;
  @Field('string', { minLength: 1 }) title?: string;
  @Field('string', { writeOnly: true }) secret?: string;
  @Field('json') extra?: any;
}

export class Column {
  @Field('integer') id?: number;
  @HasMany(() => Card) cards!: Card[];
}

export class Board {
  @Field('string', { from: 'board_name' }) name?: string;
  @Field('string', { nullable: true }) motto?: string | null;
  @Field('string', { writeOnly: true }) password?: string;
  @Field('string', { groups: ['admin'] }) audit?: string;
  @Field('string', { readOnly: true }) owner?: string;
  @Field(recordOf('integer')) counts?: Record<string, number>;
  @ListOf('string') tags!: string[];
  @HasOne(() => Note) pinned?: Note;
  @HasMany(() => Note) notes!: Note[];
  @HasMany(() => Column) columns!: Column[];
}

export function aBoard(): Board {
  const data = {
    board_name: 'Plan',
    motto: 'Go',
    password: 'hunter2',
    audit: 'seen',
    counts: { a: 1, b: 2 },
    tags: ['x', 'y'],
    pinned: { text: 'top', secret: 'p' },
    notes: [
      { text: 'same', secret: 'n0' },
      { text: 'same', secret: 'n1' },
    ],
    columns: [
      {
        id: 1,
        cards: [
          { id: 10, title: 'A', secret: 'a', extra: { x: 1, y: 2 } },
          { id: 11, title: 'B', secret: 'b' },
        ],
      },
      { id: 2, cards: [] },
    ],
  };
  return Object.assign(Morph.cast(Board, data, { groups: ['admin'] }), { owner: 'ann' });
}

export function holding(doc: unknown): Holder {
  return Morph.cast(Holder, { doc });
}
