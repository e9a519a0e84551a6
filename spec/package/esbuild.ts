import { join } from 'node:path';
import { run, write } from './shell';
import { binary, consumer } from './workspace';

/** Bundles TypeScript source with the installed package into one minified module, and gives its path. */
export function bundle(name: string, source: string, ...flags: string[]): string {
  const [entry, output] = [`${name}.ts`, `${name}.mjs`].map((file) => join(consumer(), 'bundles', file));
  write(entry, source);
  const usual = ['--bundle', '--minify', '--format=esm', '--target=es2022'];
  run(consumer(), binary('esbuild'), entry, ...usual, `--outfile=${output}`, ...flags);
  return output;
}
