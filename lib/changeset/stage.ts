import type { Reader } from '../engine/contract';
import { reportUnknownKeys } from '../engine/finish';
import { readerOf } from '../engine/readers';
import { Problem } from '../issues/problem';
import { type Finding, NO_FINDINGS, overflowProblem, Run } from '../issues/run';
import type { Plan } from '../plan/model';
import { admit, chooseVariant, findRaw, route, variantOf } from '../plan/routing';
import { passes } from '../plan/sieve';
import { IMMUTABLE } from '../plan/tags';
import { sameValue } from '../schema/equality';
import { isRelation } from '../schema/model';
import { type Dictionary, isNothing, isObject } from '../values/objects';
import { currentValue, type Draft, type Entry, entryOf, makeDraft, plainEntry, withEntry } from './draft';
import { type Match, type Matcher, readingOf } from './matching';
import { normalizer, readSpot, stageField, takeFindings } from './stage-field';
import { stageRelation } from './stage-relation';

function refused(plan: Plan, record: unknown, findings: readonly Finding[], run: Run): Draft {
  return makeDraft({
    reader: readerOf(plan),
    record,
    target: undefined,
    replaces: undefined,
    entries: undefined,
    findings,
    stoppedBy: run.stoppedBy,
  });
}

function refusedFor(problem: Problem, plan: Plan, record: unknown, run: Run): Draft {
  const mark = run.findings.length;
  run.report(problem);
  return refused(plan, record, run.take(mark), run);
}

function stageFields(
  reader: Reader,
  record: unknown,
  target: Dictionary | undefined,
  replaces: object | undefined,
  run: Run,
  depth: number,
  keys?: Match['keys'],
): Draft {
  const { plan, slots } = reader;
  const { steps, knownKeys } = plan;
  const entries = new Array<Entry | undefined>(steps.length);
  for (let index = 0; index < steps.length && !run.stoppedBy; index++) {
    const step = steps[index];
    const raw = step.included ? findRaw(step, record, run) : undefined;
    if (raw === undefined && target) continue;
    // The commonest change by far: a good primitive for a field that anyone may set.
    if (target && !step.fixed && step.assignable && passes(step.value?.sieve, raw)) {
      entries[index] = plainEntry(step, raw, currentValue(target, step) !== raw, NO_FINDINGS);
      continue;
    }
    const spot = { step, slot: slots[index], record };
    if (isRelation(step.field)) {
      entries[index] = stageRelation(spot, raw, target, run, depth, stageChild);
      continue;
    }

    const reading =
      (keys && step.included && step.fixed && readingOf(keys, step)) || readSpot(spot, raw, run, depth);
    entries[index] = stageField(spot, reading, target, run);
  }
  const mark = run.findings.length;
  if (knownKeys) reportUnknownKeys(knownKeys, record as Dictionary, run);
  return makeDraft({
    reader,
    record,
    target,
    replaces,
    entries,
    findings: run.take(mark),
    stoppedBy: run.stoppedBy,
  });
}

/** The draft of one child of a relation: merged into the existing one that it names, or else new. */
export function stageChild(
  declared: Plan,
  record: unknown,
  matcher: Matcher | undefined,
  run: Run,
  depth: number,
): Draft {
  const plan = record instanceof Problem ? record : admit(declared, record, run, depth);
  if (plan instanceof Problem) return refusedFor(plan, declared, record, run);
  const tagged = chooseVariant(plan, record, run);
  const found = matcher?.match(tagged instanceof Problem ? plan : tagged, record, run, depth);
  if (found && (found.findings.length > 0 || run.stoppedBy))
    return refused(plan, record, found.findings, run);
  const existing = found?.existing;
  const variant = tagged instanceof Problem ? chooseVariant(plan, record, run, existing) : tagged;
  if (variant instanceof Problem) return refusedFor(variant, plan, record, run);
  if (!isObject(existing) || variantOf(plan, existing) === variant)
    return stageFields(readerOf(variant), record, existing, existing, run, depth, found?.keys);
  const tag = plan.choice?.step;
  if (tag?.field.options.immutable)
    return refusedFor(IMMUTABLE.at(tag.locator.pathIn(record, run)), plan, record, run);
  const draft = stageFields(readerOf(variant), record, undefined, existing, run, depth, found?.keys);
  return found?.byKey ? keepIdentity(draft, existing, run) : draft;
}

/** Another variant under the same key is still the same row, so what may not change is carried over. */
function keepIdentity(staged: Draft, existing: Dictionary, run: Run): Draft {
  const { plan, slots } = staged.reader;
  return plan.steps.reduce((draft, step) => {
    const current = currentValue(existing, step);
    if (isNothing(current) || !step.fixed || !step.assignable) return draft;
    const entry = entryOf(draft, step);
    const differs =
      entry.children !== undefined ||
      (entry.changed && !sameValue(step.field.type, normalizer(step.field.type)(current), entry.outcome));
    const mark = run.findings.length;
    if (differs) run.report(IMMUTABLE, step.value?.wording);
    const findings = [
      ...entry.findings.filter(({ problem }) => problem.code !== 'required'),
      ...takeFindings({ step, slot: slots[step.index], record: draft.record }, mark, run),
    ];
    return withEntry(draft, plainEntry(step, current, true, findings));
  }, staged);
}

function stageRoot(root: Reader, record: unknown, target: Dictionary | undefined, run: Run): Draft {
  const plan = route(root.plan, record, run, 1, target);
  if (plan instanceof Problem) return refusedFor(plan, root.plan, record, run);
  const { choice } = root.plan;
  if (choice && target && variantOf(root.plan, target).schema !== plan.schema) {
    return refusedFor(IMMUTABLE.at(choice.step.names[0]), root.plan, record, run);
  }
  return stageFields(plan === root.plan ? root : readerOf(plan), record, target, target, run, 1);
}

/** Reads a record against an existing object, or against none. Nothing is assigned. */
export function stage(root: Reader, record: unknown, target: Dictionary | undefined, run: Run): Draft {
  try {
    return stageRoot(root, record, target, run);
  } catch (error) {
    return refusedFor(overflowProblem(error, run.settings), root.plan, record, new Run(run.settings));
  }
}
