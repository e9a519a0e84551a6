import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { runCommand } from '../../../lib/migrate/command';

export type Files = Record<string, string>;

const CHECKOUT = resolve(__dirname, '../../..');

const COMPILER_OPTIONS = {
  target: 'ES2022',
  lib: ['ES2023'],
  module: 'CommonJS',
  strict: true,
  strictPropertyInitialization: false,
  useDefineForClassFields: false,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** A project in a temporary folder, with its sources in src/. It has no packages installed. */
export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'migrate-')));

  constructor(
    private readonly files: Files,
    options: object = {},
  ) {
    folders.push(this.folder);
    const compilerOptions = { ...COMPILER_OPTIONS, ...options };
    writeFileSync(join(this.folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), text);
    }
  }

  path(name = ''): string {
    return join(this.folder, 'src', name);
  }

  get sources(): Files {
    return Object.fromEntries(
      Object.keys(this.files).map((name) => [name, readFileSync(this.path(name), 'utf8')]),
    );
  }

  run(...parameters: string[]) {
    const printed = { out: '', error: '' };
    const code = runCommand(parameters, {
      out: (text) => (printed.out += text),
      error: (text) => (printed.error += text),
    });
    return { code, ...printed };
  }

  migrate(...options: string[]) {
    return this.run('migrate', this.path(), '--write', ...options);
  }
}

/** The compiler's errors in these projects, against the real packages. */
export function typeErrorsIn(...projects: Project[]): string[] {
  const paths = {
    'class-morph': [`${CHECKOUT}/lib`],
    'class-morph/*': [`${CHECKOUT}/lib/*`],
    '*': [`${CHECKOUT}/node_modules/*`],
  };
  const json = { ...COMPILER_OPTIONS, paths, skipLibCheck: true, noUnusedLocals: true, types: ['node'] };
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...json, typeRoots: [`${CHECKOUT}/node_modules/@types`] },
    CHECKOUT,
  );
  const names = projects.flatMap((project) => Object.keys(project.sources).map((name) => project.path(name)));
  const program = ts.createProgram(names, options);
  return names
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(
      ({ file, start = 0, messageText }) =>
        `${file?.text.slice(start, start + 120)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
}

/** Compiles and runs sources, and gives a function that requires one of them by its name. */
export function loader(files: Files): (name: string) => any {
  const { options } = ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, CHECKOUT);
  const loaded = new Map<string, object>();
  function load(name: string): any {
    if (loaded.has(name)) return loaded.get(name);
    const exports = {};
    loaded.set(name, exports);
    const { outputText } = ts.transpileModule(files[name], { compilerOptions: options });
    const requireFrom = (module: string) =>
      module.startsWith('.') ? load(`${join(dirname(name), module)}.ts`) : jest.requireActual(module);
    new Function('exports', 'require', outputText)(exports, requireFrom);
    return exports;
  }
  return load;
}
