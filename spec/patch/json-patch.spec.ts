import { Field, HasMany, HasOne, ListOf, Morph, recordOf, Rest } from 'class-morph';
import { jsonPatch } from 'class-morph/patch';
import { brief } from '../support/issues';
import { aBoard, Card, holding, Note } from './models';

const add = (path: string, value: unknown) => ({ op: 'add', path, value });
const replace = (path: string, value: unknown) => ({ op: 'replace', path, value });
const check = (path: string, value: unknown) => ({ op: 'test', path, value });
const remove = (path: string) => ({ op: 'remove', path });
const move = (from: string, path: string) => ({ op: 'move', from, path });
const copy = (from: string, path: string) => ({ op: 'copy', from, path });

describe('an operation', () => {
  it('works on input names, and its value is cast', () => {
    const operations = [
      replace('/board_name', 'New'),
      add('/counts/c', '3'),
      remove('/motto'),
      remove('/tags'),
    ];
    const { name, counts, motto, tags } = jsonPatch(aBoard(), operations).apply();
    expect([name, counts, motto, tags]).toEqual(['New', { a: 1, b: 2, c: 3 }, undefined, []]);
  });

  it('that fails is an issue with its index, and nothing is applied', () => {
    const board = aBoard();
    const { issues } = jsonPatch(board, [replace('/motto', 'x'), remove('/tags/2')]).tryApply();
    expect(issues).toMatchObject([{ path: [1], code: 'unknown_path', params: { index: 1 } }]);
    expect(board).toEqual(aBoard());
  });

  it.each([
    null,
    { op: 'constructor', path: '' },
    { op: 'add', path: '/motto' },
    remove('motto'),
    remove('/~2'),
    remove(''),
    { op: 'copy', path: '/motto' },
    move('/pinned', '/pinned/text'),
  ])('such as %j is malformed', (operation) =>
    expect(brief(jsonPatch(aBoard(), [operation]))).toEqual(['0: malformed']),
  );

  it.each([
    '/tags/01',
    '/tags/length',
    '/tags/4294967295',
    '/__proto__',
    '/__proto__/bad',
    '/constructor/prototype/bad',
  ])('cannot add at %s', (path) =>
    expect(brief(jsonPatch(aBoard(), [add(path, 1)]))).toEqual(['0: unknown_path']),
  );

  it('leaves the patch as it was', () => {
    const operations = [add('/doc', { a: [] }), add('/doc/a/-', 1)];
    expect(jsonPatch(holding(1), operations).apply().doc).toEqual({ a: [1] });
    expect(operations[0].value).toEqual({ a: [] });
  });
});

describe('access', () => {
  it.each(['/password', '/audit', '/pinned/secret'])('hides %s as if it were unknown', (path) => {
    for (const make of [
      (at: string) => check(at, 'hunter2'),
      (at: string) => copy(at, '/motto'),
      (at: string) => move(at, '/motto'),
      remove,
    ]) {
      const { issues } = jsonPatch(aBoard(), [make(path)]);
      expect(brief(issues)).toEqual(['0: unknown_path']);
      expect(issues).toEqual(jsonPatch(aBoard(), [make('/nothing')]).issues);
    }
  });

  it('follows the groups of the call', () => {
    const operations = [replace('/audit', 'x')];
    expect(brief(jsonPatch(aBoard(), operations))).toEqual(['0: unknown_path']);
    expect(jsonPatch(aBoard(), operations, { groups: ['admin'] }).apply().audit).toBe('x');
  });

  it.each([add, replace])('lets a writeOnly field be set, whether or not it has a value', (make) => {
    for (const password of ['old', undefined])
      expect(
        jsonPatch(Object.assign(aBoard(), { password }), [make('/password', 'new')]).apply().password,
      ).toBe('new');
  });

  it('reports an edit that would have no effect', () => {
    const operations = [replace('/owner', 'bob'), add('/audit', 'x'), add('/pinned/nothing', 1)];
    expect(brief(jsonPatch(aBoard(), operations))).toEqual([
      'pinned.nothing: unknown_key',
      'owner: immutable',
      'audit: unknown_key',
    ]);
    expect(brief(jsonPatch(aBoard(), [remove('/owner')]))).toEqual(['owner: immutable']);
  });

  it('keeps what is hidden when the whole document is replaced', () => {
    const board = jsonPatch(aBoard(), [replace('', { motto: 'Stop' })]).apply();
    expect(board).toEqual({
      motto: 'Stop',
      password: 'hunter2',
      audit: 'seen',
      owner: 'ann',
      tags: [],
      notes: [],
      columns: [],
    });
  });
});

