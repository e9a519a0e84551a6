import { UNKNOWN_KEY } from '../issues/problem';
import type { Run } from '../issues/run';
import { instantiate } from '../schema/model';
import { previewOfUnchecked } from '../schema/preview';
import { definedIn, type Dictionary } from '../values/objects';
import { hasEarlyChecks, runChecks, runEarlyChecks } from './checks';
import { checkConstraints } from './constraints';
import type { Reader } from './contract';
import { build, construct, fill } from './instances';
import { after, FAILED } from './outcome';

export function reportUnknownKeys(known: ReadonlySet<string>, record: Dictionary, run: Run): void {
  for (const key in record) {
    if (known.has(key) || !Object.hasOwn(record, key) || record[key] === undefined) continue;
    run.add({ problem: UNKNOWN_KEY, path: [key], rank: Infinity });
    if (run.stoppedBy) return;
  }
}

export function finishConstrained(
  reader: Reader,
  values: readonly unknown[],
  record: unknown,
  run: Run,
  mark: number,
): unknown {
  const { schema, mode } = reader.plan;
  const real = !schema.options.construct && !run.failedSince(mark);
  const filled = mode.inspects
    ? (record as Dictionary)
    : fill(reader, values, real ? instantiate(schema.target) : {});
  const ready = real || mode.inspects;
  const preview = (): object => (ready ? filled : previewOfUnchecked(schema, definedIn(filled)));
  return after(checkConstraints(reader, values, preview(), record, run), () => {
    if (!run.failedSince(mark))
      return runChecks(reader, ready ? filled : construct(schema, filled), record, run);
    return after(runEarlyChecks(reader, preview, record, run, mark), () => {
      run.restoreOrder(mark);
      return FAILED;
    });
  });
}

/** All that follows the reading of a record's fields, whose issues start at `mark`. */
export function finishObject(
  reader: Reader,
  values: readonly unknown[],
  record: unknown,
  run: Run,
  mark: number,
): unknown {
  const { knownKeys, constrained, checks, mode } = reader.plan;
  if (knownKeys) reportUnknownKeys(knownKeys, record as Dictionary, run);
  if (run.stoppedBy) return FAILED;
  if (constrained.length > 0) return finishConstrained(reader, values, record, run, mark);
  if (run.failedSince(mark))
    return hasEarlyChecks(reader.plan) ? finishConstrained(reader, values, record, run, mark) : FAILED;
  const instance = mode.inspects ? (record as object) : build(reader, values);
  return checks.length > 0 ? runChecks(reader, instance, record, run) : instance;
}
