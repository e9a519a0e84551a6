import { join } from 'node:path';
import * as swagger from '@nestjs/swagger';
import { MorphSchemaError } from 'class-morph';
import { buildSync } from 'esbuild';
import { checkSwagger } from '../../../lib/nestjs/swagger/self-check';

const elsewhere =
  () =>
  (target: object, key = '') =>
    Reflect.defineMetadata('swagger/moved', true, target, key);

function withComponents(change: (schemas: any) => void) {
  return {
    SwaggerModule: {
      createDocument(...given: Parameters<typeof swagger.SwaggerModule.createDocument>) {
        const document = swagger.SwaggerModule.createDocument(...given);
        change(document.components?.schemas);
        return document;
      },
    },
  };
}

test('the installed Swagger fits', () => {
  expect(() => checkSwagger({ ...swagger } as never)).not.toThrow();
});

test.each<[string, object]>([
  ...['ApiBody', 'ApiQuery', 'ApiResponse', 'ApiExtraModels', 'ApiSchema', 'ApiProperty'].map(
    (name): [string, object] => [`@${name}`, { [name]: elsewhere }],
  ),
  ['@ApiQuery (TypeError', { ApiQuery: undefined }],
  ['the making of components', withComponents((schemas) => delete schemas.Inner)],
  [
    '@ApiHideProperty',
    { ApiHideProperty: elsewhere, ...withComponents(({ Probe }) => delete Probe?.properties.value) },
  ],
  ["the compiler plugin's metadata", withComponents(({ Probe }) => delete Probe?.properties.value)],
])('a Swagger that differs in %s is refused', (subject, change) => {
  const check = () => checkSwagger({ ...swagger, ...change } as never);
  expect(check).toThrow(MorphSchemaError);
  expect(check).toThrow(subject);
});

describe('start-up', () => {
  async function startWith(load: () => object): Promise<string> {
    jest.resetModules();
    jest.doMock('@nestjs/swagger', load);
    const { createApp } = jest.requireActual<typeof import('../support/server')>('../support/server');
    await (await createApp([])).close();
    return 'started';
  }

  test('fails with a Swagger that does not fit', async () => {
    await expect(startWith(() => ({ ...swagger, ApiBody: elsewhere }))).rejects.toThrow(
      /@nestjs\/swagger does not work as class-morph expects.*@ApiBody/,
    );
  });

  test('goes on without Swagger', async () => {
    const missing = jest.fn(() => {
      throw new Error("Cannot find module '@nestjs/swagger'");
    });
    await expect(startWith(missing)).resolves.toBe('started');
    expect(missing).toHaveBeenCalled();
  });
});

test('a bundler does not look for Swagger', () => {
  const { metafile } = buildSync({
    entryPoints: [join(__dirname, '../../../lib/nestjs/index.ts')],
    bundle: true,
    packages: 'external',
    platform: 'node',
    metafile: true,
    write: false,
  });
  const imported = Object.values(metafile.outputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(imported).toContain('@nestjs/core');
  expect(imported).not.toContain('@nestjs/swagger');
});
