// Far from UTC and not a whole hour, so that any use of local time shows.
process.env.TZ = 'Pacific/Chatham';

const ENTRY_POINTS = {
  '^class-morph$': '<rootDir>/lib/index.ts',
  '^class-morph/(\\w+)$': '<rootDir>/lib/$1/index.ts',
};

// The first project runs on Nest 12 and the second on Nest 11, so both versions are tested in one pass.
const NEST_11 = { '^@nestjs/(.+)$': '<rootDir>/spec/nestjs/nest-11/node_modules/@nestjs/$1' };
const NEST_12_ONLY = '<rootDir>/spec/nestjs/nest-12/';

// Nest 12 and these of its dependencies are ES modules, which jest cannot require.
const ES_MODULES = '(?:@nestjs|path-to-regexp|cookie)';

const common = {
  testEnvironment: 'node',
  // In jest's sandbox each use of a global is a slow call.
  sandboxInjectedGlobals: ['Object', 'Array', 'Math', 'Number', 'String', 'Reflect', 'JSON'],
  roots: ['<rootDir>/spec', '<rootDir>/lib'],
  moduleFileExtensions: ['ts', 'js', 'json'],
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/spec/tsconfig.json' }],
    [`/node_modules/${ES_MODULES}/.+\\.js$`]: '<rootDir>/spec/nestjs/support/to-commonjs.js',
  },
  transformIgnorePatterns: ['/nest-11/node_modules/', `^(?!.*/node_modules/${ES_MODULES}/).*/node_modules/`],
};

// These choose their engine themselves, run in other processes, or are about the text that the command writes.
const RUN_ONCE = [
  '<rootDir>/spec/(parity|package|docs|codegen)/',
  '<rootDir>/spec/migrate/(classes|command)',
];

module.exports = {
  maxWorkers: 2,
  // Only to end a test that hangs. No test is about time, and the default of five seconds would judge the machine.
  testTimeout: 180_000,
  // A worker keeps something of each file that it has run, and every collection gets slower with that.
  workerIdleMemoryLimit: '700MB',
  // On a busy machine a worker needs more than the default half second to free its heap. One that leaks never ends.
  workerGracefulExitTimeout: 10_000,
  projects: [
    {
      ...common,
      displayName: 'generated',
      testMatch: ['<rootDir>/spec/**/*.spec.ts'],
      moduleNameMapper: ENTRY_POINTS,
    },
    {
      ...common,
      displayName: 'closures',
      testMatch: ['<rootDir>/spec/**/*.spec.ts'],
      testPathIgnorePatterns: ['/node_modules/', NEST_12_ONLY, ...RUN_ONCE],
      moduleNameMapper: {
        ...ENTRY_POINTS,
        ...NEST_11,
        '/codegen/compile$': '<rootDir>/spec/support/forbid-compiling.ts',
      },
    },
  ],
};
