import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bundle } from './esbuild';
import { run } from './shell';
import { FIXTURES, project } from './workspace';

const ORDER = { placedAt: '2024-03-01T09:30:00Z', token: 'secret', lines: [{ sku: 'tea', quantity: '2' }] };

export function checkWorkerd(): void {
  void test('a worker that casts while it loads can cast, validate, update and dump other classes in a request', () => {
    const source = readFileSync(join(FIXTURES, 'worker.ts'), 'utf8');
    const worker = bundle('worker', source, '--platform=browser', '--conditions=workerd,worker');
    const folder = project('miniflare', 'miniflare@4.20260426');
    cpSync(join(FIXTURES, 'ask-workerd.cjs'), join(folder, 'ask-workerd.cjs'));

    const answer = run(folder, process.execPath, 'ask-workerd.cjs', worker, JSON.stringify(ORDER));
    assert.deepEqual(JSON.parse(answer), {
      generated: { whileLoading: true, inRequest: false },
      ports: [8080, 9090],
      real: true,
      refused: ['required', 'too_small'],
      validated: [[], ['too_small']],
      updated: 2,
      dumped: { placedAt: '2024-03-02T00:00:00.000Z', lines: [{ sku: 'tea', quantity: 2 }] },
    });
  });
}
