import type { Type } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { createApp, type Setup } from './server';

/** The OpenAPI document as a client gets it, made before `init` as applications do. Every reference must resolve. */
export async function documentOf(controllers: Type[], setup?: Setup): Promise<any> {
  const app = await createApp(controllers, setup);
  const text = JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
  await app.close();
  const document = JSON.parse(text);
  const references = [...text.matchAll(/"\$ref":"([^"]*)"/g)].map(([, reference]) => reference);
  const known = Object.keys(document.components.schemas).map((name) => ref(name).$ref);
  expect(references.filter((reference) => !known.includes(reference))).toEqual([]);
  return document;
}

export function ref(name: string) {
  return { $ref: `#/components/schemas/${name}` };
}

export function bodyOf(operation): any {
  return operation.requestBody.content['application/json'].schema;
}

export function responseOf(operation, status: number): any {
  return operation.responses[status].content?.['application/json'].schema;
}
