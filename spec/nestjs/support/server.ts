import { type INestApplication, Module, type ModuleMetadata, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { MorphModule, type MorphModuleOptions } from 'class-morph/nestjs';

export const ADAPTERS = ['Express', 'Fastify'] as const;
export type Adapter = (typeof ADAPTERS)[number];

export interface Setup {
  adapter?: Adapter;
  /** `false` leaves MorphModule out. */
  morph?: MorphModuleOptions | false;
  providers?: ModuleMetadata['providers'];
  prepare?(app: INestApplication): void;
}

export interface Reply {
  status: number;
  body: any;
}

export interface Client {
  get(path: string): Promise<Reply>;
  post(path: string, body?: unknown): Promise<Reply>;
  send(method: string, path: string, body?: unknown): Promise<Reply>;
  fetch(path: string, request?: RequestInit): Promise<Reply>;
  /** What the server logged as errors during the last request. */
  errors(): string;
}

export function createApp(controllers: Type[], setup: Setup = {}): Promise<INestApplication> {
  const { adapter, morph, providers } = setup;
  @Module({ imports: morph === false ? [] : [MorphModule.forRoot(morph)], controllers, providers })
  class TestModule {}
  const server = adapter === 'Fastify' ? new FastifyAdapter() : new ExpressAdapter();
  return NestFactory.create(TestModule, server, { logger: false, abortOnError: false, rawBody: true });
}

/** Runs an application on loopback for the tests of the enclosing block. */
export function serveApp(create: () => Promise<INestApplication>): Client {
  let app: INestApplication;
  let url: string;
  let logged: string[] = [];
  const ignore = () => undefined;
  const logger = {
    log: ignore,
    warn: ignore,
    error: (error) => logged.push(String(error?.message ?? error)),
  };
  beforeAll(async () => {
    app = await create();
    await app.listen(0, '127.0.0.1');
    url = await app.getUrl();
  }, 60_000);
  afterAll(() => app?.close());
  const client: Client = {
    async fetch(path, request) {
      logged = [];
      app.useLogger(logger);
      const response = await fetch(url + path, request);
      const text = await response.text();
      const isJson = response.headers.get('content-type')?.includes('json') && text !== '';
      return { status: response.status, body: isJson ? JSON.parse(text) : text };
    },
    send: (method, path, body) =>
      client.fetch(path, {
        method,
        ...(body !== undefined && {
          body: JSON.stringify(body),
          headers: { 'content-type': 'application/json' },
        }),
      }),
    get: (path) => client.send('GET', path),
    post: (path, body) => client.send('POST', path, body),
    errors: () => logged.join('\n'),
  };
  return client;
}

export function serve(controllers: Type[], setup: Setup = {}): Client {
  return serveApp(async () => {
    const app = await createApp(controllers, setup);
    setup.prepare?.(app);
    return app;
  });
}

/** The issues of a 400 as `path: code`. Any other answer is returned whole, for the failure to show. */
export function refusal({ status, body }: Reply): unknown {
  return status === 400 && body.issues
    ? body.issues.map(({ path, code }) => `${path.join('.')}: ${code}`)
    : { status, body };
}
