import { fileURLToPath } from 'node:url';
import { throwSchemaError } from '../issues/schema-errors';
import { tagOf } from '../values/objects';

export function pathOf(verb: string, path: string | URL): string {
  if (typeof path === 'string') return path;
  return tagOf(path) === 'URL'
    ? fileURLToPath(path)
    : throwSchemaError(`${verb} needs a path or a file URL, but got ${tagOf(path)}.`);
}
