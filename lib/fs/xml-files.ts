import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { checkCall } from '../morph/call-options';
import { streamRows } from '../streams/reading';
import type { Written } from '../streams/writing';
import type { Class } from '../values/objects';
import {
  DEFAULT_MAX_BYTES,
  XML_OPTIONS,
  type XmlOptions,
  type XmlStreamOptions,
  type XmlWriteOptions,
} from '../xml/options';
import { parseXmlAsync } from '../xml/parse-xml';
import { XmlFormat } from '../xml/stream/format';
import { documentOf } from '../xml/write/stringify-xml';
import { chunksOf } from './chunks';
import { pathOf } from './paths';
import { replaceFile } from './replace-file';

/** One byte too many is enough to be refused, however large the file is. */
async function readAtMost(path: string, maxBytes: number): Promise<Buffer> {
  const status = await stat(path);
  if (status.isFile() && status.size <= maxBytes) return readFile(path);
  const chunks: Buffer[] = [];
  // `end` is inclusive.
  for await (const chunk of createReadStream(path, { end: maxBytes })) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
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
  const bytes = await readAtMost(pathOf('readXmlFile', path), options?.maxBytes ?? DEFAULT_MAX_BYTES);
  return parseXmlAsync(target, bytes, options);
}

/**
 * `streamXml` on a file. Leaving the loop early closes it.
 * @throws MorphError at the first bad element, unless `onInvalidRow` takes it.
 */
export function streamXmlFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  options: XmlStreamOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<Instance> {
  const format = new XmlFormat('streamXmlFile', target, options);
  return streamRows(format.call, format, chunksOf(pathOf('streamXmlFile', path)));
}

/** `stringifyXml` into a file, in UTF-8. After a failure the file is as it was. */
export async function writeXmlFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  instance: Written<NoInfer<Instance>>,
  options?: XmlWriteOptions<NoInfer<Instance>, Dotted>,
): Promise<void> {
  await replaceFile(pathOf('writeXmlFile', path), [documentOf('writeXmlFile', target, instance, options)]);
}
