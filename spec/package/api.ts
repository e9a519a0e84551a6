import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import typescript from 'typescript';
import { run, write } from './shell';
import { binary, CHECKOUT, ENTRY_POINTS, repository, tarball, tool } from './workspace';

// An exact version, since another may lay the report out differently.
const EXTRACTOR = '@microsoft/api-extractor@7.61.0';
const REPORT = join(CHECKOUT, 'spec/package/api-report.md');
const HEADING = `# The public API of class-morph

Made by \`spec/package/run --update-api\`. The namespaces list the exports of the other entry points. A declaration that is
neither exported nor listed in one cannot be imported, but a public signature reaches it.

`;
const SILENT = { default: { logLevel: 'none' } };

/** The built declarations of an entry point, from the package's root and without the extension. */
function pathOf(entryPoint: string): string {
  return `${entryPoint.replace('class-morph', './dist')}/index`;
}

function builtPackage(): string {
  tarball();
  return repository();
}

/** One report for all entry points, so that a type which several of them reach is shown once. */
function makeReport(): string {
  const folder = builtPackage();
  const [core, ...others] = ENTRY_POINTS;
  const namespaces = others.map(
    (name) => `import * as ${basename(name)} from '${pathOf(name)}'; export { ${basename(name)} };`,
  );
  write(join(folder, 'api.d.ts'), [`export * from '${pathOf(core)}';`, ...namespaces].join('\n'));
  write(join(folder, 'api-extractor.json'), {
    projectFolder: '.',
    mainEntryPointFilePath: 'api.d.ts',
    compiler: {
      overrideTsconfig: { compilerOptions: { module: 'Node16', target: 'ES2022' }, files: ['api.d.ts'] },
    },
    apiReport: { enabled: true, reportFolder: '.', includeForgottenExports: true },
    ...{ docModel: { enabled: false }, dtsRollup: { enabled: false }, tsdocMetadata: { enabled: false } },
    newlineKind: 'lf',
    messages: {
      extractorMessageReporting: {
        ...SILENT,
        'ae-forgotten-export': { logLevel: 'none', addToApiReportFile: false },
      },
      tsdocMessageReporting: SILENT,
    },
  });
  run(folder, tool(EXTRACTOR, 'api-extractor'), 'run', '--local');
  const extracted = readFileSync(join(folder, 'class-morph.api.md'), 'utf8');
  // Its remarks on release tags and missing comments are no part of the API.
  const code = extracted.slice(extracted.indexOf('```ts')).replace(/^ *\/\/(?! @deprecated).*\n/gm, '');
  write(join(folder, 'report.md'), HEADING + code);
  return run(folder, binary('prettier'), 'report.md');
}

function undocumentedExports(): string[] {
  const files = ENTRY_POINTS.map((name) => join(builtPackage(), `${pathOf(name)}.d.ts`));
  const program = typescript.createProgram(files, { module: typescript.ModuleKind.Node16 });
  const checker = program.getTypeChecker();
  const isDocumented = (symbol: typescript.Symbol): boolean => {
    const original = symbol.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return original.getDocumentationComment(checker).length > 0;
  };
  return files.flatMap((file, index) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as typescript.SourceFile);
    const exported = checker.getExportsOfModule(module as typescript.Symbol);
    return exported
      .filter((symbol) => !isDocumented(symbol))
      .map(({ name }) => `${ENTRY_POINTS[index]}: ${name}`);
  });
}

export function updateApiReport(): void {
  write(REPORT, makeReport());
}

export function checkApi(): void {
  void test('the public API is the one in the committed report', () => {
    const { status, stdout, stderr } = spawnSync('diff', ['-u', REPORT, '-'], {
      input: makeReport(),
      encoding: 'utf8',
    });
    assert.ok(
      status === 0,
      `The API has changed. If that is meant, run spec/package/run --update-api.\n${stdout}${stderr}`,
    );
  });

  void test('every exported name has a doc comment', () => assert.deepEqual(undocumentedExports(), []));
}
