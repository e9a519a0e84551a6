import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bundle } from './esbuild';
import { once, run } from './shell';
import { FIXTURES, WORKSPACE } from './workspace';

/** By verb, text that only its code holds, and that a minifier keeps. */
const MARKS = {
  dump: '.isAncestor(',
  jsonSchema: 'json-schema.org/draft/2020-12',
  changeset: 'validateRequired',
};

const read = (...path: string[]): string => readFileSync(join(...path), 'utf8');
const outputOf = (file: string): unknown => JSON.parse(run(WORKSPACE, process.execPath, file));

const onlyCast = once(() => bundle('only-cast', read(FIXTURES, 'only-cast.ts'), '--platform=browser'));

export function checkBundles(): void {
  void test('a bundle that imports only Field and cast runs', () =>
    assert.deepEqual(outputOf(onlyCast()), { real: true, line: { quantity: 2 }, refused: ['too_small'] }));

  for (const [verb, mark] of Object.entries(MARKS)) {
    void test(`it leaves out the code of ${verb}`, () => {
      const withVerb = bundle(verb, `export { ${verb} } from 'class-morph';`, '--platform=browser');
      assert.ok(read(withVerb).includes(mark), `"${mark}" no longer marks the code of ${verb}.`);
      assert.ok(!read(onlyCast()).includes(mark), `The bundle holds "${mark}".`);
    });
  }

  for (const platform of ['browser', 'node']) {
    void test(`in a bundle for ${platform}, import and require share declarations and error classes`, () => {
      const source = read(FIXTURES, 'bundled-both-ways.mjs');
      const shared = { cast: 2, parsed: 3, castError: true, csvError: true, schemaError: true };
      assert.deepEqual(outputOf(bundle(`both-ways-${platform}`, source, `--platform=${platform}`)), {
        'declared by import, used by import': shared,
        'declared by import, used by require': shared,
        'declared by require, used by import': shared,
        'declared by require, used by require': shared,
      });
    });
  }
}
