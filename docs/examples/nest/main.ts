import { createApp } from './app';

async function main(): Promise<void> {
  const app = await createApp({ logger: ['error', 'warn'] });
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  console.log(`Swagger UI is at ${await app.getUrl()}/docs`);
}

void main();
