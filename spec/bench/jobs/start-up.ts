import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { load } from '../catalogue';
import type { Measure } from '../job';
import { median } from '../race';
import { duration } from '../report';

const PROCESSES = 9;

/** The median time of `timed` in fresh processes, each of which runs `before` first. */
function coldTime(before: string, timed: string): string {
  const script = `${before}; const start = performance.now(); ${timed}; console.log(performance.now() - start);`;
  const run = (): number =>
    Number(execFileSync(process.execPath, ['-e', script], { cwd: join(__dirname, '..'), encoding: 'utf8' }));
  return duration(median(Array.from({ length: PROCESSES }, run)) * 1e6);
}

const imports: Measure = {
  name: 'import',
  title: 'Time to require the package',
  take: async () =>
    ['class-morph', 'zod', 'valibot', 'arktype', 'class-transformer', 'class-validator'].map((name) => [
      name,
      coldTime('', `require('${name}')`),
    ]),
};

const DATA = `const data = require('./order/data').orderData(0)`;

const firstCall: Measure = {
  name: 'first-call',
  title: 'Declaring the order and casting it once, in a fresh process that has loaded the library',
  take: async () => [
    [
      'Morph',
      coldTime(
        `${DATA}; require('class-morph')`,
        `const { Morph, Order } = require('./order/morph'); Morph.cast(Order, data)`,
      ),
    ],
    [
      'Morph, jit: false',
      coldTime(
        `${DATA}; require('class-morph')`,
        `const { Morph, Order } = require('./order/morph'); Morph.cast(Order, data, { jit: false })`,
      ),
    ],
    [
      'Zod, compiled',
      coldTime(
        `${DATA}; require('zod')`,
        `const { z, order } = require('./order/zod'); z.compile(order).parse(data)`,
      ),
    ],
    ['Zod', coldTime(`${DATA}; require('zod')`, `require('./order/zod').order.parse(data)`)],
  ],
};

function bundleSize(contents: string, external: string[] = []): string {
  const { buildSync } = load('esbuild') as typeof import('esbuild');
  const [{ contents: bytes }] = buildSync({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    external,
  }).outputFiles;
  return `${(gzipSync(bytes, { level: 9 }).length / 1000).toFixed(1)} kB`;
}

const size: Measure = {
  name: 'size',
  title: 'Bundled by esbuild, minified and gzipped',
  take: async () => [
    ['class-morph', bundleSize(`export * from 'class-morph'`)],
    ['class-morph without reflect-metadata', bundleSize(`export * from 'class-morph'`, ['reflect-metadata'])],
    ['all of Zod', bundleSize(`export * from 'zod'`)],
    [
      'the order in Valibot',
      bundleSize(
        `import * as v from 'valibot'; export const used = [v.parser, v.object, v.array, v.pipe, v.string, v.number, v.picklist, v.optional, v.safeInteger, v.finite, v.minValue, v.maxValue, v.minLength, v.isoTimestamp, v.toDate]`,
      ),
    ],
    ['class-transformer', bundleSize(`export * from 'class-transformer'`)],
    ['class-validator', bundleSize(`export * from 'class-validator'`)],
  ],
};

export const measures: Measure[] = [imports, firstCall, size];
