import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { once, run, write } from './shell';

export const CHECKOUT = process.cwd();
export const FIXTURES = join(CHECKOUT, 'spec/package/fixtures');
export const WORKSPACE = process.env.PACKAGE_WORKSPACE as string;

const manifest = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8')) as { exports: object };

/** `class-morph`, `class-morph/xml` and so on. */
export const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => `class-morph${path.slice(1)}`);

export function binary(name: string): string {
  return join(CHECKOUT, 'node_modules/.bin', name);
}

/** The working tree, uncommitted changes included, as a repository of its own. */
export const repository = once(() => {
  const folder = join(WORKSPACE, 'repository');
  const files = run(CHECKOUT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  );
  for (const file of files.filter((name) => name && existsSync(join(CHECKOUT, name))))
    cpSync(join(CHECKOUT, file), join(folder, file));
  const settings = ['user.name=check', 'user.email=check@example.com', 'commit.gpgsign=false'];
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '--all');
  run(
    folder,
    'git',
    ...settings.flatMap((setting) => ['-c', setting]),
    'commit',
    '--no-verify',
    '--message',
    'Copy',
  );
  symlinkSync(join(CHECKOUT, 'node_modules'), join(folder, 'node_modules'));
  return folder;
});

export const tarball = once(() => {
  run(repository(), 'npm', 'pack', '--pack-destination', WORKSPACE);
  return join(WORKSPACE, readdirSync(WORKSPACE).find((name) => name.endsWith('.tgz')) as string);
});

/** A new project that depends on these packages. */
export function project(name: string, ...packages: string[]): string {
  const folder = join(WORKSPACE, name);
  write(join(folder, 'package.json'), { name: `uses-${name}`, version: '1.0.0', private: true });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
  return folder;
}

/** The command of a package that is too large, or too meddlesome, to be among the project's own dependencies. */
export function tool(specifier: string, command: string): string {
  return join(project(specifier.replace(/\W+/g, '-'), specifier), 'node_modules/.bin', command);
}

/** It has none of the optional peers. */
export const consumer = once(() => project('tarball', tarball()));

export const nestConsumer = once(() =>
  project('nest', tarball(), '@nestjs/common@12', '@nestjs/core@12', 'rxjs@7', 'class-validator@0.15'),
);
