import { throwSchemaError } from '../issues/schema-errors';
import type { Naming } from './options';

function separate(property: string, separator: string): string {
  const atWordStart =
    /(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})(?!\p{Lu}s(?!\p{Ll}))|(?<=[^_])_(?=[^_])/gu;
  return property.replace(atWordStart, separator).toLowerCase();
}

export function applyNaming(naming: Naming | undefined, property: string): string {
  if (naming === undefined) return property;
  if (naming === 'snake_case') return separate(property, '_');
  if (naming === 'CONSTANT_CASE') return separate(property, '_').toUpperCase();
  if (naming === 'kebab-case') return separate(property, '-');
  if (naming === 'PascalCase')
    return property.replace(/(?:^|(?<=[^_])_)(\p{Ll})/gu, (_, letter: string) => letter.toUpperCase());
  const name: unknown = naming(property);
  return typeof name === 'string' ? name : throwSchemaError('the naming function must return a string.');
}

/** `'ship'` becomes `'ship_'`; `'ship.'` and `''` stay as they are. */
export function completePrefix(prefix: string): string {
  return /[\p{L}\d]$/u.test(prefix) ? `${prefix}_` : prefix;
}
