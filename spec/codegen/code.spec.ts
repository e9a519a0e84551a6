import { defineSchema, Field, Morph, oneOf } from 'class-morph';
import { identifier, js } from '../../lib/codegen/code';
import { compile } from '../../lib/codegen/compile';

const AWKWARD = ['"); throw 1; ("', "'", '`${1}`', '\\', '\n', '\u2028', '*/', '$0', 'record', ''];

describe('the code builder', () => {
  it.each(AWKWARD)('quotes %p', (text) => {
    expect(compile<() => string>(js`function ${identifier('cast', text)}() { return ${text}; }`)()).toBe(
      text,
    );
  });

  it('passes objects and functions by reference', () => {
    const object = {};
    expect(compile<() => unknown[]>(js`() => [${object}, ${object}, ${undefined}, 1 - ${-1}]`)()).toEqual([
      object,
      object,
      undefined,
      2,
    ]);
    expect(compile<() => unknown>(js`() => ${object}`)()).toBe(object);
  });

  it.each(AWKWARD.filter(Boolean))('lets %p be a name anywhere in a declaration', (text) => {
    const Odd = defineSchema({ [text]: Field(oneOf([text, 'other']), { from: `${text}!` }) }, { name: text });
    const data = { [`${text}!`]: text };
    expect(Morph.cast(Odd, data)).toEqual({ [text]: text });
    expect(Morph.dump(Morph.cast(Odd, data), { schema: Odd })).toEqual(data);
  });
});
