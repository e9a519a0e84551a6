import { randomUUID } from 'node:crypto';
import { constants, createReadStream, type Stats } from 'node:fs';
import {
  type FileHandle,
  lstat,
  open,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';

const WRITE_LENGTH = 2 ** 16;
const [PERMISSIONS, PRIVATE] = [0o777, 0o600];
/** Where the names of open descriptors are, such as that of /dev/stdout. */
const DESCRIPTORS = /^\/(?:proc\/.*|dev)\/fd$/;
/** The folder takes no new file, the owner cannot be kept, or the file is mounted. */
const CANNOT_REPLACE = ['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EINVAL'];

type Texts = Iterable<string> | AsyncIterableIterator<string>;

function unless(...codes: string[]): (error: NodeJS.ErrnoException) => undefined {
  return (error) => {
    if (!codes.includes(error.code as string)) throw error;
    return undefined;
  };
}

async function fill(file: FileHandle, texts: Texts): Promise<void> {
  let unwritten = '';
  for await (const text of texts) {
    unwritten += text;
    if (unwritten.length < WRITE_LENGTH) continue;
    await file.writeFile(unwritten);
    unwritten = '';
  }
  await file.writeFile(unwritten);
}

async function withFile<Result>(
  file: FileHandle,
  use: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** Where a path's links lead, even if nothing is there yet. `undefined` if they lead to an open descriptor. */
async function targetOf(path: string): Promise<string | undefined> {
  const folder = await realpath(dirname(path));
  if (DESCRIPTORS.test(folder)) return undefined;
  const here = join(folder, basename(path));
  const status = await lstat(here).catch(unless('ENOENT'));
  return status?.isSymbolicLink() ? targetOf(resolve(folder, await readlink(here))) : here;
}

/** Gives a new file the owner and the permissions of the old. Whether it could. */
async function liken(file: FileHandle, { uid, gid, mode }: Stats): Promise<boolean> {
  const made = await file.stat();
  const isOwned =
    (made.uid === uid && made.gid === gid) ||
    (await file.chown(uid, gid).then(() => true, unless(...CANNOT_REPLACE)));
  if (isOwned) await file.chmod(mode & PERMISSIONS);
  return isOwned === true;
}

/** Writes all to a temporary file first, and renames that if the old file then stays the same in all but its content. */
async function replace(target: string, old: Stats | undefined, texts: Texts): Promise<void> {
  const name = `.${randomUUID()}.tmp`;
  let temporary = join(dirname(target), name);
  const beside = await open(temporary, 'wx', old && PRIVATE).catch(unless(...(old ? CANNOT_REPLACE : [])));
  if (!beside) temporary = join(tmpdir(), name);
  try {
    const mayRename = await withFile(beside ?? (await open(temporary, 'wx', PRIVATE)), async (file) => {
      await fill(file, texts);
      // The other names of a file with hard links would keep the old content.
      const isAlike = !old || (beside !== undefined && old.nlink === 1 && (await liken(file, old)));
      await file.sync();
      return isAlike;
    });
    const isRenamed =
      mayRename && (await rename(temporary, target).then(() => true, unless(...CANNOT_REPLACE)));
    if (!isRenamed) await writeFile(target, createReadStream(temporary));
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Does what `fs.writeFile` does, except that a failure of `texts` leaves a regular file as it was. */
export async function replaceFile(path: string, texts: Texts): Promise<void> {
  try {
    const old = await stat(path).catch(unless('ENOENT'));
    // A pipe or a device has no content to keep, and renaming would put a file in its place.
    const target = old && !old.isFile() ? undefined : await targetOf(path);
    if (target === undefined) return await withFile(await open(path, 'w'), (file) => fill(file, texts));
    // Renaming asks only for the folder's permission.
    if (old) await (await open(target, constants.O_WRONLY)).close();
    await replace(target, old, texts);
  } finally {
    // If the file could not be opened, no loop has closed the rows.
    if ('return' in texts) await texts.return?.();
  }
}
