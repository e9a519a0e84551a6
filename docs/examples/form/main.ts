import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { orderForm } from './app';
import { sampleOrder } from './order';

const server = createServer(orderForm(sampleOrder()));
server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`The form is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
