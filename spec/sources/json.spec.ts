import { Morph } from 'class-morph';
import { brief, issuesOf } from '../support/issues';
import { Address } from '../support/shop';

const TEXT = '{"city":"Tromsø €","zip":"1"}';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('fromJson', () => {
  it.each([
    ['text', TEXT],
    ['text with a mark', `\ufeff${TEXT}`],
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['an ArrayBuffer', new TextEncoder().encode(TEXT).buffer as ArrayBuffer],
    ['UTF-16LE', utf16(TEXT)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE', utf16(TEXT).swap16()],
    ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ])('reads %s', (_, input) => {
    expect(Morph.fromJson(Address, input)).toEqual({ city: 'Tromsø €', zip: '1' });
  });

  it('does not guess a code page, and reads one that is named', () => {
    const bytes = Buffer.from(TEXT.replace('€', '\x80'), 'latin1');
    const [issue] = issuesOf(() => Morph.fromJson(Address, bytes));
    expect([issue.code, issue.message]).toEqual([
      'malformed',
      'is not valid utf-8. Name its encoding in the "encoding" option',
    ]);
    expect(Morph.fromJson(Address, bytes, { encoding: 'windows-1252' }).city).toBe('Tromsø €');
  });

  it.each(['', '{"city": SECRET}', '{"city":"SECRET"', '{"city":"SECRET",}'])(
    'calls %p malformed without quoting it',
    (text) => {
      const issues = issuesOf(() => Morph.fromJson(Address, text));
      expect(brief(issues)).toEqual([': malformed']);
      expect(JSON.stringify(issues)).not.toContain('SECRET');
    },
  );

  it('says where', () => {
    expect(issuesOf(() => Morph.fromJson(Address, '{\n  "city": NaN }'))[0]).toMatchObject({
      line: 2,
      column: 11,
    });
    expect(issuesOf(() => Morph.fromJson(Address, Buffer.from('{\n"\xe9', 'latin1')))[0]).toMatchObject({
      line: 2,
      column: 2,
    });
    expect(issuesOf(() => Morph.fromJson(Address, '{\r\n  "city": "x",\r\n}'))[0]).toMatchObject({
      line: 3,
      column: 1,
    });
  });

  it('takes a list and the options of a cast', () => {
    expect(Morph.fromJson([Address], `[${TEXT}]`, { only: ['zip'] })).toEqual([{ zip: '1' }]);
  });
});
