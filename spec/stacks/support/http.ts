import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Agent, type IncomingHttpHeaders, request } from 'node:http';
import { type Application, LOOPBACK, moduleOf, optionsOf, PATIENCE } from './application';

export const PLATFORMS = ['Express', 'Fastify'] as const;
export type Platform = (typeof PLATFORMS)[number];

export interface HttpAnswer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

export async function serveHttp(application: Application, platform: Platform = 'Express') {
  const adapter = platform === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  const app: INestApplication = await NestFactory.create(
    moduleOf(application),
    adapter,
    optionsOf(application),
  );
  application.prepare?.(app);
  await app.listen(0, LOOPBACK);
  const port: number = app.getHttpServer().address().port;
  const agent = new Agent({ keepAlive: true });

  /** A GET, or a POST if there is a body. */
  function ask(path: string, body?: unknown) {
    const post =
      body === undefined ? {} : { method: 'POST', headers: { 'content-type': 'application/json' } };
    return new Promise<HttpAnswer>((resolve, reject) => {
      const outgoing = request(
        { host: LOOPBACK, port, path, agent, timeout: PATIENCE, ...post },
        (response) => {
          let text = '';
          response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
          response.on('close', () =>
            resolve({ status: response.statusCode!, headers: response.headers, text }),
          );
        },
      );
      outgoing.on('timeout', () => outgoing.destroy(new Error(`${path} did not answer`)));
      outgoing.on('error', reject).end(JSON.stringify(body));
    });
  }

  async function close() {
    agent.destroy();
    await app.close();
  }

  return { app, port, ask, close };
}
