import type { Run } from '../issues/run';
import type { Plan } from '../plan/model';
import { problemFrom } from '../rules/user-rules';
import type { Check } from '../schema/model';
import { previewAs } from '../schema/preview';
import type { Reader } from './contract';
import { unlessUnknown } from './unknown-fields';
import { type RuleInput, objectForRule } from './object-for-rule';
import { after, awaited, FAILED, inTurn } from './outcome';

function verdictOf(
  { owner, invoke }: Check,
  plan: Plan,
  input: RuleInput,
  record: unknown,
  context: unknown,
): unknown {
  const { instance } = input;
  const subject = objectForRule(owner, plan, input, (whole) =>
    previewAs(whole, plan.origin ? [instance, record as object] : [instance], plan.orm),
  );
  return subject === instance
    ? invoke(instance, context)
    : unlessUnknown(() => invoke(subject, context), true);
}

/** Runs `@Check` methods on an instance whose fields are all valid. */
export function runChecks(
  { plan, slots }: Reader,
  instance: object,
  record: unknown,
  run: Run,
  merged = false,
  checks = merged ? plan.mergeChecks : plan.checks,
  unknown: readonly string[] = [],
): unknown {
  if (checks.length === 0) return instance;
  const start = run.problems.length;
  const verdicts = inTurn(checks.length, run, (index) => {
    const { name, options } = checks[index];
    const label = `${plan.schema.name}.${name}`;
    return awaited(
      verdictOf(checks[index], plan, { instance, merged, unknown }, record, run.settings.context),
      run,
      label,
      (verdict) => {
        const problem = problemFrom(verdict, label);
        if (!problem) return;
        const mark = run.problems.length;
        run.report(problem);
        const blamed = plan.steps.findIndex(({ property }) => property === options.path);
        if (blamed >= 0) slots[blamed].place(mark, record, run);
        else if (options.path !== undefined) run.place(mark, [options.path]);
      },
    );
  });
  return after(verdicts, () => (run.failedSince(start) ? FAILED : instance));
}

export function hasEarlyChecks({ mergeChecks }: Plan): boolean {
  return mergeChecks.some(({ options }) => options.needs);
}

/** Runs the checks whose `needs` are met on an object that has issues since `mark`. `preview` makes it as it stands. */
export function runEarlyChecks(
  reader: Reader,
  preview: () => object,
  record: unknown,
  run: Run,
  mark: number,
  merged = false,
): unknown {
  const { steps, checks, mergeChecks } = reader.plan;
  const ranks = new Set(run.problems.slice(mark).map(({ rank }) => rank));
  const unknown = steps.filter(({ index }) => ranks.has(index)).map(({ property }) => property);
  const due = (merged ? mergeChecks : checks).filter(({ options }) =>
    options.needs?.every((property) => !unknown.includes(property)),
  );
  return due.length > 0 && !run.stoppedBy && runChecks(reader, preview(), record, run, merged, due, unknown);
}
