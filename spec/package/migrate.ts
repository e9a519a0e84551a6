import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { run, write } from './shell';
import { project, tarball } from './workspace';

const SOURCE = `import { Type } from 'class-transformer';
import { IsInt } from 'class-validator';

export class Page {
  @Type(() => Number) @IsInt() size!: number;
}
`;

const COMMAND = ['--no', 'class-morph', 'migrate', 'src', '--write'];

function application(version: string): string {
  const libraries = ['class-validator@0.15', 'class-transformer@0.5'];
  const folder = project(`migrate-${version}`, tarball(), `typescript@${version}`, ...libraries);
  const compilerOptions = { strict: true, module: 'Node16', target: 'ES2022', skipLibCheck: true };
  write(join(folder, 'tsconfig.json'), {
    compilerOptions: { ...compilerOptions, experimentalDecorators: true },
  });
  write(join(folder, 'src/page.ts'), SOURCE);
  return folder;
}

function moveAndRun(folder: string): void {
  assert.match(run(folder, 'npx', ...COMMAND), /Moved 1 class in 1 file\./);
  run(folder, process.execPath, 'node_modules/typescript/bin/tsc');
  const script = "require('class-morph').cast(require('./src/page.js').Page, { size: '2' }).size === 2";
  assert.equal(run(folder, process.execPath, '--print', script).trim(), 'true');
}

export function checkMigrate(): void {
  for (const version of ['5.0', '6'])
    void test(`the command moves a project of TypeScript ${version}`, () => moveAndRun(application(version)));

  void test('with TypeScript 7 it names the package that it needs, and then works', () => {
    const folder = application('7');
    const { status, stderr } = spawnSync('npx', COMMAND, { cwd: folder, encoding: 'utf8' });
    assert.equal(status, 2);
    assert.equal(readFileSync(join(folder, 'src/page.ts'), 'utf8'), SOURCE);
    const advice = /npm (install .*)/.exec(stderr)?.[1] ?? assert.fail(stderr);
    run(folder, 'npm', ...advice.split(' '), '--prefer-offline');
    moveAndRun(folder);
  });
}
