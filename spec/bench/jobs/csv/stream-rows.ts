// Streams the file named by its argument, and prints the number of rows and the peak memory of this process.
import { streamCsvFile } from 'class-morph/fs';
import { orderClass } from './orders';

async function main(path: string): Promise<void> {
  let rows = 0;
  for await (const order of streamCsvFile(await orderClass(), path)) if (order.quantity > 0) rows++;
  console.log(JSON.stringify({ rows, peakBytes: process.resourceUsage().maxRSS * 1024 }));
}

void main(process.argv[2]);
