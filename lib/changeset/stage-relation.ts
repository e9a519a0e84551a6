import { prepare } from '../engine/interpreted/read-value';
import { EMPTY, fail, Halt, inTurn } from '../engine/outcome';
import { mistake } from '../issues/mistakes';
import { NOT_A_LIST, Problem, REQUIRED } from '../issues/problem';
import { type Run, type Wording } from '../issues/run';
import { childPlan, type ContainerPlan, type Plan, type Step, type ValuePlan } from '../plan/model';
import type { Contents } from '../types/containers';
import { type Dictionary, isObject, isThenable } from '../values/objects';
import { currentChildren, currentValue, type Draft, type Entry, plainEntry, relationEntry } from './draft';
import { Matcher } from './matching';
import { type Spot, stageField, takeFindings } from './stage-field';

export type StageChild = (
  plan: Plan,
  record: unknown,
  matcher: Matcher | undefined,
  run: Run,
  depth: number,
) => Draft;

function checkLoaded(current: unknown, step: Step): void {
  const { onMissing = 'remove' } = step.field.options;
  if (step.field.kind === 'hasMany' && isObject(current) && !Array.isArray(current) && !isThenable(current)) {
    mistake(
      `${step.label} holds no array, so its children cannot be matched. Make it one, or leave it out with "except".`,
    );
  }
  const state = isThenable(current)
    ? 'holds a Promise'
    : current === undefined && onMissing !== 'remove' && 'is undefined';
  if (state)
    mistake(
      `${step.label} ${state}, so it is not loaded. Load the relation before updating it, or leave it out with "except".`,
    );
}

function reportMissing(
  existing: readonly unknown[],
  drafts: readonly Draft[],
  wording: Wording | undefined,
  run: Run,
): void {
  const named = new Set<unknown>(drafts.map(({ replaces }) => replaces));
  for (let index = 0; index < existing.length && !run.stoppedBy; index++) {
    if (!named.has(existing[index]))
      run.report(new Problem('missing_child', `must still have its item ${index}`, { index }), wording);
  }
}

/** The records of the children, or the outcome of a relation that has none. */
function open(
  step: Step,
  raw: unknown,
  target: Dictionary | undefined,
  run: Run,
): Contents | Halt | undefined {
  const value = step.value as ValuePlan;
  // A relation that the call leaves out is absent, and has no plan to prepare it by.
  const prepared = raw === undefined ? undefined : prepare(value, raw, run);
  const { onMissing = 'remove' } = step.field.options;
  // Null would remove the very children that `onMissing` protects.
  if (
    prepared === EMPTY &&
    step.whenEmpty === null &&
    onMissing !== 'remove' &&
    currentChildren(target, step).length > 0
  )
    return { items: [] };
  if (prepared === undefined || prepared instanceof Halt) return prepared;
  return value.kind === 'container'
    ? (value.open(prepared) ?? fail(run, NOT_A_LIST, value.wording))
    : { items: [prepared] };
}

function stageItems(
  items: readonly unknown[],
  { element }: ContainerPlan,
  plan: Plan,
  matcher: Matcher | undefined,
  run: Run,
  depth: number,
  stageChild: StageChild,
): Draft[] {
  return inTurn(items.length, run, (index) => {
    const item = items[index];
    return stageChild(
      plan,
      item === undefined || element.isEmpty(item) ? REQUIRED : item,
      matcher,
      run,
      depth + 1,
    );
  }) as Draft[];
}

export function stageRelation(
  spot: Spot,
  raw: unknown,
  target: Dictionary | undefined,
  run: Run,
  depth: number,
  stageChild: StageChild,
): Entry {
  const { step } = spot;
  const current = currentValue(target, step);
  if (target) checkLoaded(current, step);
  const mark = run.findings.length;
  const contents = open(step, raw, target, run);
  if (contents === undefined || contents instanceof Halt) {
    return stageField(
      spot,
      { outcome: contents, findings: takeFindings(spot, mark, run), later: undefined },
      target,
      run,
    );
  }
  const { items, keys } = contents;
  const value = step.value as ValuePlan;
  const plan = childPlan(step) as Plan;
  const matching = plan.planning.purpose.updating && !plan.mode.readsAll;
  const matcher = matching ? new Matcher(step, current) : undefined;
  const drafts =
    value.kind === 'container'
      ? stageItems(items, value, plan, matcher, run, depth, stageChild)
      : [stageChild(plan, items[0], matcher, run, depth + 1)];
  const { onMissing } = step.field.options;
  if (matching && onMissing === 'error')
    reportMissing(currentChildren(target, step), drafts, value.wording, run);
  const entry = plainEntry(step, undefined, false, takeFindings(spot, mark, run));
  return relationEntry(entry, target, {
    drafts,
    keys,
    keepsOthers: matching === true && onMissing === 'keep',
  });
}
