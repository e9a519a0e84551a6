import { readFile } from 'node:fs/promises';
import { errorFor, unwrap } from '../issues/errors';
import { Problem } from '../issues/problem';
import { BUILT_IN, type CallOptions, checkCall, JSON_OPTIONS, settingsOf } from '../morph/call-options';
import { parseJsonFor } from '../morph/json-input';
import type { JsonOptions } from '../morph/options';
import { CASTS, readAsync } from '../morph/reading';
import { classIn, type Target } from '../morph/targets';
import type { Class } from '../values/objects';
import { pathOf } from './paths';

/**
 * `Morph.fromJson` on a file, waiting for async rules.
 * @throws MorphError with every issue, if the file is not JSON or its data is bad.
 */
export function readJsonFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  options?: JsonOptions<NoInfer<Instance>, Dotted>,
): Promise<Instance>;
/** With `[Class]`, the file holds a list. */
export function readJsonFile<Instance extends object, const Dotted extends string = never>(
  target: readonly [Class<Instance>],
  path: string | URL,
  options?: JsonOptions<NoInfer<Instance>, Dotted>,
): Promise<Instance[]>;
export async function readJsonFile(
  target: Target,
  path: string | URL,
  options?: CallOptions,
): Promise<unknown> {
  checkCall('readJsonFile', options, JSON_OPTIONS);
  const reader = CASTS.get(classIn(target), options);
  const many = Array.isArray(target);
  const data = parseJsonFor(
    reader.plan,
    many,
    await readFile(pathOf('readJsonFile', path)),
    options?.encoding,
  );
  if (data instanceof Problem) throw errorFor(data, options?.messages);
  return unwrap(await readAsync(reader, many, data, settingsOf(BUILT_IN.settings, options)));
}
