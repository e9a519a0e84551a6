import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, write } from './shell';
import { binary, CHECKOUT } from './workspace';

/** Compiles the push webhook example in a project, to `job.cjs` and `job.mjs`. */
export function compileMainJob(folder: string): string {
  const source = readFileSync(join(CHECKOUT, 'docs/examples/push-webhook.ts'), 'utf8');
  write(join(folder, 'job.cts'), source);
  write(join(folder, 'job.mts'), source.replace('require.main === module', 'true'));
  write(join(folder, 'job.json'), {
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      module: 'Node16',
      types: ['node'],
      typeRoots: [join(CHECKOUT, 'node_modules/@types')],
      skipLibCheck: true,
    },
    files: ['job.cts', 'job.mts'],
  });
  run(folder, binary('tsc'), '-p', 'job.json');
  return folder;
}

/** Runtimes lay objects out differently, so only what they must share is looked at. */
export function assertMainJob(output: string): void {
  assert.match(output, /Commit \{/);
  assert.match(output, /timestamp: 2024-03-01T08:30:00\.000Z/);
  assert.match(output, /^1 commit\(s\) to main of example\/shop$/m);
  assert.doesNotMatch(output, /bot@example\.com/);
  assert.deepEqual(
    output
      .match(/\b(?:repository|commits)(?:\.\w+|\[\d+\])+/g)
      ?.map((path) => path.replace(/\[(\d+)\]/g, '.$1')),
    ['repository.id', 'repository.full_name', 'commits.1.timestamp', 'commits.1.added.1'],
  );
}