describe('a field whose dump does not read back', () => {
  class Wallet {
    @Field('string') name = 'a';
    @Field('datetime', { format: 'YYYY-MM-DD HH:mm' }) at = new Date(1_234_567);
    @Field('json', { serialize: (cards: any) => cards.map(() => '***') }) cards: any = ['123'];
    @Field(recordOf(() => Note)) notes = { a: Morph.cast(Note, { text: 't', secret: 's' }) };
    @ListOf('integer', { maxItems: 1 }) sizes = [1, 2];
  }

  it('is left alone unless it is edited', () => {
    expect(jsonPatch(new Wallet(), [replace('/name', 'b')]).changes).toEqual({ name: 'b' });
  });

  it('can be replaced, but not edited in part', () => {
    const operations = [add('/cards/-', '456'), replace('/notes/a/text', 'u')];
    expect(brief(jsonPatch(new Wallet(), operations))).toEqual([
      'cards: not_patchable',
      'notes: not_patchable',
    ]);
    expect(jsonPatch(new Wallet(), [replace('/cards', ['456'])]).apply().cards).toEqual(['456']);
  });

  it('is not one that merely breaks a rule', () => {
    expect(jsonPatch(new Wallet(), [remove('/sizes/0')]).apply().sizes).toEqual([2]);
  });
});

describe('children', () => {
  it('keep their identity without a key, even if they look the same', () => {
    const board = aBoard();
    const [first, second] = board.notes;
    jsonPatch(board, [move('/notes/0', '/notes/1')]).apply();
    jsonPatch(board, [replace('/notes/1/text', 'x'), copy('/notes/0', '/notes/-')]).apply();
    expect([board.notes.indexOf(second), board.notes.indexOf(first)]).toEqual([0, 1]);
    expect(board.notes).toEqual([
      { text: 'same', secret: 'n1' },
      { text: 'x', secret: 'n0' },
      { text: 'same' },
    ]);
  });

  it('keep it when they move to another parent, old or new', () => {
    const board = aBoard();
    const [a, b] = board.columns[0].cards;
    jsonPatch(board, [
      move('/columns/0/cards/0', '/columns/1/cards/-'),
      replace('/columns/1/cards/0/title', 'Moved'),
      add('/columns/-', { cards: [] }),
      move('/columns/0/cards/0', '/columns/2/cards/0'),
    ]).apply();
    expect(board.columns.map(({ cards }) => cards.map((card) => [a, b].indexOf(card)))).toEqual([
      [],
      [0],
      [1],
    ]);
    expect(a).toMatchObject({ title: 'Moved', secret: 'a' });
  });

  it('are not merged into once they have moved away', () => {
    const board = aBoard();
    const { pinned } = board;
    jsonPatch(board, [move('/pinned', '/notes/0'), add('/pinned', { text: 'new' })]).apply();
    expect(board.notes[0]).toBe(pinned);
    expect([pinned, board.pinned]).toEqual([{ text: 'top', secret: 'p' }, { text: 'new' }]);
  });

  it('are found by key when they are replaced', () => {
    const board = aBoard();
    const [card] = board.columns[0].cards;
    jsonPatch(board, [replace('/columns/0/cards/0', { id: 10, title: 'Z' })]).apply();
    expect(card).toEqual({ id: 10, title: 'Z', secret: 'a' });
  });

  it.each([
    [replace('/columns/0/cards/0/title', ''), 'columns.0.cards.0.title: too_small'],
    [replace('/columns/0/id', 9), 'columns.0.id: unknown_child'],
    [add('/columns/-', { id: 9 }), 'columns.2.id: unknown_child'],
    [copy('/columns/1', '/columns/-'), 'columns.2.id: duplicate_key'],
    [move('/columns/1', '/notes/0'), 'notes.0: not_patchable'],
  ])('refuse %j', (operation, issue) => {
    expect(brief(jsonPatch(aBoard(), [operation]))).toEqual([issue]);
  });

  it.each(['keep', 'error'] as const)('are protected by onMissing: %s', (onMissing) => {
    class Deck {
      @HasMany(() => Card, { onMissing, removeWhen: '_delete' }) cards!: Card[];
    }
    const deck = Morph.cast(Deck, { cards: [{ id: 1 }] });
    for (const path of ['/cards/0', '/cards'])
      expect(brief(jsonPatch(deck, [remove(path)]))).toEqual(['cards: missing_child']);
    const operations = [add('/cards/-', { title: 'x' }), add('/cards/0/_delete', true)];
    expect(jsonPatch(deck, operations).apply().cards).toEqual([{ title: 'x' }]);
  });

  it('may be chosen but not edited if they are linked', () => {
    const rows = Morph.cast([Card], [{ id: 1, title: 'a' }, { id: 2 }]);
    class Post {
      @HasMany(() => Card, { link: (ids: number[]) => rows.filter(({ id }) => ids.includes(id!)) }) linked = [
        rows[0],
      ];
      @HasMany(() => Card) own: Card[] = [];
    }
    expect(jsonPatch(new Post(), [add('/linked/-', 2)]).apply().linked).toEqual(rows);
    expect(brief(jsonPatch(new Post(), [replace('/linked/0/title', 'b')]))).toEqual([
      'linked.0.title: immutable',
    ]);
    expect(brief(jsonPatch(new Post(), [move('/linked/0', '/own/0')]))).toEqual(['own.0: not_patchable']);
  });

  it('may be flat', () => {
    class Page {
      @HasOne(() => Note, { prefix: 'note_' }) note?: Note;
    }
    const page = Morph.cast(Page, { note_text: 'a', note_secret: 'b' });
    expect(jsonPatch(page, [replace('/note_text', 'c')]).apply().note).toEqual({ text: 'c', secret: 'b' });
    expect(jsonPatch(page, [replace('/note_secret', 'd')]).apply().note).toEqual({ text: 'c', secret: 'd' });
    expect(jsonPatch(page, [remove('/note_text')]).apply().note).toEqual({ secret: 'd' });
    expect(jsonPatch(new Page(), [add('/note_text', 'e')]).apply().note).toEqual({ text: 'e' });
  });
});

