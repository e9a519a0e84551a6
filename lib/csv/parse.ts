import type { TextInput } from '../sources/text';
import { readAllRows } from '../streams/reading';
import type { Class } from '../values/objects';
import { Call } from './call';
import { CsvFormat } from './format';
import type { CsvOptions } from './options';

/**
 * Reads CSV, TSV or PSV text, or its bytes, into instances. The encoding, delimiter and header are detected.
 * @throws MorphError with the issues of all rows, unless `onInvalidRow` takes them.
 */
export function parseCsv<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  input: TextInput,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): Instance[] {
  const call = new Call('parseCsv', target, options);
  return readAllRows(call, new CsvFormat(call), input) as Instance[];
}
