// class-validator 0.14.0 does not name its @IsOptional, and a minifier rewrites the function that stands for it.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { minify } from 'terser';

function bundle(minified: boolean) {
  const { outputFiles } = buildSync({
    entryPoints: ['out/fixtures/optional-email.js'],
    bundle: true,
    platform: 'node',
    external: ['libphonenumber-js', 'validator'],
    minify: minified,
    write: false,
  });
  return outputFiles[0].text;
}

const BUILDS: Record<string, () => Promise<string | undefined>> = {
  'that is not minified': async () => bundle(false),
  'minified by esbuild': async () => bundle(true),
  'minified by terser': async () => (await minify(bundle(false), { toplevel: true })).code,
};

describe('@IsOptional', () => {
  for (const [name, build] of Object.entries(BUILDS)) {
    it(`is seen in a bundle ${name}`, async () => {
      const printed = execFileSync(process.execPath, ['-'], { input: await build(), encoding: 'utf8' });
      assert.deepEqual(JSON.parse(printed), [[], ['backup'], ['main']]);
    });
  }
});
