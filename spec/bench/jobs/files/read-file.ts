// Reads the file named by its second argument in the way that its first names, and prints the number of records and
// the peak memory of this process.
import { readFileSync } from 'node:fs';
import { streamCsvFile, streamJsonLinesFile, streamXmlFile } from 'class-morph/fs';
import { parseXml } from 'class-morph/xml';
import { orderClass } from '../csv/orders';
import { orderClasses } from './xml-orders';

async function count(rows: AsyncIterable<{ quantity: number }>): Promise<number> {
  let seen = 0;
  for await (const { quantity } of rows) if (quantity > 0) seen++;
  return seen;
}

const WAYS: Readonly<Record<string, (path: string) => Promise<number>>> = {
  streamCsv: async (path) => count(streamCsvFile(await orderClass(), path)),
  streamJsonLines: async (path) => count(streamJsonLinesFile(await orderClass(), path)),
  streamXml: async (path) => count(streamXmlFile(await orderClass(), path, { path: 'order' })),
  parseXml: async (path) => parseXml((await orderClasses()).Orders, readFileSync(path)).orders.length,
};

void WAYS[process.argv[2]](process.argv[3]).then((records) =>
  console.log(JSON.stringify({ records, peakBytes: process.resourceUsage().maxRSS * 1024 })),
);
