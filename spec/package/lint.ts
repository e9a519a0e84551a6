import { test } from 'node:test';
import { run } from './shell';
import { binary, tarball, WORKSPACE } from './workspace';

export function checkLint(): void {
  void test('publint has no warning', () =>
    void run(WORKSPACE, binary('publint'), 'run', tarball(), '--strict'));

  void test('arethetypeswrong finds no problem', () =>
    void run(WORKSPACE, binary('attw'), tarball(), '--no-definitely-typed'));
}
