import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Job, Measure } from './job';

const FOLDER = join(__dirname, 'jobs');

/** For a contender, which must load its library only in its own process. */
export const load = createRequire(__filename);

export function jobFiles(): string[] {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith('.js'));
  return files.sort((left, right) => Number(right === 'order.js') - Number(left === 'order.js'));
}

export function loadJobs(file: string): { jobs: readonly Job[]; measures: readonly Measure[] } {
  return { jobs: [], measures: [], ...load(join(FOLDER, file)) };
}
