import { Aggregate, anyOf, Field, HasMany, mapOf, Morph, Rest, Schema, tupleOf } from 'class-morph';
import { jsonPatch, mergePatch, toJsonPatch } from 'class-morph/patch';
import { brief } from '../support/issues';
import { Note } from './models';

const replace = (path: string, value: unknown) => ({ op: 'replace', path, value });

describe('a patch', () => {
  it('gives an aggregate the parts that it does not name', () => {
    class Parts {
      @Field('string') first?: string;
      @Field('string') last?: string;
    }
    class Person {
      @Aggregate(() => Parts, ({ first, last }) => `${first} ${last}`, {
        split: (name: any) => ({ first: name.split(' ')[0], last: name.split(' ')[1] }),
      })
      name = 'Ann Lee';
    }
    expect(mergePatch(new Person(), { last: 'Ray' }).apply().name).toBe('Ann Ray');
    expect(jsonPatch(new Person(), [replace('/first', 'Bo')]).apply().name).toBe('Bo Lee');
  });

  it('reads a name of several keys', () => {
    class Place {
      @Field('string', { from: ['at', 'city'] }) city?: string = 'Oslo';
      @Field('string', { from: ['at', 'zip'] }) zip?: string = '01';
    }
    expect(mergePatch(new Place(), { at: { zip: null } }).apply()).toEqual({ city: 'Oslo' });
    expect(mergePatch(new Place(), { at: null }).apply()).toEqual({});
    expect(jsonPatch(new Place(), [{ op: 'remove', path: '/at/zip' }]).apply()).toEqual({ city: 'Oslo' });
    expect(brief(jsonPatch(new Place(), [{ op: 'add', path: '/at/x', value: 1 }]))).toEqual([
      'at.x: unknown_key',
    ]);
  });

  it('edits maps, tuples and unions', () => {
    class Mixed {
      @Field(mapOf('string', { keys: 'integer' })) names = new Map([
        [1, 'a'],
        [2, 'b'],
      ]);
      @Field(tupleOf('string', 'integer')) pair: [string, number] = ['a', 1];
      @Field(anyOf('integer', () => Note)) either: number | Note = Morph.cast(Note, {
        text: 'a',
        secret: 'b',
      });
    }
    const changeset = mergePatch(new Mixed(), { names: { 1: null }, either: { text: 'c' } });
    expect(toJsonPatch(changeset)).toHaveLength(2);
    expect(changeset.changes).toEqual({ names: new Map([[2, 'b']]), either: { text: 'c', secret: 'b' } });
    expect(jsonPatch(new Mixed(), [replace('/pair/1', '2')]).changes).toEqual({ pair: ['a', 2] });
    expect(brief(jsonPatch(new Mixed(), [replace('/either/text', 'c')]))).toEqual(['either: not_patchable']);
  });

  it('loses nothing hidden in a member of a @Rest', () => {
    class Folder {
      @Rest(() => Note) notes!: Record<string, Note>;
    }
    const folder = Morph.cast(Folder, { a: { text: 'a', secret: 's' }, b: { text: 'b' } });
    expect(brief(jsonPatch(folder, [replace('/a/text', 'c')]))).toEqual(['a: not_patchable']);
    expect(mergePatch(folder, { a: { text: 'c' }, b: null }).apply().notes).toEqual({
      a: { text: 'c', secret: 's' },
    });
  });

  it('needs the version of a child that becomes another variant', () => {
    @Schema({ discriminator: { field: 'kind', variants: { dot: () => Dot, line: () => Line } } })
    class Shape {
      @Field('string') kind!: string;
      @Field('integer') id?: number;
      @Field('integer', { lock: 'increment' }) version?: number;
    }
    class Dot extends Shape {}
    class Line extends Shape {}
    class Drawing {
      @HasMany(() => Shape) shapes!: Shape[];
    }
    const drawing = Morph.cast(Drawing, { shapes: [{ kind: 'dot', id: 1, version: 1 }] });
    const change = replace('/shapes/0/kind', 'line');
    expect(brief(jsonPatch(drawing, [change]))).toEqual(['shapes.0.version: required']);
    const [shape] = jsonPatch(drawing, [{ op: 'test', path: '/shapes/0/version', value: 1 }, change]).apply()
      .shapes;
    expect([shape.constructor, shape.version]).toEqual([Line, 2]);
  });

  it('waits for async rules', async () => {
    class User {
      @Field('json', { validate: async (value: any) => value.n < 3 }) limits: any = { n: 1, m: 1 };
    }
    expect(brief(await jsonPatch(new User(), [replace('/limits/n', 3)]).tryApplyAsync())).toEqual([
      'limits: invalid',
    ]);
    expect((await mergePatch(new User(), { limits: { n: 2 } }).applyAsync()).limits).toEqual({ n: 2, m: 1 });
  });
});
