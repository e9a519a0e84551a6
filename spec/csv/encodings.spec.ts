import { parseCsv, streamCsv } from 'class-morph/csv';
import { issuesOf } from '../support/issues';
import { collect, Person } from './support';

const TEXT = 'name,age\nZoë 上 🎨,31\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const raw = (text: string) => Buffer.from(text, 'latin1');
const names = (bytes: Uint8Array | ArrayBuffer, encoding?: string) =>
  parseCsv(Person, bytes, { encoding }).map(({ name }) => name);

describe('encodings', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 in an ArrayBuffer', new Uint8Array(Buffer.from(TEXT)).buffer],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16LE', utf16(TEXT)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE', utf16(TEXT).swap16()],
    ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ])('detects %s', (_, bytes) => {
    expect(names(bytes)).toEqual(['Zoë 上 🎨']);
  });

  it('falls back to Windows-1252', () => {
    const bytes = raw('name,age\nZo\xeb \x805,1\n\x84Gr\xfc\xdf\x93,2\n\xab\xa0\xe9t\xe9\xa0\xbb,3');
    expect(names(bytes)).toEqual(['Zoë €5', '„Grüß“', '«\u00a0été\u00a0»']);
  });

  it.each([
    ['NESTL\xc9\xae', 'NESTLÉ®'],
    ['JOS\xc9\x92S', 'JOSÉ’S'],
    ['Fu\xdf\x85', 'Fuß…'],
    ['\xe4\xf6\xfc\xdf', 'äöüß'],
  ])('reads %j as Windows-1252', async (written, name) => {
    const bytes = raw(`name,age\n${written},1`);
    expect(names(bytes)).toEqual([name]);
    const single = [...bytes].map((byte) => Uint8Array.of(byte));
    expect(await collect(streamCsv(Person, single))).toEqual([{ name, age: 1 }]);
  });

  it.each(['Məmmədov', 'BUCUREȘTI', 'TNFα', 'ABC®', 'ABCגד'])('still reads %s as UTF-8', (name) => {
    expect(names(Buffer.from(`name,age\n${name},1`))).toEqual([name]);
  });

  it('does not call bytes invalid that only look foreign', () => {
    expect(() => names(raw('name,age\n\xe0\xe9\xee\xf5,1'))).toThrow(/does not look like windows-1252/);
  });

  it.each(['价格表格数据', '一览表上', '价格'.repeat(30)])('detects UTF-16 under the title %s', (title) => {
    const text = `${title}\r\nname\tage\r\n日本\t1\r\n`;
    expect([names(utf16(text)), names(utf16(text).swap16())]).toEqual([['日本'], ['日本']]);
  });

  it('does not take a NUL in a cell for UTF-16', () => {
    expect(names(raw('name,age\na\0,1'))).toEqual(['a\0']);
  });

  it('uses a stated encoding, unless a mark says otherwise', () => {
    expect(names(raw('name,age\n\xc8\xe2\xe0\xed,1'), 'windows-1251')).toEqual(['Иван']);
    expect(names(raw('name,age\n\xc3\xa9,1'), 'windows-1252')).toEqual(['Ã©']);
    expect(names(utf16(TEXT).swap16(), 'utf-16')).toEqual(['Zoë 上 🎨']);
    expect(names(Buffer.from(`\ufeff${TEXT}`), 'windows-1251')).toEqual(['Zoë 上 🎨']);
  });

  it.each([
    ['Windows-1252 after UTF-8', 'name,age\nZo\xc3\xab,1\nZo\xeb,2\n'],
    ['UTF-8 after Windows-1252', 'name,age\nZo\xeb,1\nZo\xc3\xab,2\n'],
    ['a character that is cut off', 'name,age\rZo\xc3\xab,1\r\xe2\x82'],
    ['Cyrillic in a code page', 'name,age\nBo,1\n\xc8\xe2\xe0\xed,2\n'],
    ['Japanese in a code page', 'name,age\nBo,1\n\x8eR\x93c\x81@,2\n'],
  ])('names the line and the option for %s', (_, text) => {
    const issues = issuesOf(() => names(raw(text)));
    expect(issues).toMatchObject([{ code: 'malformed', line: 3, params: { option: 'encoding' } }]);
    expect(issues[0].message).toContain('"encoding"');
  });
});
