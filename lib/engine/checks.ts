import type { Run } from '../issues/run';
import type { Plan } from '../plan/model';
import { Selection } from '../plan/selection';
import { problemFrom } from '../rules/user-rules';
import type { Check } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import { standIn } from '../schema/stand-ins';
import { readProperty } from '../values/objects';
import type { Reader } from './contract';
import { unlessGap, withGaps } from './gaps';
import { after, awaited, FAILED, inTurn } from './outcome';

/** A check may count on an enforced field. Where one was left out, a check that reads it does not apply. */
function verdictOf(
  { owner, invoke }: Check,
  { selection, origin, schema }: Plan,
  instance: object,
  record: unknown,
  context: unknown,
): unknown {
  const isOwn = instance instanceof owner;
  if (isOwn && selection === Selection.ALL) return invoke(instance, context);
  const whole = isOwn ? schema : schemaOf(owner);
  const gapsIn = (object: object): string[] =>
    whole.fields
      .filter(
        ({ enforced, storage, property }) =>
          enforced &&
          (storage !== 'getter' || whole.options.construct) &&
          readProperty(object, property) === undefined,
      )
      .map(({ property }) => property);
  if (isOwn && gapsIn(instance).length === 0) return invoke(instance, context);
  const subject = standIn(whole, origin ? [instance, record as object] : [instance]);
  return unlessGap(() => invoke(withGaps(subject, gapsIn(subject)), context), true);
}

/** Runs `@Check` methods on an instance whose fields are all valid. */
export function runChecks(
  { plan, slots }: Reader,
  instance: object,
  record: unknown,
  run: Run,
  checks = plan.checks,
): unknown {
  if (checks.length === 0) return instance;
  const start = run.findings.length;
  const verdicts = inTurn(checks.length, run, (index) => {
    const { name, options } = checks[index];
    const label = `${plan.schema.name}.${name}`;
    return awaited(
      verdictOf(checks[index], plan, instance, record, run.settings.context),
      run,
      label,
      (verdict) => {
        const problem = problemFrom(verdict, label);
        if (!problem) return;
        const mark = run.findings.length;
        run.report(problem);
        const blamed = plan.steps.findIndex(({ property }) => property === options.path);
        if (blamed >= 0) slots[blamed].place(mark, record, run);
        else if (options.path !== undefined) run.place(mark, [options.path]);
      },
    );
  });
  return after(verdicts, () => (run.failedSince(start) ? FAILED : instance));
}
