import { checkValue } from '../engine/check-value';
import { runChecks } from '../engine/checks';
import { checkField, UNJUDGED, viewsOf } from '../engine/constraints';
import type { Reader } from '../engine/contract';
import { after, FAILED, inTurn, Pending } from '../engine/outcome';
import { type ReportedProblem, Run, type RunOptions } from '../issues/run';
import type { Step } from '../plan/model';
import type { Constraints } from '../rules/constraint';
import { sameValue } from '../schema/equality';
import type { Check } from '../schema/model';
import { type Dictionary, isNothing } from '../values/objects';
import { tryReading, UNREADABLE } from './draft';

// A rule on what an update did not send may have been broken for years, and must not refuse every update. So it
// counts only if it fails on the object as it would be, and passes on the object as it is.

export type Rule = (object: Dictionary, run: Run) => unknown;

/** What a rule reported, or what it threw. */
type Answer = readonly ReportedProblem[] | { readonly thrown: unknown };

/** An object before and after an update. Each is made only if a rule needs it. */
export interface Comparison {
  readonly reader: Reader;
  before(): Dictionary;
  after(): Dictionary;
  /** The fields that the update got wrong. A rule that reads one is not judged. */
  readonly failed: readonly string[];
  /** Told when a sync call passes over an async rule. */
  skipsAsync(): void;
  /** The object is new, and its ORM may have yet to finish it. So a rule that throws on it gives no verdict. */
  readonly isNew?: boolean;
}

function answerOf(rule: Rule, object: Dictionary, settings: RunOptions): Answer | Pending {
  const run = new Run(settings, true);
  try {
    const outcome = rule(object, run);
    if (!(outcome instanceof Pending)) return run.problems;
    return new Pending(
      outcome.promise.then(
        () => [run.problems],
        (thrown: unknown) => [{ thrown }],
      ),
    );
  } catch (thrown) {
    return { thrown };
  }
}

/** What a rule reports without waiting. One that throws gives no verdict. */
export function problemsNow(
  rule: Rule,
  object: Dictionary,
  settings: RunOptions,
): readonly ReportedProblem[] {
  const answer = answerOf(rule, object, settings);
  return answer instanceof Pending || 'thrown' in answer ? [] : answer;
}

export function identify({ problem, path }: ReportedProblem): string {
  return JSON.stringify([problem.code, path]);
}

export function reportIfNew(rule: Rule, comparison: Comparison, run: Run): unknown {
  const ask = (object: Dictionary, next: (answer: Answer) => unknown): unknown => {
    const answer = answerOf(rule, object, run.settings);
    return answer instanceof Pending && !run.waits ? comparison.skipsAsync() : after(answer, next);
  };
  return ask(comparison.after(), (later) => {
    if ('thrown' in later ? comparison.isNew : later.length === 0) return undefined;
    return ask(comparison.before(), (earlier) => {
      if ('thrown' in earlier) return undefined;
      if ('thrown' in later) throw later.thrown;
      const known = new Set(earlier.map(identify));
      return run.replay(later.filter((reported) => !known.has(identify(reported))));
    });
  });
}

/** Of class-validator's rules on a field that keeps its value, only those that see other fields can change their mind. */
function constraintsToRun(all: Constraints, differs: boolean, comparison: Comparison, run: Run): Constraints {
  const due = all.rules.filter(({ seesObject }) => differs || seesObject || all.conditions.length > 0);
  const rules = due.filter(({ waits }) => run.waits || !waits);
  if (rules.length < due.length) comparison.skipsAsync();
  return { ...all, rules };
}

/** Which of a field's rules to run. */
interface FieldRules {
  /** Its type and its own rules. */
  readonly ownRules: boolean;
  readonly constraints: Constraints | undefined;
  readonly failed: readonly string[];
}

function syncRulesOf({ constraints }: Step): FieldRules {
  const rules = constraints?.rules.filter(({ waits }) => !waits) ?? [];
  return { ownRules: true, constraints: constraints && { ...constraints, rules }, failed: [] };
}

/** The rules of one field, for this value of it. */
export function fieldRule(
  { plan, slots }: Reader,
  step: Step,
  value: unknown,
  due = syncRulesOf(step),
): Rule {
  const { ownRules, constraints, failed } = due;
  const slot = slots[step.index];
  const outcomes = plan.steps.map(({ property }) => (failed.includes(property) ? FAILED : UNJUDGED));
  return (object, run) => {
    if (value === UNREADABLE) return undefined;
    const place = (mark: number) => (): void => slot.place(mark, object, run);
    const judgeValue = (): unknown => {
      if (!step.relation || isNothing(value)) return slot.read(value, object, run, 1);
      return step.value && after(checkValue(step.value, value, run), place(0));
    };
    return after(ownRules && judgeValue(), (outcome) => {
      if (!constraints || outcome === FAILED) return undefined;
      const [mark, view] = [run.problems.length, viewsOf(plan, outcomes, object, true)(step)];
      return after(checkField({ ...step, constraints }, value, view, plan.schema.name, run), place(mark));
    });
  };
}

export function recheckField(step: Step, comparison: Comparison, run: Run): unknown {
  const { reader, failed } = comparison;
  const [earlier, later] = [comparison.before(), comparison.after()].map((object) =>
    tryReading(object, step),
  );
  if (
    later === UNREADABLE ||
    (step.relation && later === undefined && earlier === undefined && step.relation.orm)
  )
    return undefined;
  const differs = step.relation !== undefined || !sameValue(step.field.type, earlier, later);
  const constraints =
    step.constraints && constraintsToRun(step.constraints, differs && !step.relation, comparison, run);
  const due = { ownRules: differs && failed.length === 0, constraints, failed };
  const rule: Rule = (object, own) =>
    fieldRule(reader, step, object === comparison.after() ? later : earlier, due)(object, own);
  return differs || constraints ? reportIfNew(rule, comparison, run) : undefined;
}

export function recheckChecks(checks: readonly Check[], comparison: Comparison, run: Run): unknown {
  return inTurn(checks.length, run, (index) =>
    reportIfNew(
      (object, own) => runChecks(comparison.reader, object, object, own, true, [checks[index]]),
      comparison,
      run,
    ),
  );
}
