import { checkValue } from '../engine/checking';
import { after, inTurn, Pending } from '../engine/outcome';
import { checkOptions, within } from '../issues/mistakes';
import { Problem } from '../issues/problem';
import { type Finding, Run, type RunSettings } from '../issues/run';
import { divideOptions, planChecking } from '../plan/checking';
import { type Step } from '../plan/model';
import { checkOptionsFit } from '../schema/check-field';
import { RULE_OPTIONS } from '../schema/expectations';
import type { AnyOptions } from '../schema/options';
import type { Type } from '../types/contract';
import { isNothing } from '../values/objects';
import { type Draft, entryOf, makeDraft, relationEntry, withEntry } from './draft';
import { valueAfter } from './previews';
import { takeFindings, unattended } from './stage-field';

export function stepNamed({ reader }: Draft, property: string): Step | undefined {
  return reader.plan.steps.find((step) => step.property === property);
}

/** Runs `action`, and files what it reports under the field, now or once it has been awaited. */
export function reportOn(
  draft: Draft,
  step: Step,
  settings: RunSettings,
  action: (run: Run) => unknown,
): Draft {
  const entry = entryOf(draft, step);
  const run = new Run(settings, true);
  const outcome = action(run);
  const take = (): readonly Finding[] =>
    takeFindings({ step, slot: draft.reader.slots[step.index], record: draft.record }, 0, run);
  if (outcome instanceof Pending)
    return withEntry(draft, {
      ...entry,
      late: [...(entry.late ?? []), unattended(outcome.promise.then(take))],
    });
  return run.failedSince(0)
    ? withEntry(draft, { ...entry, findings: [...entry.findings, ...take()] })
    : draft;
}

/** For a key of the input that need not be a field. */
export function reportOnKey(draft: Draft, key: string, problem: Problem, settings: RunSettings): Draft {
  const step = stepNamed(draft, key);
  if (step) return reportOn(draft, step, settings, (run) => run.report(problem));
  return makeDraft({ ...draft, findings: [...draft.findings, { problem, path: [key], rank: Infinity }] });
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
      const mark = run.findings.length;
      return after(checkElement(items[index], run), () => run.place(mark, [keys?.[index] ?? index]));
    });
    return after(elements, () => checkValue(checking, value, run));
  };
}

export function validateField(draft: Draft, step: Step, rules: unknown, settings: RunSettings): Draft {
  const options = (typeof rules === 'function' ? { validate: rules } : rules) as AnyOptions;
  within(step.label, () => {
    checkOptions(options, RULE_OPTIONS);
    checkOptionsFit(options, step.field.type);
  });
  const entry = entryOf(draft, step);
  const value = entry.changed || entry.replacement ? valueAfter(draft, step) : undefined;
  if (isNothing(value)) return draft;
  const timeZone = step.field.options.timeZone ?? draft.reader.plan.planning.merged.timeZone;
  const check = checker(step.label, step.field.type, { ...options, timeZone });
  return reportOn(draft, step, settings, (run) => check(value, run));
}

export function mapChildren(draft: Draft, step: Step, change: (child: Draft) => Draft): Draft {
  const entry = entryOf(draft, step);
  if (!entry.children) return draft;
  const drafts = entry.children.drafts.map((child) => (child.entries ? change(child) : child));
  return withEntry(draft, relationEntry(entry, draft.target, { ...entry.children, drafts }));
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