describe('a lock', () => {
  class Page {
    @Field('string') title = 'a';
    @Field('integer', { lock: 'increment', readOnly: true }) version = 3;
  }
  class Book {
    @HasMany(() => Page) pages = [new Page(), new Page()];
  }

  it.each([
    [[], ['version: required']],
    [[copy('/version', '/version')], ['version: required']],
    [[check('/version', 2)], ['0: stale']],
    [[replace('/version', 2)], ['version: stale']],
    [[check('/version', 3)], []],
    [[replace('/version', 3)], []],
  ])('with %j gives %j', (first, issues) => {
    expect(brief(jsonPatch(new Page(), [...first, replace('/title', 'b')]))).toEqual(issues);
  });

  it('of a child is needed only if that changes', () => {
    const edit = replace('/pages/1/title', 'b');
    expect(brief(jsonPatch(new Book(), [edit]))).toEqual(['pages.1.version: required']);
    const { pages } = jsonPatch(new Book(), [check('/pages/1/version', 3), edit]).apply();
    expect(pages.map(({ version }) => version)).toEqual([3, 4]);
  });
});

describe('the members of a @Rest', () => {
  class Open {
    @Field('string', { readOnly: true, groups: ['admin'] }) role?: string;
    @Rest() others!: Record<string, any>;
  }

  it('are patched like those of a record', () => {
    const open = Morph.cast(Open, { a: 1, b: [1], c: 3 });
    expect(jsonPatch(open, [move('/a', '/z'), add('/b/-', 2)]).apply().others).toEqual({
      z: 1,
      b: [1, 2],
      c: 3,
    });
    expect(brief(jsonPatch(open, [add('/role', 'x')]))).toEqual(['role: unknown_key']);
  });
});

describe('the limits', () => {
  it('refuse what is no list, or too long a one', () => {
    expect(brief(jsonPatch(aBoard(), {}))).toEqual([': invalid_type']);
    expect(brief(jsonPatch(aBoard(), Array(1_001).fill(check('/motto', 'Go'))))).toEqual([': too_large']);
  });

  it('refuse a document that moves have made too deep', () => {
    const wrap = [add('/doc/b', {}), move('/doc/a', '/doc/b/a'), move('/doc/b', '/doc/a')];
    expect(brief(jsonPatch(holding({ a: 1 }), Array(300).fill(wrap).flat()))).toEqual([': too_deep']);
  });
});
