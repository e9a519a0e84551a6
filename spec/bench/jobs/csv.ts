import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Job, Measure } from '../job';
import { HEADER, orderClass, orderLine } from './csv/orders';

const ROWS = 10_000;

function orderLines(first: number): string {
  return Array.from({ length: ROWS }, (_, index) => orderLine(first + index)).join('');
}

export const jobs: Job[] = [
  {
    name: 'csv',
    title: 'CSV text of 10,000 rows and 9 columns (papaparse makes plain objects and validates nothing)',
    inputs: () => [0, 1, 2, 3].map((file) => HEADER + orderLines(1 + file * ROWS)),
    contenders: {
      'class-morph': async () => {
        const [Order, { parseCsv }] = [await orderClass(), await import('class-morph/csv')];
        return (text: string) => parseCsv(Order, text);
      },
      papaparse: async () => {
        const { default: Papa } = await import('papaparse');
        return (text: string) =>
          Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
      },
    },
    targets: [{ contender: 'class-morph', peer: 'papaparse', atMost: 0.7 }],
  },
];

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6)} MB`;
}

function streamed(path: string, count: number): readonly [string, string] {
  writeFileSync(path, HEADER);
  for (let first = 1; first <= count; first += ROWS) appendFileSync(path, orderLines(first));
  const output = execFileSync(process.execPath, [join(__dirname, 'csv', 'stream-rows.js'), path], {
    encoding: 'utf8',
  });
  const { rows, peakBytes } = JSON.parse(output) as { rows: number; peakBytes: number };
  if (rows !== count) throw new Error(`Streamed ${rows} rows of ${count}.`);
  return [`${count.toLocaleString('en-US')} rows (${megabytes(statSync(path).size)})`, megabytes(peakBytes)];
}

export const measures: Measure[] = [
  {
    name: 'csv-memory',
    title: 'Peak resident memory of a process that streams a CSV file',
    async take(long) {
      const folder = mkdtempSync(join(tmpdir(), 'class-morph-'));
      try {
        const counts = long ? [1_000_000, 10_000_000] : [200_000, 2_000_000];
        return { rows: counts.map((count) => streamed(join(folder, 'orders.csv'), count)) };
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  },
];
