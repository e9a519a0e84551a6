import { mistakeOf } from '../support/issues';
import { faultOf, textOf } from './reading';

const declared = (encoding: string, text: string) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<r>${text}</r>`;
const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();
const bytesAsWritten = (text: string) => Buffer.from(text, 'latin1');

describe('the encoding of a document', () => {
  it.each([
    ['UTF-8 by default', Buffer.from('<r>é€</r>')],
    ['UTF-8 with a mark', Buffer.from('\uFEFF<r>é€</r>')],
    ['UTF-16 LE with a mark', utf16le(`\uFEFF${declared('UTF-16', 'é€')}`)],
    ['UTF-16 BE with a mark', utf16be(`\uFEFF${declared('UTF-16', 'é€')}`)],
    ['UTF-16 LE without one', utf16le(declared('UTF-16', 'é€'))],
    ['UTF-16 BE without one', utf16be('<r>é€</r>')],
    ['declared Windows-1252', bytesAsWritten(declared('windows-1252', '\xE9\x80'))],
    ['declared ISO-8859-15', bytesAsWritten(declared('ISO-8859-15', '\xE9\xA4'))],
    ['a UTF-8 mark against the declaration', Buffer.from(`\uFEFF${declared('ISO-8859-1', 'é€')}`)],
    ['a UTF-16 mark against the declaration', utf16le(`\uFEFF${declared('UTF-8', 'é€')}`)],
    ['UTF-8 that still says UTF-16', Buffer.from(declared('utf-16', 'é€'))],
    ['a string, whatever it declares', declared('ISO-8859-1', 'é€')],
    ['an ArrayBuffer', new TextEncoder().encode('<r>é€</r>').buffer],
    ['a view into more bytes', Buffer.from('xx<r>é€</r>xx').subarray(2, -2)],
  ])('may be %s', (_, input) => {
    expect(textOf(input)).toBe('é€');
  });

  it('may have several bytes a character', () => {
    expect(textOf(bytesAsWritten(declared('Shift_JIS', '\x93\xFA\x96\x7B')))).toBe('日本');
  });

  it('is never guessed: bad bytes are an issue that names the place and the option', () => {
    const bytes = bytesAsWritten(declared('UTF-8', 'caf\xE9 '));
    expect(faultOf(bytes)).toMatchObject({
      code: 'malformed',
      message: expect.stringMatching(/not valid utf-8.*"encoding" option/),
      params: { option: 'encoding' },
      line: 2,
      column: 7,
    });
    expect(textOf(bytes, { encoding: 'windows-1252' })).toBe('café');
  });

  it('comes from a mark before the option', () => {
    expect(textOf(Buffer.from('\uFEFF<r>é</r>'), { encoding: 'windows-1252' })).toBe('é');
  });

  it('is bad data if the document names an unknown one, and a mistake if the call does', () => {
    const bytes = Buffer.from(declared('klingon', 'a'));
    expect(faultOf(bytes)).toMatchObject({
      code: 'malformed',
      params: { option: 'encoding' },
      line: 1,
      column: 21,
    });
    expect(textOf(bytes, { encoding: 'utf-8' })).toBe('a');
    expect(mistakeOf(() => textOf(bytes, { encoding: 'klingon' }))).toMatch(/unknown encoding/);
  });
});
