import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { run } from './shell';
import { consumer, ENTRY_POINTS, FIXTURES, nestConsumer } from './workspace';

// Any entry point may load the core, and with it reflect-metadata.
const ALLOWED: Readonly<Record<string, RegExp>> = {
  'class-morph': /^reflect-metadata$/,
  'class-morph/xml': /^(?:reflect-metadata|fast-xml-parser)$/,
  'class-morph/csv': /^(?:reflect-metadata|papaparse)$/,
  'class-morph/fs': /^(?:reflect-metadata|fast-xml-parser|papaparse|node:.+)$/,
  'class-morph/jsonl': /^reflect-metadata$/,
  'class-morph/orm': /^reflect-metadata$/,
  'class-morph/patch': /^reflect-metadata$/,
  'class-morph/nestjs': /^(?:reflect-metadata|@nestjs\/.+|rxjs(?:\/.+)?)$/,
};

export function checkLoads(): void {
  for (const entryPoint of ENTRY_POINTS) {
    void test(`${entryPoint} loads only what it may`, () => {
      // Every peer is installed here, so one that is loaded only if present shows up too.
      const folder = nestConsumer();
      cpSync(join(FIXTURES, 'list-loads.cjs'), join(folder, 'list-loads.cjs'));
      const loaded = JSON.parse(run(folder, process.execPath, 'list-loads.cjs', entryPoint)) as string[];
      assert.notDeepEqual(loaded, []);
      assert.deepEqual(
        loaded.filter((name) => !ALLOWED[entryPoint].test(name)),
        [],
      );
    });
  }

  void test('installing brings none of the optional peers', () => {
    const peers = ['@nestjs', 'rxjs', 'class-validator'];
    assert.deepEqual(
      peers.filter((name) => existsSync(join(consumer(), 'node_modules', name))),
      [],
    );
  });
}
