import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { errorFor, unwrap } from '../issues/errors';
import { Problem } from '../issues/problem';
import { BUILT_IN, type CallOptions, checkCall, JSON_OPTIONS, settingsOf } from '../morph/call-options';
import type { JsonOptions } from '../morph/options';
import { CASTS, readAsync } from '../morph/reading';
import { classIn, type Target } from '../morph/targets';
import { parseJson } from '../sources/json';
import type { Class } from '../values/objects';
import { DEFAULT_MAX_BYTES, XML_OPTIONS, type XmlOptions } from '../xml/options';
import { parseXmlAsync } from '../xml/parse-xml';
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
  const data = parseJson(await readFile(pathOf('readJsonFile', path)), options?.encoding);
  if (data instanceof Problem) throw errorFor(data, options?.messages);
  return unwrap(await readAsync(reader, Array.isArray(target), data, settingsOf(BUILT_IN.settings, options)));
}

/**
 * `parseXml` on a file, waiting for async rules.
 * @throws MorphError with every issue, if the document is ill-formed or its data is bad.
 */
export async function readXmlFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  options?: XmlOptions<NoInfer<Instance>, Dotted>,
): Promise<Instance> {
  checkCall('readXmlFile', options, XML_OPTIONS);
  const chunks: Buffer[] = [];
  // `end` is inclusive. One byte too many is enough to be refused, however large the file is.
  const end = options?.maxBytes ?? DEFAULT_MAX_BYTES;
  for await (const chunk of createReadStream(pathOf('readXmlFile', path), { end }))
    chunks.push(chunk as Buffer);
  return parseXmlAsync(target, Buffer.concat(chunks), options);
}
