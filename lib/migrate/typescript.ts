import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as TS from 'typescript';
import { CommandError } from './errors';

/** The compiler of the project that is being moved. */
export let ts: typeof TS;

/** TypeScript 7 has no JavaScript interface. The second package gives that of version 6 beside it. */
const PACKAGES = ['typescript', '@typescript/typescript6'];

function tryLoading(name: string, from: string): Partial<typeof TS> | undefined {
  try {
    return createRequire(from)(name) as Partial<typeof TS>;
  } catch {
    return undefined;
  }
}

/** Looks from each of these folders in turn, and then from the package's own. */
export function loadTypeScript(folders: readonly string[]): void {
  let version: string | undefined;
  for (const from of [...folders.map((folder) => join(folder, 'package.json')), __filename]) {
    for (const name of PACKAGES) {
      const found = tryLoading(name, from);
      version ??= found?.version;
      if (typeof found?.createProgram === 'function' && Number.parseInt(found.version ?? '') >= 5) {
        ts = found as typeof TS;
        return;
      }
    }
  }
  const start = version
    ? `The command cannot read code with TypeScript ${version}.`
    : 'The command needs the package "typescript", in version 5 or 6.';
  throw new CommandError(
    `${start} Install @typescript/typescript6, which leaves your own compiler as it is: npm install --no-save @typescript/typescript6`,
  );
}
