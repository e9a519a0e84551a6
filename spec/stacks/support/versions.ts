import { readFileSync } from 'node:fs';
import { major } from 'semver';

export function manifestOf(name: string) {
  return JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
}

export const NEST_MAJOR = major(manifestOf('@nestjs/core').version);
