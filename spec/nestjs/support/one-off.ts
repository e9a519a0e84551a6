import type { Type } from '@nestjs/common';
import { createApp, type Reply, type Setup } from './server';

export interface Running {
  /** What was logged as a warning so far. */
  warnings: string[];
  send(path: string, body?: unknown): Promise<Reply>;
}

/** Runs an application for the length of one function. */
export async function withApp<Outcome>(
  controllers: Type[],
  setup: Setup,
  use: (running: Running) => Outcome,
): Promise<Awaited<Outcome>> {
  const app = await createApp(controllers, setup);
  const warnings: string[] = [];
  app.useLogger({ log: () => undefined, error: () => undefined, warn: (message) => warnings.push(message) });
  try {
    setup.prepare?.(app);
    await app.listen(0, '127.0.0.1');
    const url = await app.getUrl();
    const send = async (path: string, body?: unknown) => {
      const request = {
        method: 'POST',
        body: JSON.stringify(body),
        headers: { 'content-type': 'application/json' },
      };
      const response = await fetch(url + path, body === undefined ? undefined : request);
      return { status: response.status, body: JSON.parse(await response.text()) };
    };
    return await use({ warnings, send });
  } finally {
    await app.close();
  }
}
