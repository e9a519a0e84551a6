import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineSchema, HasMany } from 'class-morph';
import {
  readXmlFile,
  streamJsonLinesFile,
  streamXmlFile,
  writeCsvFile,
  writeJsonLinesFile,
  writeXmlFile,
} from 'class-morph/fs';
import { collect, PEOPLE, Person } from '../csv/support';

const CSV = 'name,age,role\nZoë,31,admin\nBo,4,guest\n';
const NOBODY = 65534;
const isRoot = process.geteuid?.() === 0;
const onPosix = process.platform === 'win32' ? it.skip : it;

let folder: string;
const at = (name: string) => join(folder, name);
const textAt = (name: string) => fs.readFileSync(at(name), 'utf8');
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), 'class-morph-'))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

/** Permissions do not bind root, so there the test gives its rights up for a moment. */
async function asUser(act: () => Promise<void>) {
  if (!isRoot) return act();
  for (const name of ['', ...fs.readdirSync(folder)]) fs.chownSync(at(name), NOBODY, 0);
  process.seteuid!(NOBODY);
  try {
    return await act();
  } finally {
    process.seteuid!(0);
  }
}

it('writes and streams JSON Lines', async () => {
  const options = { encoding: 'windows-1251' };
  await writeJsonLinesFile(Person, at('a.jsonl'), PEOPLE, options);
  expect(await collect(streamJsonLinesFile(Person, at('a.jsonl'), options))).toEqual(PEOPLE);
});

it('writes, reads and streams XML', async () => {
  const Staff = defineSchema({ person: HasMany(() => Person) });
  const person = Array.from({ length: 2000 }, () => PEOPLE).flat();
  await writeXmlFile(Staff, at('a.xml'), { person }, { root: 'staff' });
  expect(await readXmlFile(Staff, at('a.xml'))).toEqual({ person });
  expect(await collect(streamXmlFile(Person, at('a.xml'), { path: '/staff/person' }))).toEqual(person);
});

onPosix('writes through a link that leads nowhere yet', async () => {
  fs.symlinkSync('new.csv', at('link.csv'));
  await writeCsvFile(Person, at('link.csv'), PEOPLE);
  expect([fs.lstatSync(at('link.csv')).isSymbolicLink(), textAt('new.csv')]).toEqual([true, CSV]);
});

onPosix('keeps the other names of a file, and the file if the rows fail', async () => {
  fs.writeFileSync(at('a.csv'), 'old');
  fs.linkSync(at('a.csv'), at('b.csv'));
  await expect(writeCsvFile(Person, at('a.csv'), [{ age: NaN }])).rejects.toThrow(/age/);
  expect(textAt('b.csv')).toBe('old');
  await writeCsvFile(Person, at('a.csv'), PEOPLE);
  expect([textAt('b.csv'), fs.readdirSync(folder)]).toEqual([CSV, ['a.csv', 'b.csv']]);
});

(isRoot ? it : it.skip)('keeps the owner', async () => {
  fs.writeFileSync(at('a.csv'), 'old');
  fs.chownSync(at('a.csv'), NOBODY, NOBODY);
  await writeCsvFile(Person, at('a.csv'), PEOPLE);
  expect(fs.statSync(at('a.csv'))).toMatchObject({ uid: NOBODY, gid: NOBODY, size: Buffer.byteLength(CSV) });
});

onPosix('leaves a read-only file alone, and writes a file in a read-only folder', async () => {
  fs.writeFileSync(at('kept.csv'), 'old', { mode: 0o444 });
  fs.writeFileSync(at('open.csv'), 'old');
  await asUser(async () => {
    await expect(writeCsvFile(Person, at('kept.csv'), PEOPLE)).rejects.toMatchObject({ code: 'EACCES' });
    fs.chmodSync(folder, 0o555);
    await writeCsvFile(Person, at('open.csv'), PEOPLE).finally(() => fs.chmodSync(folder, 0o755));
  });
  expect([textAt('kept.csv'), textAt('open.csv')]).toEqual(['old', CSV]);
});

// /dev/stdout is such a link.
onPosix('leaves a log in place that a descriptor is redirected to', async () => {
  const descriptor = fs.openSync(at('log'), 'a');
  fs.symlinkSync(`/dev/fd/${descriptor}`, at('stdout'));
  await writeCsvFile(Person, at('stdout'), PEOPLE);
  fs.writeSync(descriptor, 'later');
  fs.closeSync(descriptor);
  expect(textAt('log')).toBe(`${CSV}later`);
});
