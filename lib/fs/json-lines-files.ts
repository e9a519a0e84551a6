import { callOf, type JsonLinesOptions } from '../jsonl/options';
import { JsonLinesFormat } from '../jsonl/parse';
import { jsonLinesWriter } from '../jsonl/stringify';
import { createDecoder } from '../sources/text';
import { streamRows } from '../streams/reading';
import { streamLines, type Written } from '../streams/writing';
import type { Class } from '../values/objects';
import { chunksOf } from './chunks';
import { pathOf } from './paths';
import { replaceFile } from './replace-file';

/**
 * `streamJsonLines` on a file. Leaving the loop early closes it.
 * @throws MorphError at the first bad line, unless `onInvalidRow` takes it.
 */
export function streamJsonLinesFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  options?: JsonLinesOptions<NoInfer<Instance>, Dotted>,
): AsyncIterableIterator<Instance> {
  const call = callOf('streamJsonLinesFile', target, options);
  return streamRows(call, new JsonLinesFormat(call), chunksOf(pathOf(call.verb, path)));
}

/** Writes rows from any sync or async iterable to a file in UTF-8. After a failure the file is as it was. */
export async function writeJsonLinesFile<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  path: string | URL,
  rows: Iterable<Written<NoInfer<Instance>>> | AsyncIterable<Written<NoInfer<Instance>>>,
  options?: JsonLinesOptions<NoInfer<Instance>, Dotted>,
): Promise<void> {
  const call = callOf('writeJsonLinesFile', target, options);
  // Only a mark keeps a reader that is told another encoding from misreading the file.
  const start = createDecoder(options?.encoding ?? 'utf-8').encoding === 'utf-8' ? '' : '\ufeff';
  await replaceFile(
    pathOf(call.verb, path),
    streamLines(call, { ...jsonLinesWriter(call), start: () => start }, rows),
  );
}
