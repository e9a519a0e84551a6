import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Type } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import Ajv2020 from 'ajv/dist/2020';
import { createApp } from '../support/server';

export type Version = '3.0' | '3.1';

/** `told` is the version that Morph is given. */
export async function documentIn(version: Version, controllers: Type[], told?: Version): Promise<any> {
  const app = await createApp(controllers, { morph: { openapi: told } });
  const config = new DocumentBuilder().setOpenAPIVersion(`${version}.0`).build();
  const document = JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, config)));
  await app.close();
  return document;
}

/** OpenAPI 3.1 leaves its schemas to JSON Schema, and so does the validator. In strict mode ajv knows no stray keyword. */
function schemaFaultsOf({ components, paths }: any): unknown[] {
  const ajv = new Ajv2020({ strictTypes: false, validateFormats: false, code: { optimize: false } });
  ajv.removeKeyword('nullable').addVocabulary(['example', 'discriminator']);
  const parameters = Object.values<any>(paths)
    .flatMap((path) => Object.values<any>(path))
    .flatMap((operation) => operation.parameters ?? []);
  const allOf = [...Object.values(components.schemas), ...parameters.map(({ schema }) => schema)];
  const text = JSON.stringify({ $defs: components.schemas, allOf });
  try {
    ajv.compile(JSON.parse(text.replaceAll('#/components/schemas/', '#/$defs/')));
    return [];
  } catch (error) {
    return [String(error)];
  }
}

export function faultsOf(document: any): unknown[] {
  const output = execFileSync(process.execPath, [join(__dirname, 'validate.mjs')], {
    input: JSON.stringify([document]),
    encoding: 'utf8',
  });
  return [...JSON.parse(output)[0], ...(document.openapi === '3.1.0' ? schemaFaultsOf(document) : [])];
}
