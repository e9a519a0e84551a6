import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const ROOT = join(__dirname, '../..');
const WORK = join(ROOT, '.build/docs');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

function read(file: string) {
  return readFileSync(join(ROOT, file), 'utf8');
}

const EXAMPLES = [
  ...PAGES.flatMap((page) =>
    [...read(page).matchAll(/^```(?:ts|typescript|js|javascript)\n([^]*?)^```/gm)].map(([, code], index) => ({
      name: `${page} ${index + 1}`,
      code,
    })),
  ),
  ...readdirSync(join(ROOT, 'docs/examples'))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => ({ name: file, code: read(`docs/examples/${file}`) })),
].map((example) => ({ ...example, file: example.name.replace(/\W/g, '-') }));

function write(file: string, text: string) {
  mkdirSync(dirname(join(WORK, file)), { recursive: true });
  writeFileSync(join(WORK, file), text);
}

function squeeze(text: string) {
  return text.replace(/\s+/g, ' ').trim();
}

describe('the examples in the README and the docs', () => {
  let compilerErrors = '';

  // They are compiled together with lib/, so that they never run against a stale build.
  beforeAll(() => {
    rmSync(WORK, { recursive: true, force: true });
    for (const { file, code } of EXAMPLES) write(`source/${file}.ts`, code);
    const compilerOptions = {
      noEmit: false,
      rootDir: ROOT,
      outDir: 'out',
      noImplicitAny: true,
      noUnusedParameters: false,
      moduleDetection: 'force',
      types: ['node'],
    };
    write(
      'tsconfig.json',
      JSON.stringify({
        extends: join(ROOT, 'spec/tsconfig.json'),
        compilerOptions,
        include: ['source'],
        exclude: [],
      }),
    );
    write('out/package.json', '{}');
    for (const entry of ['index', 'xml', 'csv', 'fs', 'nestjs']) {
      write(`out/node_modules/class-morph/${entry}.js`, `module.exports = require('../../lib/${entry}');`);
    }
    try {
      execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', WORK], {
        encoding: 'utf8',
      });
    } catch (error) {
      compilerErrors = (error as { stdout: string }).stdout || String(error);
    }
  }, 180_000);

  it('compile', () => {
    expect(EXAMPLES.length).toBeGreaterThan(PAGES.length);
    expect(compilerErrors).toBe('');
  });

  it.each(EXAMPLES)(
    '$name runs, and prints what it says',
    ({ file, code }) => {
      const cwd = mkdtempSync(join(tmpdir(), 'class-morph-'));
      try {
        const script = join(WORK, 'out/.build/docs/source', `${file}.js`);
        let output = squeeze(
          execFileSync(process.execPath, [script], {
            cwd,
            encoding: 'utf8',
            env: { ...process.env, FORCE_COLOR: '0' },
          }),
        );
        for (const [, promised] of code.matchAll(/\/\/ prints: (.*)/g)) {
          expect(output).toContain(squeeze(promised));
          output = output.slice(output.indexOf(squeeze(promised)) + squeeze(promised).length);
        }
      } finally {
        rmSync(cwd, { recursive: true });
      }
    },
    60_000,
  );
});

describe('the links between pages', () => {
  it.each(PAGES)('lead somewhere from %s', (page) => {
    const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        if (!existsSync(join(ROOT, target))) return true;
        const slugs = anchor
          ? [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
              title
                .toLowerCase()
                .replace(/[^\w -]/g, '')
                .replace(/ /g, '-'),
            )
          : [];
        return anchor !== undefined && !slugs.includes(anchor);
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
