import { extname } from 'node:path';
import { Call } from '../csv/call';
import { CsvFormat } from '../csv/format';
import { CsvLineWriter } from '../csv/line-writer';
import type { AnyCsvOptions, CsvOptions } from '../csv/options';
import { createDecoder } from '../sources/text';
import { streamRows } from '../streams/reading';
import { streamLines, type Written } from '../streams/writing';
import type { Class } from '../values/objects';
import { chunksOf } from './chunks';
import { pathOf } from './paths';
import { replaceFile } from './replace-file';

/** `.csv` is not among them: it says nothing, since spreadsheets save semicolons under it too. */
const FORMATS = ['tsv', 'psv', 'ssv'] as const;

function callFor(verb: string, target: Class, path: string, options: AnyCsvOptions | undefined): Call {
  const call = new Call(verb, target, options);
  const format = FORMATS.find((name) => extname(path).toLowerCase() === `.${name}`);
  return format && !options?.format ? new Call(verb, target, { ...options, format }) : call;
}

/**
 * Reads a whole CSV, TSV or PSV file into instances, waiting for async rules.
 * @throws MorphError with the issues of all rows, unless `onInvalidRow` takes them.
 */
export async function readCsvFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): Promise<Instance[]> {
  const file = pathOf('readCsvFile', path);
  const instances: Instance[] = [];
  const call = callFor('readCsvFile', target, file, options);
  for await (const instance of streamRows(call, new CsvFormat(call), chunksOf(file), true))
    instances.push(instance as Instance);
  return instances;
}

/**
 * Reads instances from a file of any size, in constant memory. Leaving the loop early closes the file.
 * @throws MorphError at the first bad row, unless `onInvalidRow` takes it.
 */
export function streamCsvFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<Instance> {
  const file = pathOf('streamCsvFile', path);
  const call = callFor('streamCsvFile', target, file, options);
  return streamRows(call, new CsvFormat(call), chunksOf(file));
}

/**
 * Writes rows from any sync or async iterable to a file in UTF-8. The file is replaced only once all is written,
 * so after a failure it is as it was.
 */
export async function writeCsvFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  rows: Iterable<Written<NoInfer<Instance>>> | AsyncIterable<Written<NoInfer<Instance>>>,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): Promise<void> {
  const file = pathOf('writeCsvFile', path);
  const call = callFor('writeCsvFile', target, file, options);
  // Only a mark keeps a reader that is told another encoding from misreading the file.
  const needsMark = createDecoder(call.dialect.encoding ?? 'utf-8').encoding !== 'utf-8';
  const marked = needsMark ? new Call(call.verb, target, { ...call.options, bom: true }) : call;
  await replaceFile(file, streamLines(marked, new CsvLineWriter(marked), rows));
}
