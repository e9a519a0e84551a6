import * as first from 'class-morph';

function secondCopy(): typeof first {
  let copy;
  jest.isolateModules(() => (copy = jest.requireActual('class-morph')));
  return copy;
}

describe('two copies of the package', () => {
  const second = secondCopy();

  class Base {
    @second.Field(second.oneOf(['a', 'b'])) kind = 'a' as 'a' | 'b';
    @second.Field(second.listOf('integer'), {
      validate: (list) => list.length < 2 || second.invalid('is too long'),
    })
    sizes = [1];
    @second.Field('string', { writeOnly: true }) password = 'secret';
  }
  class Child extends Base {
    @first.Field('string') name = 'Ada';
  }

  it('are two', () => {
    expect(second.Morph).not.toBe(first.Morph);
  });

  it("see each other's declarations and types", () => {
    for (const { Morph } of [first, second]) {
      expect(Morph.dump(new Child())).toEqual({ kind: 'a', sizes: [1], name: 'Ada' });
      expect(Morph.tryCast(Child, { kind: 'c', sizes: [1, 2] }).issues?.map(({ path }) => path[0])).toEqual([
        'kind',
        'sizes',
      ]);
    }
  });

  it("know each other's errors", () => {
    class Special extends first.MorphError {}
    expect(new second.MorphError([])).toBeInstanceOf(first.MorphError);
    expect(new second.MorphSchemaError('')).toBeInstanceOf(first.MorphSchemaError);
    expect(new second.MorphSchemaError('')).not.toBeInstanceOf(first.MorphError);
    expect(new first.MorphError([])).not.toBeInstanceOf(Special);
    expect(new Special([])).toBeInstanceOf(Special);
  });

  it('say that there are two if their internals differ', () => {
    // A copy of another revision: the same code, entered under another number.
    const revisions = globalThis[Symbol.for('class-morph')];
    const [[revision, parts]] = revisions;
    revisions.delete(revision);
    const other = secondCopy();
    revisions.set(-1, revisions.get(revision)).set(revision, parts);
    class Foreign {
      @other.Field('string', { writeOnly: true }) password = 'secret';
    }
    class Holder {
      @first.Field('any') held = new Foreign();
    }
    try {
      expect(() => first.Morph.dump(new Holder())).toThrow('there are two copies in this process');
      expect(first.Morph.dump(new Child()).name).toBe('Ada');
    } finally {
      revisions.delete(-1);
    }
  });
});
