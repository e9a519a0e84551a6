import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import fileSystem from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { defineSchema, Field, MorphSchemaError } from 'class-morph';
import { readCsvFile, readJsonFile, readXmlFile, streamCsvFile, writeCsvFile } from 'class-morph/fs';
import { collect, PEOPLE, Person, placed, rejection } from '../csv/support';
import { brief } from '../support/issues';

const Unique = defineSchema({ name: Field('string', { validate: async (name) => name !== 'taken' }) });
const onPosix = process.platform === 'win32' ? it.skip : it;

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'class-morph-'))));
afterEach(() => {
  jest.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

function file(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

describe('reading CSV files', () => {
  it('reads a file of many chunks, by path or URL', async () => {
    const path = file('people.csv', `name;age\n${'Zoë 🎨;31\n'.repeat(20_000)}`);
    const people = await readCsvFile(Person, path);
    expect(people).toHaveLength(20_000);
    expect(new Set(people.map(({ name }) => name))).toEqual(new Set(['Zoë 🎨']));
    expect(await collect(streamCsvFile(Person, pathToFileURL(path)))).toHaveLength(20_000);
  });

  it('takes the format from the extension, unless the call states one', async () => {
    const path = file('people.TSV', 'Doe, J.\t31');
    expect(await readCsvFile(Person, path, { headers: false })).toEqual([{ name: 'Doe, J.', age: 31 }]);
    expect(await readCsvFile(Person, file('a.tsv', 'name:age\nA:1'), { delimiter: ':' })).toHaveLength(1);
  });

  it('gathers the issues of all rows, async rules too, where the stream stops at the first', async () => {
    const path = file('names.csv', 'name\ntaken\nfree\ntaken');
    expect(placed(await rejection(readCsvFile(Unique, path)))).toEqual([
      '2 0.name: invalid',
      '4 2.name: invalid',
    ]);
    expect(placed(await rejection(collect(streamCsvFile(Unique, path))))).toEqual(['2 0.name: invalid']);
  });

  it('closes the file when the loop is left', async () => {
    const open = jest.spyOn(fileSystem, 'open');
    for await (const person of streamCsvFile(Person, file('people.csv', 'name,age\nA,1\nB,2\n')))
      if (person.age === 1) break;
    expect((await open.mock.results[0].value).fd).toBe(-1);
  });

  it('rejects for a missing file and for a wrong call', async () => {
    await expect(readCsvFile(Person, join(folder, 'none.csv'))).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(readCsvFile(Person, 3 as any)).rejects.toThrow(MorphSchemaError);
    await expect(readCsvFile(Person, 'a.csv', { header: true } as any)).rejects.toThrow(
      /readCsvFile: .* Did you mean "headers"/,
    );
  });
});

describe('writeCsvFile', () => {
  it('writes sync and async iterables in the format of the extension', async () => {
    await writeCsvFile(Person, join(folder, 'a.psv'), PEOPLE);
    await writeCsvFile(Person, file('b.csv', 'old'), Readable.from(PEOPLE));
    expect(readFileSync(join(folder, 'a.psv'), 'utf8')).toBe('name|age|role\nZoë|31|admin\nBo|4|guest\n');
    expect(await readCsvFile(Person, join(folder, 'b.csv'))).toEqual(PEOPLE);
    expect(readdirSync(folder)).toEqual(['a.psv', 'b.csv']);
  });

  it('leaves the old file whole while it writes, and when it fails', async () => {
    const path = file('people.csv', 'old');
    function* rows() {
      for (let count = 0; count < 20_000; count++) yield PEOPLE[0];
      throw new Error(`lost, and the file is ${readFileSync(path, 'utf8')}`);
    }
    await expect(writeCsvFile(Person, path, rows())).rejects.toThrow('lost, and the file is old');
    expect(brief(await rejection(writeCsvFile(Person, path, [{ age: NaN }])))).toEqual([
      '0.age: invalid_type',
    ]);
    await expect(
      writeCsvFile(Person, path, PEOPLE, { signal: AbortSignal.abort(new Error('enough')) }),
    ).rejects.toThrow('enough');
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(folder)).toEqual(['people.csv']);
  });

  it('closes the rows if the file cannot be made', async () => {
    const rows = Readable.from(PEOPLE);
    await expect(writeCsvFile(Person, join(folder, 'none', 'a.csv'), rows)).rejects.toMatchObject({
      code: 'ENOENT',
    });
    expect(rows.destroyed).toBe(true);
  });

  onPosix('keeps the permissions of the file, and a link to it', async () => {
    const [path, link] = [file('private.csv', 'old'), join(folder, 'link.csv')];
    chmodSync(path, 0o600);
    symlinkSync(path, link);
    await writeCsvFile(Person, link, PEOPLE);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(await readCsvFile(Person, path)).toEqual(PEOPLE);
  });

  it('reads back under options that name another encoding', async () => {
    const [path, options] = [join(folder, 'a.csv'), { encoding: 'windows-1251' }];
    await writeCsvFile(Person, path, PEOPLE, options);
    expect(await readCsvFile(Person, path, options)).toEqual(PEOPLE);
  });
});

describe('readJsonFile', () => {
  it('reads an instance or a list, in UTF-16 too', async () => {
    expect(await readJsonFile(Person, file('one.json', JSON.stringify(PEOPLE[0])))).toBeInstanceOf(Person);
    const path = file('all.json', Buffer.from(`\ufeff${JSON.stringify(PEOPLE)}`, 'utf16le'));
    expect(await readJsonFile([Person], path, { only: ['name'] })).toEqual([{ name: 'Zoë' }, { name: 'Bo' }]);
  });

  it('reports bad JSON, and waits for async rules', async () => {
    expect(brief(await rejection(readJsonFile(Unique, file('a.json', '{'))))).toEqual([': malformed']);
    expect(brief(await rejection(readJsonFile(Unique, file('b.json', '{"name":"taken"}'))))).toEqual([
      'name: invalid',
    ]);
  });
});

describe('readXmlFile', () => {
  const XML = '<person age="31"><name>Zoë</name></person>';

  it('reads the declared encoding, and waits for async rules', async () => {
    const path = file('a.xml', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${XML}`, 'latin1'));
    expect(await readXmlFile(Person, path)).toEqual({ name: 'Zoë', age: 31 });
    expect(brief(await rejection(readXmlFile(Unique, file('b.xml', '<a name="taken"/>'))))).toEqual([
      'name: invalid',
    ]);
  });

  it('refuses a file of more than maxBytes', async () => {
    const [path, maxBytes] = [file('a.xml', XML), Buffer.byteLength(XML)];
    expect(await readXmlFile(Person, path, { maxBytes })).toBeInstanceOf(Person);
    expect(await readXmlFile(Person, path, { maxBytes: Infinity })).toBeInstanceOf(Person);
    expect(brief(await rejection(readXmlFile(Person, path, { maxBytes: maxBytes - 1 })))).toEqual([
      ': too_large',
    ]);
  });
});
