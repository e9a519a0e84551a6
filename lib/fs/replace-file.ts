import { randomUUID } from 'node:crypto';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const WRITE_LENGTH = 2 ** 16;
const PERMISSIONS = 0o777;

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}

async function fill(file: FileHandle, texts: AsyncIterable<string>): Promise<void> {
  let unwritten = '';
  for await (const text of texts) {
    unwritten += text;
    if (unwritten.length < WRITE_LENGTH) continue;
    await file.writeFile(unwritten);
    unwritten = '';
  }
  await file.writeFile(unwritten);
}

async function withFile(
  opening: Promise<FileHandle>,
  use: (file: FileHandle) => Promise<void>,
): Promise<void> {
  const file = await opening;
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

/** Writes beside the file and then renames, so that a reader, or a crash, finds all of the old or all of the new. */
export async function replaceFile(path: string, texts: AsyncIterable<string>): Promise<void> {
  const old = await stat(path).catch(unlessMissing);
  // A pipe or a device has no content to keep, and renaming would put a file in its place.
  if (old && !old.isFile()) return withFile(open(path, 'w'), (file) => fill(file, texts));
  const target = old ? await realpath(path) : path;
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
  const mode = old && old.mode & PERMISSIONS;
  try {
    await withFile(open(temporary, 'wx', mode), async (file) => {
      // The umask may have taken some away.
      if (mode !== undefined) await file.chmod(mode);
      await fill(file, texts);
      await file.sync();
    });
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
