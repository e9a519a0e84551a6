const ENTRY_POINTS = {
  '^class-morph$': '<rootDir>/lib/index.ts',
  '^class-morph/(\\w+)$': '<rootDir>/lib/$1/index.ts',
};

const common = {
  testEnvironment: 'node',
  roots: ['<rootDir>/spec', '<rootDir>/lib'],
  moduleFileExtensions: ['ts', 'js', 'json'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/spec/tsconfig.json' }] },
};

// These choose their engine themselves, or run in other processes.
const RUN_ONCE = ['<rootDir>/spec/(parity|package|docs|codegen|architecture)/'];

module.exports = {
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
      testPathIgnorePatterns: ['/node_modules/', ...RUN_ONCE],
      moduleNameMapper: {
        ...ENTRY_POINTS,
        '/codegen/compile$': '<rootDir>/spec/support/forbid-compiling.ts',
      },
    },
  ],
};
