import { test } from 'node:test';
import { assertMainJob, compileMainJob } from './main-job';
import { once, run } from './shell';
import { consumer, tool } from './workspace';

const compiled = once(() => compileMainJob(consumer()));

const JAVASCRIPT = ['job.cjs', 'job.mjs'];
// These runtimes compile decorators themselves.
const WITH_TYPESCRIPT = [...JAVASCRIPT, 'job.mts'];

const RUNTIMES: readonly (readonly [name: string, command: () => [string, ...string[]], files: string[]])[] =
  [
    [
      'Node without code generation',
      () => [process.execPath, '--disallow-code-generation-from-strings'],
      JAVASCRIPT,
    ],
    ['Node 24', () => [tool('node@24', 'node')], JAVASCRIPT],
    ['Bun', () => [tool('bun@1', 'bun'), '--no-install'], WITH_TYPESCRIPT],
    [
      'Deno',
      () => [tool('deno@2', 'deno'), 'run', '--allow-read', '--allow-env', '--cached-only'],
      WITH_TYPESCRIPT,
    ],
  ];

export function checkRuntimes(): void {
  // Keeps Deno from asking for a newer version of itself, Bun from sending crash reports, and both from colouring.
  Object.assign(process.env, { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_COLOR: '1' });
  for (const [name, install, files] of RUNTIMES) {
    void test(`the main job runs on ${name}`, () => {
      const command = install();
      for (const file of files) assertMainJob(run(compiled(), ...command, file));
    });
  }
}
