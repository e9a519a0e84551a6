import { FAILED } from '../engine/outcome';
import type { TextInput } from '../sources/text';
import type { Class } from '../values/objects';
import { Call } from './call';
import type { CsvOptions } from './options';
import { Reading } from './reading';

/**
 * Reads CSV, TSV or PSV text, or its bytes, into instances. The encoding, delimiter and header are detected.
 * @throws MorphError with the issues of all rows, unless `onInvalidRow` takes them.
 */
export function parseCsv<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance>,
  input: TextInput,
  options?: CsvOptions<NoInfer<Instance>, Dotted>,
): Instance[] {
  const reading = new Reading(new Call('parseCsv', target, options), { waits: false, gathers: true });
  const instances: Instance[] = [];
  for (const batches of [reading.push(input), reading.end()]) {
    for (const rows of batches) {
      for (const row of rows) {
        const outcome = reading.read(row);
        if (outcome === FAILED) reading.reject(row);
        else instances.push(outcome as Instance);
      }
    }
  }
  return instances;
}
