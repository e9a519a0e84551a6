import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { assertMainJob, compileMainJob } from './main-job';
import { once, run } from './shell';
import {
  consumer,
  ENTRY_POINTS,
  FIXTURES,
  nestConsumer,
  project,
  repository,
  tarball,
  WORKSPACE,
} from './workspace';

const gitConsumer = once(() => project('git', `git+${pathToFileURL(repository()).href}`));

function compareBothWays(folder: string, entryPoints: readonly string[]): void {
  cpSync(join(FIXTURES, 'both-ways.mjs'), join(folder, 'both-ways.mjs'));
  run(folder, process.execPath, 'both-ways.mjs', ...entryPoints);
}

export function checkInstall(): void {
  for (const [origin, installed] of [
    ['the tarball', consumer],
    ['a git URL', gitConsumer],
  ] as const) {
    void test(`from ${origin}, the main job runs by require and by import`, () => {
      const folder = compileMainJob(installed());
      for (const file of ['job.cjs', 'job.mjs']) assertMainJob(run(folder, process.execPath, file));
    });

    void test(`from ${origin}, require and import give the same exports and share their declarations`, () =>
      compareBothWays(
        installed(),
        ENTRY_POINTS.filter((name) => name !== 'class-morph/nestjs'),
      ));
  }

  void test('with Nest, require and import give the same exports', () =>
    compareBothWays(nestConsumer(), ENTRY_POINTS));

  void test('the tarball holds only the build and the manual', () => {
    const files = run(WORKSPACE, 'tar', '-tzf', tarball()).trim().split('\n');
    const expected =
      /^package\/(?:dist\/.+\.(?:m?js|d\.m?ts)|docs\/[\w-]+\.(?:md|svg)|docs\/examples\/.+\.ts|package\.json|README\.md|LICENSE)$/;
    assert.deepEqual(
      files.filter((file) => !expected.test(file)),
      [],
    );
  });
}
