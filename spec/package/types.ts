import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { once, run, write } from './shell';
import { binary, consumer, FIXTURES, tool } from './workspace';

const MODES = {
  node10: { module: 'CommonJS', files: ['library.ts'] },
  node16: { module: 'Node16', files: ['library.cts', 'library.mts'] },
  bundler: { module: 'ESNext', files: ['library.ts'] },
};

type Mode = keyof typeof MODES;

interface Compiler {
  readonly version: string;
  readonly command: () => string;
  readonly modes: readonly Mode[];
  readonly options?: object;
}

const ALL_MODES = Object.keys(MODES) as Mode[];

const COMPILERS: readonly Compiler[] = [
  { version: '5.9', command: once(() => tool('typescript@5.9', 'tsc')), modes: ALL_MODES },
  { version: '6', command: () => binary('tsc'), modes: ALL_MODES, options: { ignoreDeprecations: '6.0' } },
  { version: '7', command: once(() => tool('typescript@7', 'tsc')), modes: ['node16', 'bundler'] },
];

/** Neither Nest nor Node's own types are installed, and the package's declarations are checked too. */
function compileLibrary({ version, command, options }: Compiler, mode: Mode, legacy: boolean): void {
  const folder = join(consumer(), `library-${version}-${mode}-${legacy ? 'legacy' : 'standard'}`);
  const { module, files } = MODES[mode];
  const compilerOptions = {
    ...{
      strict: true,
      target: 'ES2022',
      module,
      moduleResolution: mode,
      types: [],
      experimentalDecorators: legacy,
    },
    ...{ declaration: true, emitDeclarationOnly: true, outDir: 'out', skipDefaultLibCheck: true, ...options },
  };
  write(join(folder, 'tsconfig.json'), { compilerOptions, files });
  for (const file of files) cpSync(join(FIXTURES, 'library.ts'), join(folder, file));
  assert.ok(run(folder, command(), '--version').startsWith(`Version ${version}.`));
  run(folder, command(), '-p', '.');

  const emitted = readdirSync(join(folder, 'out'));
  assert.equal(emitted.length, files.length);
  // node10 ignores "exports", so there the compiler would name an inner file without complaint.
  const declarations = emitted.map((file) => readFileSync(join(folder, 'out', file), 'utf8')).join('');
  assert.deepEqual(declarations.match(/class-morph\/dist.*/g), null);
}

export function checkTypes(): void {
  for (const compiler of COMPILERS) {
    for (const mode of compiler.modes) {
      void test(`a library with declarations compiles with TypeScript ${compiler.version} and ${mode}`, () => {
        for (const legacy of [true, false]) compileLibrary(compiler, mode, legacy);
      });
    }
  }
}
