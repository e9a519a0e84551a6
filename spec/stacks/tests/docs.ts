// The programs of docs/transports.md. `run` copies them from the page into generated/.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { assertPrinted } from '../generated/promised-output';
import { freePort } from '../support/free-port';

const PROGRAMS = readdirSync('generated')
  .map((file) => ({ file, code: readFileSync(`generated/${file}`, 'utf8') }))
  .filter(({ code }) => code.includes('void main()'));

describe('the page on transports', () => {
  it('has a program for each', () => {
    assert.deepEqual(PROGRAMS.map(({ file }) => file).sort(), [
      'gateway.ts',
      'graphql.ts',
      'hybrid.ts',
      'microservice.ts',
    ]);
  });

  for (const { file, code } of PROGRAMS) {
    it(`prints what it says in ${file}`, async () => {
      // Nothing is inherited: Apollo reports to its vendor if the environment has a key.
      const env = { FORCE_COLOR: '0', PORT: String(await freePort()) };
      const script = `out/generated/${file.replace(/ts$/, 'js')}`;
      assertPrinted(
        code,
        execFileSync(process.execPath, [script], { encoding: 'utf8', env, timeout: 120_000 }),
      );
    });
  }
});
