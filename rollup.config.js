// Builds the JavaScript of dist/; tsc adds the declarations. One file for the core loads several times faster
// than a hundred, calls within it are direct, and an application's bundler can shorten its names.
const { readFileSync, rmSync } = require('node:fs');
const { dirname, join, relative, sep } = require('node:path');
const { transformSync } = require('esbuild');

const LIBRARY = join(__dirname, 'lib');
const FORMATS = ['xml', 'csv', 'jsonl', 'fs', 'nestjs', 'orm', 'patch'];
const ENTRIES = ['index', ...FORMATS.map((folder) => `${folder}/index`)];
const PORTABLE_ENTRIES = ENTRIES.filter((entry) => !/^(?:fs|nestjs)\//.test(entry));
const { compilerOptions } = require('./tsconfig.json');

function toJavaScript(source) {
  return transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions } }).code;
}

const typescript = {
  name: 'typescript',
  resolveId: (id, importer) => (!importer ? id : id.startsWith('.') && join(dirname(importer), `${id}.ts`)),
  transform: toJavaScript,
  renderStart: ({ dir }) => rmSync(dir, { recursive: true, force: true }),
  generateBundle() {
    for (const entry of ENTRIES) {
      const source = toJavaScript(readFileSync(join(LIBRARY, `${entry}.mts`), 'utf8'));
      this.emitFile({ type: 'asset', fileName: `${entry}.mjs`, source });
    }
  },
};

/** Each entry point's own code stays apart, so that it loads no other's dependencies. */
function chunkOf(id) {
  const [folder, file] = relative(LIBRARY, id).split(sep);
  if ((file ?? folder) === 'index.ts') return undefined;
  return [...FORMATS, 'streams'].includes(folder) ? `${folder}/${folder}` : 'core';
}

const forNode = {
  input: Object.fromEntries(ENTRIES.map((entry) => [entry, join(LIBRARY, `${entry}.ts`)])),
  plugins: [typescript],
  output: {
    dir: 'dist',
    format: 'cjs',
    esModule: true,
    generatedCode: { preset: 'es2015', symbols: false },
    externalLiveBindings: false,
    hoistTransitiveImports: false,
    manualChunks: chunkOf,
    chunkFileNames: '[name].js',
  },
};

// A bundler for a browser or a worker gets one ES module for each source file, and so can drop those that a program
// does not reach. Node never loads these, so `import` and `require` there go on sharing one copy.
const forBundlers = {
  input: Object.fromEntries(PORTABLE_ENTRIES.map((entry) => [entry, join(LIBRARY, `${entry}.ts`)])),
  plugins: [{ name: 'typescript', resolveId: typescript.resolveId, transform: toJavaScript }],
  output: {
    dir: 'dist',
    entryFileNames: 'esm/[name].mjs',
    format: 'es',
    preserveModules: true,
    preserveModulesRoot: LIBRARY,
    // The same functions, without stand-ins for the Map and Set of old browsers.
    paths: { 'reflect-metadata': 'reflect-metadata/lite' },
  },
};

// The command is a program of its own, and loads nothing of the library.
const command = {
  input: join(LIBRARY, 'migrate/bin.ts'),
  plugins: [{ name: 'typescript', resolveId: typescript.resolveId, transform: toJavaScript }],
  treeshake: { moduleSideEffects: false },
  output: { dir: 'dist', entryFileNames: 'migrate/bin.js', format: 'cjs' },
};

module.exports = [forNode, forBundlers, command];
