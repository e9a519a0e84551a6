import type { Run } from '../issues/run';
import type { Checking } from '../plan/model';
import { problemFrom } from '../rules/user-rules';
import { awaited, inTurn, Pending } from './outcome';

/** Reports every rule that a cast value breaks. */
export function checkValue(
  { rules, validators, wording, label, whenFalse, stopsAtFirst }: Checking,
  value: unknown,
  run: Run,
): Pending | undefined {
  const start = run.problems.length;
  const isDone = (): boolean => stopsAtFirst && run.problems.length > start;
  for (let index = 0; index < rules.length && !isDone(); index++)
    if (!rules[index].test(value)) run.report(rules[index].problem, wording);
  if (validators.length === 0) return undefined;
  const judge = (verdict: unknown): void => {
    const problem = problemFrom(verdict, label, whenFalse);
    if (problem) run.report(problem, wording);
  };
  const outcome = inTurn(validators.length, run, (index) =>
    isDone() ? undefined : awaited(validators[index](value, run.settings.context), run, label, judge),
  );
  return outcome instanceof Pending ? outcome : undefined;
}
