import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync as swc } from '@swc/core';
import { transformSync as esbuild } from 'esbuild';
import typescript from 'typescript';

interface Settings {
  experimentalDecorators: boolean;
  emitDecoratorMetadata: boolean;
  useDefineForClassFields: boolean;
}

const SOURCE = readFileSync(join(__dirname, 'fixtures/declarations.ts'), 'utf8');

const TOOLCHAINS: Record<string, (settings: Settings) => string> = {
  tsc: (settings) =>
    typescript.transpileModule(SOURCE, {
      compilerOptions: {
        ...settings,
        target: typescript.ScriptTarget.ES2022,
        module: typescript.ModuleKind.CommonJS,
      },
    }).outputText,
  swc: ({ experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields }) =>
    swc(SOURCE, {
      module: { type: 'commonjs' },
      jsc: {
        target: 'es2022',
        parser: { syntax: 'typescript', decorators: true },
        transform: experimentalDecorators
          ? { legacyDecorator: true, decoratorMetadata: emitDecoratorMetadata, useDefineForClassFields }
          : { decoratorVersion: '2022-03', useDefineForClassFields },
      },
    }).code,
  esbuild: (settings) =>
    esbuild(SOURCE, {
      loader: 'ts',
      format: 'cjs',
      target: 'es2022',
      tsconfigRaw: { compilerOptions: settings },
    }).code,
};

const MODES = [
  { experimentalDecorators: true, emitDecoratorMetadata: true },
  { experimentalDecorators: true, emitDecoratorMetadata: false },
  { experimentalDecorators: false, emitDecoratorMetadata: false },
].flatMap((mode) => [true, false].map((useDefineForClassFields) => ({ ...mode, useDefineForClassFields })));

describe.each(Object.keys(TOOLCHAINS))('%s', (toolchain) => {
  it.each(MODES)('gives the same results with %j', (settings) => {
    const module = { exports: {} as any };
    new Function('require', 'module', 'exports', TOOLCHAINS[toolchain](settings))(
      require,
      module,
      module.exports,
    );
    expect(module.exports.outcome).toEqual({
      classes: ['Purchase', 'Person', 'Purchase'],
      keys: [
        ['status', 'id', 'at', 'note', 'counts', 'buyer', 'place'],
        ['email', 'firstName', 'kind', 'password', 'purchases'],
      ],
      fields: ['status', 'id', 'at', 'note', 'counts', 'buyer', 'place', 'total', 'doubled'],
      dumped:
        '{"status":"open","at":"2024-03-01T00:00:00.000Z","note":"none","counts":[2],"buyer":{"kind":"person","email":"a@example.com",' +
        '"purchases":[{"status":"open","at":"2024-01-01T00:00:00.000Z","note":null,"counts":[],"total":0,"doubled":0}],"first_name":"Ada"},' +
        '"place":"1/2","total":5,"doubled":10}',
      patchKeys: ['id'],
      issues: [
        'at: required',
        'counts.0: too_small',
        'buyer.email: isEmail',
        'buyer.first_name: required',
        'total: invalid',
      ],
      masked: true,
    });
  });
});
