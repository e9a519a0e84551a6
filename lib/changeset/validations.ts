import { checkValue } from '../engine/check-value';
import { after, inTurn, Pending, settled } from '../engine/outcome';
import { checkOptions } from '../issues/option-checks';
import { within } from '../issues/schema-errors';
import { Problem } from '../issues/problem';
import { type ReportedProblem, Run, type RunOptions } from '../issues/run';
import { divideOptions, planChecking } from '../plan/checking';
import { type Step } from '../plan/model';
import { checkOptionsFit } from '../schema/check-field';
import { RULE_OPTIONS } from '../schema/option-tables';
import type { AnyOptions } from '../schema/options';
import type { Type } from '../types/contract';
import { isNothing } from '../values/objects';
import { mapEntry } from './children';
import { type Draft, draftsIn, type Entry, entryOf, makeDraft, stepNamed, withEntry } from './draft';
import { valueAfter } from './values-after';
import { settle } from './await-drafts';
import { takeProblems, unattended } from './stage-field';

/** Runs `action`, and files what it reports under the field, now or once it has been awaited. */
export function reportOn(
  draft: Draft,
  step: Step,
  settings: RunOptions,
  action: (run: Run) => unknown,
): Draft {
  const entry = entryOf(draft, step);
  const run = new Run(settings, true);
  const outcome = action(run);
  const take = (): readonly ReportedProblem[] =>
    takeProblems({ step, slot: draft.reader.slots[step.index], record: draft.record }, 0, run);
  if (outcome instanceof Pending)
    return withEntry(draft, {
      ...entry,
      late: [...(entry.late ?? []), unattended(outcome.promise.then(take))],
    });
  return run.failedSince(0)
    ? withEntry(draft, { ...entry, problems: [...entry.problems, ...take()] })
    : draft;
}

/** For a key of the input that need not be a field. */
export function reportOnKey(draft: Draft, key: string, problem: Problem, settings: RunOptions): Draft {
  const step = stepNamed(draft, key);
  if (step) return reportOn(draft, step, settings, (run) => run.report(problem));
  return makeDraft({ ...draft, problems: [...draft.problems, { problem, path: [key], rank: Infinity }] });
}

function checker(label: string, type: Type, options: AnyOptions): (value: unknown, run: Run) => unknown {
  if (type.kind !== 'container') {
    const checking = planChecking(label, type, options);
    return (value, run) => checkValue(checking, value, run);
  }
  const [own, forElement] = divideOptions(options, false);
  const [checking, checkElement] = [planChecking(label, type, own), checker(label, type.element, forElement)];
  return (value, run) => {
    const { items = [], keys } = type.container.open(value) ?? {};
    const elements = inTurn(items.length, run, (index) => {
      const mark = run.problems.length;
      return after(checkElement(items[index], run), () => run.place(mark, [keys?.[index] ?? index]));
    });
    return after(elements, () => checkValue(checking, value, run));
  };
}

export function validateField(draft: Draft, step: Step, rules: unknown, settings: RunOptions): Draft {
  const options = (typeof rules === 'function' ? { validate: rules } : rules) as AnyOptions;
  within(step.label, () => {
    checkOptions(options, RULE_OPTIONS);
    checkOptionsFit(options, step.field.type);
  });
  const timeZone = step.field.options.timeZone ?? draft.reader.plan.planner.merged.timeZone;
  const check = checker(step.label, step.field.type, { ...options, timeZone });
  const judge = (known: Draft, run: Run): unknown => {
    const value = entryOf(known, step).changed ? valueAfter(known, step) : undefined;
    return isNothing(value) ? undefined : check(value, run);
  };
  const { replacement, children } = entryOf(draft, step);
  const isKnown = !replacement && !(children && draft.waitsFor && awaitsLinks(children.drafts));
  return reportOn(draft, step, settings, (run) =>
    isKnown
      ? judge(draft, run)
      : new Pending(settle(draft, settings).then((known) => settled(judge(known, run)))),
  );
}

function awaitsLinks(children: readonly Draft[]): boolean {
  return children.flatMap(draftsIn).some(({ link }) => link?.answer);
}

/** Changes the children that the input touched, as soon as they are known. A linked row is never changed. */
export function mapChildren(draft: Draft, step: Step, change: (child: Draft) => Draft): Draft {
  const map = (entry: Entry): Entry =>
    mapEntry(entry, (child) => (child.entries && !child.link && !child.flagged ? change(child) : child));
  const entry = entryOf(draft, step);
  if (entry.replacement)
    return withEntry(draft, { ...entry, replacement: unattended(entry.replacement.then(map)) });
  return entry.children ? withEntry(draft, map(entry)) : draft;
}

export function validateNested(
  draft: Draft,
  [property, ...rest]: readonly string[],
  change: (child: Draft, relation: Step) => Draft,
): Draft {
  const step = stepNamed(draft, property);
  return step
    ? mapChildren(draft, step, (child) =>
        rest.length > 0 ? validateNested(child, rest, change) : change(child, step),
      )
    : draft;
}
