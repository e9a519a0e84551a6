import { defineType, Field, invalid, ListOf, Morph, PartialType } from 'class-morph';
import * as v from 'valibot';
import { z } from 'zod';
import { castOne, dumpOne, holder } from '../support/fields';
import { brief, issuesOf, mistakeOf } from '../support/issues';

class Cents {
  constructor(readonly count: number) {}
}

const cents = defineType({
  name: 'cents',
  cast: (raw) =>
    typeof raw === 'number'
      ? new Cents(Math.round(raw * 100))
      : invalid('must be an amount', { unit: 'euro' }),
  dump: (value) => value.count / 100,
});

describe('defineType', () => {
  it('casts, dumps and fails with its own words', () => {
    expect(castOne(cents, 1.5)).toEqual(new Cents(150));
    expect(dumpOne(cents, new Cents(150))).toBe(1.5);
    expect(issuesOf(() => Morph.cast(holder(Field(cents)), { value: 'x' }))).toEqual([
      { path: ['value'], code: 'invalid', message: 'must be an amount', params: { unit: 'euro' } },
    ]);
  });

  it('keeps what a cast throws as the cause, and its text out of the issue', () => {
    const url = defineType({ name: 'url', cast: (raw) => new URL(String(raw)) });
    const [issue] = issuesOf(() => Morph.cast(holder(Field(url)), { value: 'secret' }));
    expect(issue.code).toBe('invalid');
    expect(issue.cause).toMatchObject({ code: 'ERR_INVALID_URL' });
    expect(JSON.stringify(issue)).not.toContain('secret');
    expect(dumpOne(url, new URL('https://example.com'))).toBe('https://example.com/');
  });

  it('takes a value that an instance already holds, although its cast would not', () => {
    const Holder = holder(Field(cents));
    const first = Morph.cast(Holder, { value: 2 });
    expect(Morph.cast(Holder, first).value).toBe(first.value);
    expect(Morph.validate(first)).toEqual([]);
    expect(brief(Morph.validate(Object.assign(first, { value: { count: 1 } })))).toEqual([
      'value: invalid_type',
    ]);
  });

  it('casts a value that another class holds as another type', () => {
    const plain = Morph.cast(holder(Field('number')), { value: 2 });
    expect(Morph.cast(holder(Field(cents)), plain).value).toEqual(new Cents(200));
  });

  it('compares by equals, else by dump', () => {
    const word = defineType({
      name: 'word',
      cast: String,
      equals: (left, right) => left.toLowerCase() === right.toLowerCase(),
    });
    expect(Morph.update(Morph.cast(holder(Field(word)), { value: 'Ab' }), { value: 'aB' }).value).toBe('Ab');
    expect(brief(Morph.tryCast(holder(ListOf(word, { uniqueItems: true })), { value: ['a', 'A'] }))).toEqual([
      'value: not_unique',
    ]);
    const priced = Morph.cast(holder(Field(cents)), { value: 2 });
    const { value } = priced;
    expect(Morph.update(priced, { value: 2 }).value).toBe(value);
  });

  it('gives each instance its own copy of a constant default', () => {
    const Holder = holder(Field(cents, { default: new Cents(5) }));
    const [first, second] = Morph.cast([Holder], [{}, {}]);
    expect(first.value).toEqual(new Cents(5));
    expect(first.value).not.toBe(second.value);
  });
});

describe('a Standard Schema as a type', () => {
  it("gives its output, and its issues under the field's path", () => {
    expect(
      castOne(
        z.string().transform((text) => text.length),
        'abc',
      ),
    ).toBe(3);
    const data = { value: { list: [1, 'x', 'y'] } };
    for (const type of [z.object({ list: z.array(z.number()) }), v.object({ list: v.array(v.number()) })]) {
      expect(brief(Morph.tryCast(holder(Field(type)), data))).toEqual([
        'value.list.1: invalid',
        'value.list.2: invalid',
      ]);
    }
  });

  it('may be async, in an async call', async () => {
    const Holder = holder(
      Field(
        z.string().transform(async (text) => text.length),
        { validate: (length) => length > 1 },
      ),
    );
    expect((await Morph.castAsync(Holder, { value: 'abc' })).value).toBe(3);
    expect(brief(await Morph.tryCastAsync(Holder, { value: 'a' }))).toEqual(['value: invalid']);
    expect((await Morph.updateAsync(new Holder(), { value: 'abcd' })).value).toBe(4);
    expect(mistakeOf(() => Morph.cast(Holder, { value: 'abc' }))).toContain('async');
  });

  it('converts a value for create that is not of its output kind', () => {
    expect(Morph.create(holder(Field(z.coerce.number())), { value: '5' }).value).toBe(5);
  });

  it('is not run again on what a PartialType has just made of it', () => {
    const Holder = holder(Field(z.string().transform((text) => text.length)));
    expect(Morph.update(new Holder(), Morph.cast(PartialType(Holder), { value: 'abc' })).value).toBe(3);
  });
});
