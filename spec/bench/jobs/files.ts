import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Job, Measure, Ratio, Row } from '../job';
import { HEADER, orderClass, orderEntries, orderLine } from './csv/orders';
import { orderOf } from './files/xml-orders';

const BATCH = 10_000;
const MOST_STREAM_BYTES = 150e6;

function jsonOf(id: number): string {
  return JSON.stringify(Object.fromEntries(orderEntries(id)));
}

function elementOf(id: number): string {
  return `<order>${orderEntries(id)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('')}</order>\n`;
}

/** The start of a file, each record, and its end. */
const FILES: Readonly<Record<string, readonly [string, (id: number) => string, string]>> = {
  streamCsv: [HEADER, orderLine, ''],
  streamJsonLines: ['', (id) => `${jsonOf(id)}\n`, ''],
  streamXml: ['<orders>\n', elementOf, '</orders>'],
  parseXml: ['<orders>', orderOf, '</orders>'],
};

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6)} MB`;
}

function measured(way: string, count: number): { row: Row; size: number; peakBytes: number } {
  const folder = mkdtempSync(join(tmpdir(), 'class-morph-'));
  try {
    const [path, [start, recordOf, end]] = [join(folder, 'orders'), FILES[way]];
    writeFileSync(path, start);
    for (let first = 1; first <= count; first += BATCH)
      appendFileSync(path, Array.from({ length: BATCH }, (_, index) => recordOf(first + index)).join(''));
    appendFileSync(path, end);
    const output = execFileSync(process.execPath, [join(__dirname, 'files', 'read-file.js'), way, path], {
      encoding: 'utf8',
    });
    const { records, peakBytes } = JSON.parse(output) as { records: number; peakBytes: number };
    if (records !== count) throw new Error(`${way} gave ${records} records of ${count}.`);
    const { size } = statSync(path);
    return {
      row: [`${way}, ${count.toLocaleString('en-US')} records (${megabytes(size)})`, megabytes(peakBytes)],
      size,
      peakBytes,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const measures: Measure[] = [
  {
    name: 'file-memory',
    title: 'Peak resident memory of a process that reads a file',
    async take(long) {
      const [rows, ratios]: [Row[], Ratio[]] = [[], []];
      for (const way of ['streamCsv', 'streamJsonLines', 'streamXml']) {
        const { row, peakBytes } = measured(way, long ? 10_000_000 : 1_000_000);
        rows.push(row);
        ratios.push({
          label: `${way} / ${megabytes(MOST_STREAM_BYTES)}`,
          value: peakBytes / MOST_STREAM_BYTES,
          atMost: 1,
        });
      }
      const { row, size, peakBytes } = measured('parseXml', 160_000);
      return {
        rows: [...rows, row],
        ratios: [...ratios, { label: 'parseXml / its file', value: peakBytes / size, atMost: 5 }],
      };
    },
  },
];

export const jobs: Job[] = [
  {
    name: 'json',
    title: 'JSON text of one flat order, which has no bigint or decimal',
    inputs: () => Array.from({ length: 1000 }, (_, index) => jsonOf(index + 1)),
    contenders: {
      fromJson: async () => {
        const [Order, { fromJson }] = [await orderClass(), await import('class-morph')];
        return (text: string) => fromJson(Order, text);
      },
      'JSON.parse and cast': async () => {
        const [Order, { cast }] = [await orderClass(), await import('class-morph')];
        return (text: string) => cast(Order, JSON.parse(text));
      },
    },
    targets: [{ contender: 'fromJson', peer: 'JSON.parse and cast', atMost: 1.1 }],
  },
];
