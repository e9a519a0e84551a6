import type { TestContext } from 'node:test';

/** The server, which is closed when the test ends. */
export async function closing<T extends { close(): Promise<void> }>(test: TestContext, starting: Promise<T>) {
  const server = await starting;
  test.after(() => server.close());
  return server;
}
