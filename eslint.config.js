const javascript = require('@eslint/js');
const typescript = require('typescript-eslint');

// A folder of lib/ imports only from those before it.
const LAYERS = [
  'values',
  'sandbox',
  'issues',
  'codegen',
  'types',
  'rules',
  'schema',
  'decorators',
  'sources',
  'plan',
  'engine',
  'changeset',
  'output',
  'validation-errors',
  'morph',
  'streams',
];

// Each other entry point imports the core and the entry points listed, and so loads no more than it needs.
const ENTRY_POINTS = {
  xml: [],
  csv: [],
  jsonl: [],
  fs: ['xml', 'csv', 'jsonl'],
  nestjs: [],
  orm: [],
  patch: [],
  migrate: [],
};

const PACKAGES = {
  schema: ['reflect-metadata'],
  xml: ['fast-xml-parser'],
  csv: ['papaparse'],
  fs: ['node:.*'],
  migrate: ['typescript', 'node:.*'],
  nestjs: ['@nestjs/.*', 'rxjs(/.*)?', 'node:.*'],
};

function importsOf(folder, forbidden) {
  const packages = ['@standard-schema/spec', ...(PACKAGES[folder] ?? [])].join('|');
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...forbidden, 'index'].join('|')})(/|$)`,
      message: 'See the order in docs/architecture.md.',
    },
    { regex: `^(?!\\.|(${packages})$)`, message: `lib/${folder} may not load this package.` },
  ];
  return { files: [`lib/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const entryPoints = Object.keys(ENTRY_POINTS);

module.exports = typescript.config(
  { ignores: ['dist', '.build', 'coverage', '**/node_modules'] },
  javascript.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['**/*.{js,cjs,mjs}'],
    languageOptions: {
      globals: Object.fromEntries(
        ['require', 'module', 'process', 'console', '__dirname', 'URL'].map((name) => [name, 'readonly']),
      ),
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['lib/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
      eqeqeq: 'error',
    },
  },
  { files: ['lib/codegen/compile.ts'], rules: { 'no-new-func': 'off' } },
  // Tests feed the library what its types forbid.
  { files: ['spec/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  // A type test is a declaration that must, or must not, compile; nothing uses it.
  { files: ['spec/compile-time/**'], rules: { '@typescript-eslint/no-unused-vars': 'off' } },
  ...LAYERS.map((folder, index) => importsOf(folder, [...LAYERS.slice(index + 1), ...entryPoints])),
  ...entryPoints.map((folder) =>
    importsOf(
      folder,
      entryPoints.filter((other) => other !== folder && !ENTRY_POINTS[folder].includes(other)),
    ),
  ),
);
