import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, type MicroserviceOptions, Transport } from '@nestjs/microservices';
import { timeout } from 'rxjs/operators';
import { type Application, LOOPBACK, moduleOf, optionsOf, PATIENCE } from './application';
import { freePort } from './free-port';

export type TcpHost = 'alone' | 'hybrid with inheritAppConfig' | 'hybrid without inheritAppConfig';

export interface TcpAnswer {
  values: any[];
  error?: any;
}

async function startAlone(application: Application, microservice: MicroserviceOptions) {
  const options = { ...optionsOf(application), ...microservice };
  const app = await NestFactory.createMicroservice<MicroserviceOptions>(moduleOf(application), options);
  application.prepare?.(app);
  await app.listen();
  return app;
}

async function startHybrid(application: Application, microservice: MicroserviceOptions, inherit: boolean) {
  const app = await NestFactory.create(moduleOf(application), optionsOf(application));
  application.prepare?.(app);
  app.connectMicroservice(microservice, { inheritAppConfig: inherit });
  await app.startAllMicroservices();
  await app.listen(0, LOOPBACK);
  return app;
}

export async function serveTcp(application: Application, host: TcpHost = 'alone') {
  // Nest 11.0 takes port 0 for a missing one.
  const address = { transport: Transport.TCP, options: { host: LOOPBACK, port: await freePort() } } as const;
  const app = await (host === 'alone'
    ? startAlone(application, address)
    : startHybrid(application, address, host === 'hybrid with inheritAppConfig'));
  const client = ClientProxyFactory.create(address);
  await client.connect();

  function ask(pattern: string, data: unknown = {}) {
    return new Promise<TcpAnswer>((resolve, reject) => {
      const values: unknown[] = [];
      client
        .send(pattern, data)
        .pipe(timeout(PATIENCE))
        .subscribe({
          next: (value) => values.push(value),
          // What the server sends is JSON, so an Error is the client's own.
          error: (error) => (error instanceof Error ? reject(error) : resolve({ values, error })),
          complete: () => resolve({ values }),
        });
    });
  }

  async function close() {
    await client.close();
    await app.close();
  }

  return { ask, close };
}
