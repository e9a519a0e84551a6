import { gzipSync } from 'node:zlib';
import { load } from '../catalogue';
import type { Measure, Row } from '../job';

type Platform = 'browser' | 'node';

function kilobytes(contents: string, external: string[] = [], platform: Platform = 'browser'): number {
  const { buildSync } = load('esbuild') as typeof import('esbuild');
  const [{ contents: bytes }] = buildSync({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    minify: true,
    platform,
    format: 'esm',
    write: false,
    external,
  }).outputFiles;
  return gzipSync(bytes, { level: 9 }).length / 1000;
}

function sizeOf(contents: string, external?: string[], platform?: Platform): string {
  return `${kilobytes(contents, external, platform).toFixed(1)} kB`;
}

/** Through a namespace import, which lets the bundler drop the rest of each of these libraries. */
function using(library: string, names: string): string {
  return `import * as all from '${library}'; export const used = [${names.replace(/\S+/g, 'all.$&,')}]`;
}

const MOST_KILOBYTES_FOR_CAST = 25;
const DECORATORS = 'Field, ListOf, HasOne, HasMany, Enforce';

const BROWSER_ENTRY_POINTS = ['csv', 'xml', 'jsonl', 'patch', 'orm'];
/** These two have no browser build, and under its conditions would bring a second copy of the core. */
const NODE_ENTRY_POINTS = ['fs', 'nestjs'];
const PEERS = ['@nestjs/*', 'rxjs'];

function coreWith(entryPoint: string): string {
  return `export * from 'class-morph'; export * as entry from 'class-morph/${entryPoint}'`;
}

const ZOD = 'object array string number int enum iso.datetime';
const SURY =
  'parseOrThrow schema array string number integer union optional gte lte minLength isoDateTime to date';
const VALIBOT =
  'parser object array pipe string number picklist optional safeInteger finite minValue maxValue minLength isoTimestamp toDate';

const size: Measure = {
  name: 'size',
  title: 'Bundled by esbuild for a browser, minified and gzipped',
  async take() {
    const casting = kilobytes(`export { ${DECORATORS}, cast } from 'class-morph'`);
    const verdict = casting <= MOST_KILOBYTES_FOR_CAST ? 'met' : 'MISSED';
    return {
      rows: [
        [
          'the field decorators and cast',
          `${casting.toFixed(1)} kB, target ${MOST_KILOBYTES_FOR_CAST} kB: ${verdict}`,
        ],
        [
          'the same with update and dump',
          sizeOf(`export { ${DECORATORS}, cast, update, dump } from 'class-morph'`),
        ],
        ['the whole core', sizeOf(`export * from 'class-morph'`)],
        [
          'the whole core without reflect-metadata',
          sizeOf(`export * from 'class-morph'`, ['reflect-metadata']),
        ],
        ...BROWSER_ENTRY_POINTS.map((name): Row => [
          `the core and class-morph/${name}`,
          sizeOf(coreWith(name)),
        ]),
        ...NODE_ENTRY_POINTS.map((name): Row => [
          `the core and class-morph/${name}, for Node`,
          sizeOf(coreWith(name), PEERS, 'node'),
        ]),
        ['the order in Zod', sizeOf(using('zod', ZOD))],
        ['the order in Zod, compiled', sizeOf(using('zod', `${ZOD} compile`))],
        ['all of Zod', sizeOf(`export * from 'zod'`)],
        ['the order in Sury', sizeOf(using('sury', SURY))],
        ['the order in Valibot', sizeOf(using('valibot', VALIBOT))],
        ['class-transformer', sizeOf(`export * from 'class-transformer'`)],
        ['class-validator', sizeOf(`export * from 'class-validator'`)],
      ],
    };
  },
};

export const measures: Measure[] = [size];
