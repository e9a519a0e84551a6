import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const ROOT = join(__dirname, '../..');

/** Runs a program, whose imports start at the project's folder, in a process with a heap of 512 MB. */
export function printedInSmallHeap(program: string): string {
  const { outputFiles } = buildSync({
    stdin: { contents: program, resolveDir: ROOT },
    tsconfig: join(ROOT, 'tsconfig.json'),
    bundle: true,
    platform: 'node',
    write: false,
  });
  return execFileSync(process.execPath, ['--max-old-space-size=512'], {
    input: outputFiles[0].text,
    encoding: 'utf8',
  }).trim();
}
