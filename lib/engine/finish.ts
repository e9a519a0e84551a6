import { UNKNOWN_KEY } from '../issues/problem';
import type { Run } from '../issues/run';
import { problemFrom } from '../rules/user-rules';
import { instantiate } from '../schema/model';
import type { Dictionary } from '../values/objects';
import { checkConstraints } from './constraints';
import type { Reader } from './contract';
import { build, construct, fill, sketch, standIn } from './instances';
import { after, awaited, FAILED, inTurn } from './outcome';

export function reportUnknownKeys(known: ReadonlySet<string>, record: Dictionary, run: Run): void {
  for (const key in record) {
    if (known.has(key) || !Object.hasOwn(record, key) || record[key] === undefined) continue;
    run.add({ problem: UNKNOWN_KEY, path: [key], rank: Infinity });
    if (run.stoppedBy) return;
  }
}

/** Runs the `@Check` methods on an instance whose fields are all valid. */
export function runChecks({ plan, slots }: Reader, instance: object, record: unknown, run: Run): unknown {
  const { checks, steps, schema, origin } = plan;
  if (checks.length === 0) return instance;
  const start = run.findings.length;
  const verdicts = inTurn(checks.length, run, (index) => {
    const { owner, name, options, invoke } = checks[index];
    const label = `${schema.name}.${name}`;
    const subject =
      instance instanceof owner
        ? instance
        : standIn(owner, origin ? [instance, record as object] : [instance]);
    return awaited(invoke(subject, run.settings.context), run, label, (verdict) => {
      const problem = problemFrom(verdict, label);
      if (!problem) return;
      const mark = run.findings.length;
      run.report(problem);
      const blamed = steps.findIndex(({ property }) => property === options.path);
      if (blamed >= 0) slots[blamed].place(mark, record, run);
      else if (options.path !== undefined) run.place(mark, [options.path]);
    });
  });
  return after(verdicts, () => (run.failedSince(start) ? FAILED : instance));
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
  return after(
    checkConstraints(reader, values, ready ? filled : sketch(schema.target, filled), record, run),
    () => {
      if (!run.failedSince(mark))
        return runChecks(reader, ready ? filled : construct(schema, filled), record, run);
      run.restoreOrder(mark);
      return FAILED;
    },
  );
}

/** All that follows the reading of a record's fields, whose issues start at `mark`. */
export function finishObject(
  reader: Reader,
  values: readonly unknown[],
  record: unknown,
  run: Run,
  mark: number,
): unknown {
  const { knownKeys, constrained, mode } = reader.plan;
  if (knownKeys) reportUnknownKeys(knownKeys, record as Dictionary, run);
  if (run.stoppedBy) return FAILED;
  if (constrained.length > 0) return finishConstrained(reader, values, record, run, mark);
  if (run.failedSince(mark)) return FAILED;
  return runChecks(reader, mode.inspects ? (record as object) : build(reader, values), record, run);
}
