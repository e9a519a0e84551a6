import { Enforce, Field, HasMany, HasOne, Morph, Rest } from 'class-morph';
import { typeormAdapter } from 'class-morph/orm';
import { mergePatch } from 'class-morph/patch';
import { brief } from '../support/issues';
import { aBoard, Card, holding, Note } from './models';

describe('mergePatch', () => {
  it('stores null in a nullable field, and clears the others', () => {
    const board = mergePatch(aBoard(), { motto: null, board_name: null, tags: null, pinned: null }).apply();
    expect([board.motto, board.name, board.tags, board.pinned]).toEqual([null, undefined, [], undefined]);
  });

  it('refuses null for an enforced or an immutable field', () => {
    class Account {
      @Enforce() @Field('string') name = 'a';
      @Field('string', { immutable: true }) kind = 'b';
    }
    expect(brief(mergePatch(new Account(), { name: null, kind: null }))).toEqual([
      'name: required',
      'kind: immutable',
    ]);
  });

  it('merges a record, and casts its members', () => {
    expect(mergePatch(aBoard(), { counts: { a: null, c: '3' } }).apply().counts).toEqual({ b: 2, c: 3 });
  });

  it('merges into children that it finds by key', () => {
    const board = aBoard();
    const [card] = board.columns[0].cards;
    mergePatch(board, {
      columns: [{ id: 1, cards: [{ id: 10, title: null, extra: { x: null, z: 3 } }] }],
    }).apply();
    expect(board.columns[0].cards[0]).toBe(card);
    expect(card).toEqual({ id: 10, secret: 'a', extra: { y: 2, z: 3 } });
    expect(brief(mergePatch(board, { columns: [{ id: 9 }] }))).toEqual(['columns.0.id: unknown_child']);
  });

  it('drops nulls in a new single child, but not in a new item of a list', () => {
    class Desk {
      @HasOne(() => Card) top?: Card;
      @HasMany(() => Card) rest: Card[] = [];
    }
    const card = { extra: { a: null } };
    const desk = mergePatch(new Desk(), { top: card, rest: [card] }).apply();
    expect([desk.top?.extra, desk.rest[0].extra]).toEqual([{}, { a: null }]);
  });

  it('clears a field of a flat child', () => {
    class Page {
      @HasOne(() => Note, { prefix: 'note_' }) note?: Note;
    }
    const page = Morph.cast(Page, { note_text: 'a', note_secret: 'b' });
    expect(mergePatch(page, { note_text: null }).apply().note).toEqual({ secret: 'b' });
  });

  it('changes neither the instance nor the body if anything is wrong', () => {
    const [board, body] = [aBoard(), { board_name: null, counts: { a: 'many' } }];
    expect(brief(mergePatch(board, body).tryApply())).toEqual(['counts.a: invalid_type']);
    expect([board, body]).toEqual([aBoard(), { board_name: null, counts: { a: 'many' } }]);
  });

  it('clears nothing that input may not set', () => {
    const body = { owner: null, audit: null, board_name: null };
    expect(mergePatch(aBoard(), body, { except: ['name'] }).apply()).toEqual(aBoard());
  });

  it('lets onMissing judge a null', () => {
    class Deck {
      @HasMany(() => Card, { onMissing: 'error', optional: true }) cards?: Card[];
    }
    expect(brief(mergePatch(Morph.cast(Deck, { cards: [{ id: 1 }] }), { cards: null }))).toEqual([
      'cards: missing_child',
    ]);
  });

  it('checks a lock, and raises it for a field that is cleared', () => {
    class Page {
      @Field('string') title?: string = 'a';
      @Field('integer', { lock: 'increment' }) version = 3;
    }
    expect(brief(mergePatch(new Page(), { title: null }))).toEqual(['version: required']);
    expect(brief(mergePatch(new Page(), { title: null, version: 2 }))).toEqual(['version: stale']);
    expect(mergePatch(new Page(), { title: null, version: 3 }).apply()).toEqual({ version: 4 });
  });

  it('does not merge into a value that does not read back', () => {
    class Vault {
      @Field('json', { serialize: (keys: any) => ({ ...keys, key: '***' }) }) keys: any = { key: 'k', n: 1 };
    }
    expect(brief(mergePatch(new Vault(), { keys: { n: 2 } }))).toEqual(['keys: not_patchable']);
    expect(mergePatch(new Vault(), { keys: { key: 'j', n: 2 } }).apply().keys).toEqual({ key: 'j', n: 2 });
  });

  it('merges and deletes the members of a @Rest', () => {
    class Open {
      @Field('string') name?: string;
      @Rest() others!: Record<string, any>;
    }
    const open = Morph.cast(Open, { name: 'n', a: 1, b: { c: 1, d: 2 }, e: 5 });
    expect(mergePatch(open, { a: null, b: { c: null }, f: 6 }).apply().others).toEqual({
      b: { d: 2 },
      e: 5,
      f: 6,
    });
  });

  it('touches no prototype', () => {
    const body =
      '{"__proto__":{"bad":1},"doc":{"__proto__":{"bad":1},"constructor":{"prototype":{"bad":1}}}}';
    const holder = mergePatch(holding({}), JSON.parse(body)).apply();
    expect([(holder as any).bad, holder.doc.bad, ({} as any).bad]).toEqual([undefined, undefined, undefined]);
  });

  it('refuses a body that is no object, or is too deep', () => {
    const doc = Array.from({ length: 50_000 }).reduce((inner) => ({ inner }), {});
    expect(brief(mergePatch(aBoard(), []))).toEqual([': invalid_type']);
    expect(brief(mergePatch(holding({}), { doc }))).toEqual(['doc: too_deep']);
  });
});

it('leaves an instance valid where its ORM needs null to clear a field', () => {
  class Row {
    @Field('string') nick?: string = 'a';
  }
  const options = { orm: typeormAdapter() };
  const row = mergePatch(new Row(), { nick: null }, options).apply();
  expect([row.nick, Morph.validate(row, options)]).toEqual([null, []]);
  expect(Morph.validate(row)).toMatchObject([{ code: 'not_nullable' }]);
});
