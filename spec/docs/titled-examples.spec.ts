import { buildSync } from 'esbuild';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertPrinted } from './promised-output';

const ROOT = join(__dirname, '../..');
const WORK = join(ROOT, '.build/docs-patches');
const TSCONFIG = join(WORK, 'tsconfig.json');

// `examples.spec.ts` runs the untitled examples, and does not offer them `class-morph/patch` or `class-morph/jsonl`.
const EXAMPLES = ['patches', 'files']
  .flatMap((page) => [
    ...readFileSync(join(ROOT, `docs/${page}.md`), 'utf8').matchAll(/^```ts title="(.+)"\n([^]*?)^```/gm),
  ])
  .map(([, file, code]) => ({ file, code }));

beforeAll(() => {
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
  for (const { file, code } of EXAMPLES) writeFileSync(join(WORK, file), code);
  const config = {
    extends: join(ROOT, 'spec/tsconfig.json'),
    compilerOptions: { noImplicitAny: true, types: ['node'] },
    include: EXAMPLES.map(({ file }) => file),
    exclude: [],
  };
  writeFileSync(TSCONFIG, JSON.stringify(config));
});

describe('the titled examples', () => {
  it('compile', () => {
    const tsc = require.resolve('typescript/bin/tsc');
    expect(EXAMPLES.length).toBeGreaterThan(0);
    expect(spawnSync(process.execPath, [tsc, '-p', WORK], { encoding: 'utf8' })).toMatchObject({
      stdout: '',
      status: 0,
    });
  });

  it.each(EXAMPLES)(
    '$file runs, and prints what it says',
    ({ file, code }) => {
      const { outputFiles } = buildSync({
        entryPoints: [join(WORK, file)],
        tsconfig: TSCONFIG,
        bundle: true,
        platform: 'node',
        write: false,
      });
      const env = { ...process.env, FORCE_COLOR: '0' };
      assertPrinted(
        code,
        execFileSync(process.execPath, { input: outputFiles[0].text, encoding: 'utf8', env }),
      );
    },
    60_000,
  );
});
