import { checkValue } from '../engine/checking';
import { after, inTurn, Pending } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { checkOptions, mistake, within } from '../issues/mistakes';
import { Problem, REQUIRED } from '../issues/problem';
import { type Finding, Run, type RunSettings } from '../issues/run';
import { divideOptions, planChecking } from '../plan/checking';
import { childPlan, type Plan, type Step } from '../plan/model';
import { findRaw, variantOf } from '../plan/routing';
import { checkOptionsFit } from '../schema/check-field';
import { RULE_OPTIONS } from '../schema/expectations';
import { applyNaming } from '../schema/naming';
import type { AnyOptions } from '../schema/options';
import { booleanType } from '../types/boolean';
import type { Type } from '../types/contract';
import { isNothing, isObject, toList } from '../values/objects';
import { sameStructure } from '../values/structure';
import {
  type Draft,
  entryOf,
  makeDraft,
  type Member,
  membersOf,
  relationEntry,
  untouched,
  withEntry,
} from './draft';
import { findingsOf, trustedSpot, valueAfter } from './edits';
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
  return isNothing(value)
    ? draft
    : reportOn(draft, step, settings, (run) => checker(step.label, step.field.type, options)(value, run));
}

function mapChildren(draft: Draft, step: Step, change: (child: Draft) => Draft): Draft {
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

function isBlank(value: unknown): boolean {
  return (
    isNothing(value) ||
    (typeof value === 'string' && value.trim() === '') ||
    (Array.isArray(value) && value.length === 0)
  );
}

/** The input did not touch these children, so they have no drafts, and their owner takes their issues. */
function requireInKept(
  draft: Draft,
  step: Step,
  members: readonly Member[],
  path: readonly string[],
  settings: RunSettings,
): Draft {
  const plan = childPlan(trustedSpot(draft, step).step) as Plan;
  const run = new Run(settings);
  members.forEach((member, index) => {
    if (member.draft || !isObject(member.kept) || run.stoppedBy) return;
    const mark = run.findings.length;
    run.replay(
      findingsOf(
        validateRequired(untouched(readerOf(variantOf(plan, member.kept)), member.kept), path, settings),
        settings,
      ),
    );
    if (step.field.kind === 'hasMany') run.place(mark, [index]);
  });
  draft.reader.slots[step.index].place(0, draft.record, run);
  const added = run.findings.filter(
    ({ path: place }) => !draft.findings.some((other) => sameStructure(other.path, place)),
  );
  return added.length > 0 ? makeDraft({ ...draft, findings: [...draft.findings, ...added] }) : draft;
}

export function validateRequired(
  draft: Draft,
  [property, ...rest]: readonly string[],
  settings: RunSettings,
): Draft {
  const step = stepNamed(draft, property);
  if (!step || !draft.entries) return draft;
  const { findings, children, outcome } = entryOf(draft, step);
  if (findings.length > 0 && (rest.length === 0 || !children)) return draft;
  const members = children && membersOf(draft.target, step, children);
  const value = members ?? (outcome === null ? null : valueAfter(draft, step));
  if (rest.length === 0 ? isBlank(value) : isNothing(value))
    return reportOn(draft, step, settings, (run) => run.report(REQUIRED, step.value?.wording));
  if (rest.length === 0) return draft;
  const withChildren = mapChildren(draft, step, (child) => validateRequired(child, rest, settings));
  return requireInKept(
    withChildren,
    step,
    members ?? toList(value).map((kept) => ({ kept })),
    rest,
    settings,
  );
}

/** The first of these keys that the input has, which is thereby no unknown key. */
function claimKey(
  draft: Draft,
  keys: readonly string[],
  settings: RunSettings,
): [Draft, key: string, raw: unknown] {
  const { record, reader } = draft;
  const read = (key: string): unknown => reader.plan.source.readKey?.(record, key, new Run(settings));
  const key = keys.find((candidate) => read(candidate) !== undefined) ?? keys[0];
  const findings = draft.findings.filter(
    ({ problem, path }) => problem.code !== 'unknown_key' || path[0] !== key,
  );
  return [makeDraft({ ...draft, findings }), key, read(key)];
}

function inputName({ reader: { plan } }: Draft, property: string): string {
  return applyNaming(
    plan.planning.call.naming ?? plan.schema.options.naming ?? plan.planning.merged.naming,
    property,
  );
}

export function validateConfirmation(draft: Draft, step: Step, settings: RunSettings): Draft {
  if (!draft.entries) return draft;
  const property = `${step.property}Confirmation`;
  const [name] = step.names[0];
  const keys = [
    inputName(draft, property),
    property,
    applyNaming('snake_case', property),
    `${name}_confirmation`,
    `${name}Confirmation`,
  ];
  const [claimed, key, confirmation] = claimKey(draft, keys, settings);
  const raw = step.included ? findRaw(step, draft.record, new Run(settings)) : undefined;
  if (
    raw === undefined ||
    sameStructure(raw, confirmation) ||
    (confirmation === undefined && step.value?.isEmpty(raw))
  )
    return claimed;
  return reportOnKey(claimed, key, new Problem('invalid', `must match ${name}`, { field: name }), settings);
}

const NOT_ACCEPTED = new Problem('invalid', 'must be accepted');

export function validateAcceptance(draft: Draft, property: string, settings: RunSettings): Draft {
  if (typeof property !== 'string') mistake('validateAcceptance takes the name of a field or of a key.');
  if (!draft.entries) return draft;
  const step = stepNamed(draft, property);
  const [claimed, key, undeclared] = claimKey(draft, [inputName(draft, property), property], settings);
  const raw = step ? findRaw(step, draft.record, new Run(settings)) : undeclared;
  const accepted =
    booleanType.caster({ trueValues: step?.field.options.trueValues, coerce: true, held: false })(
      raw,
      0,
      0,
    ) === true;
  return accepted ? claimed : reportOnKey(claimed, step ? property : key, NOT_ACCEPTED, settings);
}
