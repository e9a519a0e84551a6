import assert from 'node:assert/strict';
import { once as event } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { visit } from './chromium';
import { once, run } from './shell';
import { binary, consumer, FIXTURES } from './workspace';

const POLICY = "default-src 'self'; img-src 'none'";
const PAGE = '<!doctype html><meta charset="utf-8"><script src="/page.js"></script>';

const RESULT = {
  real: true,
  placedAt: '2024-03-02T00:00:00.000Z',
  csv: 'sku,quantity\ntea,2\ncafé,3\n€,4\naé,5\n',
  issues: ['required', 'too_small'],
};

const bundle = once(() => {
  cpSync(join(FIXTURES, 'page.ts'), join(consumer(), 'page.ts'));
  return run(
    consumer(),
    binary('esbuild'),
    'page.ts',
    '--bundle',
    '--minify',
    '--platform=browser',
    '--target=es2022',
  );
});

async function reportOfPage(query: string): Promise<unknown> {
  const script = bundle();
  const server = createServer().listen(0, '127.0.0.1');
  const report = new Promise((resolve) =>
    server.on('request', (request, response) => {
      if (request.url === '/report') return void resolve(json(request).finally(() => response.end()));
      const [type, body] = request.url === '/page.js' ? ['text/javascript', script] : ['text/html', PAGE];
      response.writeHead(200, { 'content-type': type, 'content-security-policy': POLICY }).end(body);
    }),
  );
  await event(server, 'listening');
  try {
    return await visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}/${query}`, report);
  } finally {
    server.close().closeAllConnections();
  }
}

export function checkBrowser(): void {
  void test('under a policy that forbids eval, the core, CSV and XML run after one refused attempt', async () =>
    assert.deepEqual(await reportOfPage(''), { result: RESULT, violations: ['eval'] }));

  void test('with jit: false there is no attempt', async () =>
    assert.deepEqual(await reportOfPage('?jit=false'), { result: RESULT, violations: [] }));
}
