import { prepare } from '../engine/interpreted/read-value';
import { EMPTY, fail, FAILED, NoValue, inTurn } from '../engine/outcome';
import { throwSchemaError } from '../issues/schema-errors';
import { NOT_A_LIST, Problem, REQUIRED } from '../issues/problem';
import { Run, type Wording } from '../issues/run';
import { childPlan, type Plan, type Step, type ValuePlan } from '../plan/model';
import { makesPatch } from '../plan/patches';
import { IMMUTABLE } from '../plan/tags';
import { NOT_LOADED } from '../schema/relations';
import type { Contents } from '../types/containers';
import { type Dictionary, isObject } from '../values/objects';
import { asChildren, membersAfter, withChildren } from './children';
import { type Children, currentValue, type Draft, type Entry, plainEntry } from './draft';
import { Matcher } from './matching';
import { awaitedEntry, type Held, type RecordField, stageField, takeProblems } from './stage-field';

export type StageChild = (
  plan: Plan,
  record: unknown,
  matcher: Matcher | undefined,
  run: Run,
  depth: number,
) => Draft;

export function refuseUnloaded({ label }: Step): never {
  return throwSchemaError(
    `${label} does not hold its children, so it is not loaded. Load the relation before updating it, or leave it out with "except".`,
  );
}

/** Pointing at another row needs nothing from the one before. */
export function needsLoading({ relation, field, fixed }: Step): boolean {
  return relation?.many === true || !field.options.link || field.options.removeWhen !== undefined || fixed;
}

function checkLoaded(current: unknown, step: Step): void {
  if (step.relation?.many && isObject(current) && !Array.isArray(current)) {
    throwSchemaError(
      `${step.label} holds no array, so its children cannot be matched. Make it one, give the "orm" option an adapter, or leave it out with "except".`,
    );
  }
  const { onMissing = 'remove' } = step.field.options;
  if (current === NOT_LOADED ? needsLoading(step) : current === undefined && onMissing !== 'remove')
    refuseUnloaded(step);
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
function open(step: Step, raw: unknown, current: unknown, run: Run): Contents | NoValue | undefined {
  const value = step.value as ValuePlan;
  // A relation that the call leaves out is absent, and has no plan to prepare it by.
  const prepared = raw === undefined ? undefined : prepare(value, raw, run);
  const { onMissing = 'remove' } = step.field.options;
  // Null would remove the very children that `onMissing` protects.
  if (
    prepared === EMPTY &&
    step.whenEmpty === null &&
    onMissing !== 'remove' &&
    asChildren(step, current).length > 0
  )
    return { items: [] };
  if (prepared === undefined || prepared instanceof NoValue) return prepared;
  return value.kind === 'container'
    ? (value.open(prepared) ?? fail(run, NOT_A_LIST, value.wording))
    : { items: [prepared] };
}

function withoutFlagged(children: Children): Children {
  const { drafts, keys } = children;
  const stays = drafts.map(({ flagged }) => !flagged);
  const removed = drafts.flatMap(({ flagged, replaces }) =>
    flagged && replaces !== undefined ? [replaces] : [],
  );
  return {
    ...children,
    drafts: drafts.filter((_, index) => stays[index]),
    keys: (keys ?? [...drafts.keys()]).filter((_, index) => stays[index]),
    removed: removed.length > 0 ? new Set(removed) : undefined,
  };
}

/** The staging of one relation whose current children are known. */
class RelationStager {
  private readonly step: Step;
  private readonly mark: number;

  constructor(
    private readonly recordField: RecordField,
    private readonly held: Held | undefined,
    private readonly run: Run,
  ) {
    this.step = recordField.step;
    this.mark = run.problems.length;
  }

  stage(raw: unknown, depth: number, stageChild: StageChild): Entry {
    const { step, held, run } = this;
    if (held) checkLoaded(held.current, step);
    const contents = open(step, raw, held?.current, run);
    if (contents === undefined || contents instanceof NoValue) return this.withoutChildren(contents);
    const plan = childPlan(step) as Plan;
    const staged = this.stageChildren(plan, contents, depth, stageChild);
    const children = plan.removeWhen === undefined || makesPatch(plan) ? staged : withoutFlagged(staged);
    if (!step.relation?.many && children.drafts.length === 0) return this.withoutFlaggedChild(children);
    if (plan.linked && this.reportsTooMany(children)) return this.withoutChildren(FAILED);
    return withChildren(plainEntry(step, undefined, held?.current, false, this.takeProblems()), children);
  }

  private stageChildren(
    plan: Plan,
    { items, keys }: Contents,
    depth: number,
    stageChild: StageChild,
  ): Children {
    const { step, held, run } = this;
    const value = step.value as ValuePlan;
    const merges = plan.planner.purpose.updating === true && !plan.mode.readsAll;
    const matcher = merges || plan.linked ? new Matcher(step, held?.current) : undefined;
    const drafts = inTurn(items.length, run, (index) => {
      const item = items[index];
      const isEmpty = value.kind === 'container' && (item === undefined || value.element.isEmpty(item));
      return stageChild(plan, isEmpty ? REQUIRED : item, matcher, run, depth + 1);
    }) as Draft[];
    const { onMissing } = step.field.options;
    if (merges && onMissing === 'error')
      reportMissing(asChildren(step, held?.current), drafts, value.wording, run);
    return { drafts, keys, keepsOthers: merges && onMissing === 'keep', removed: undefined };
  }

  /** Judged before the other rules of a relation, since it bounds how many rows `link` is asked for. */
  private reportsTooMany(children: Children): boolean {
    const { step, held, run } = this;
    const { value } = step;
    const limit =
      value?.kind === 'container' && value.sizeRules.find(({ problem }) => problem.code === 'too_big');
    const members = limit ? membersAfter(step, held?.current, children) : [];
    if (!limit || limit.test(members.filter(({ draft }) => !draft?.flagged).length)) return false;
    run.report(limit.problem, value.wording);
    return true;
  }

  private withoutFlaggedChild({ removed }: Children): Entry {
    const { step, held, run } = this;
    if (!removed) return this.withoutChildren(undefined);
    if (step.whenEmpty === null || step.enforced) return this.withoutChildren(EMPTY);
    if (step.fixed) return this.withoutChildren(fail(run, IMMUTABLE, step.value?.wording));
    return plainEntry(step, undefined, held?.current, true);
  }

  private withoutChildren(outcome: unknown): Entry {
    return stageField(
      this.recordField,
      { outcome, problems: this.takeProblems(), later: undefined },
      this.held,
      this.run,
    );
  }

  private takeProblems(): Entry['problems'] {
    return takeProblems(this.recordField, this.mark, this.run);
  }
}

/** A copy, since an ORM changes its own list in place and a diff must still show the old one. */
function holding(current: unknown): Held {
  return { current: Array.isArray(current) ? [...(current as unknown[])] : current };
}

export function stageRelation(
  recordField: RecordField,
  raw: unknown,
  target: Dictionary | undefined,
  run: Run,
  depth: number,
  stageChild: StageChild,
): Entry {
  const { step } = recordField;
  const current = currentValue(target, step, true);
  const loading = target && current === NOT_LOADED && run.waits ? step.relation?.load(target) : undefined;
  if (!loading)
    return new RelationStager(recordField, target && holding(current), run).stage(raw, depth, stageChild);
  const stageLoaded = (loaded: unknown): Entry =>
    new RelationStager(recordField, holding(loaded), new Run(run.settings, true)).stage(
      raw,
      depth,
      stageChild,
    );
  return awaitedEntry(step, Promise.resolve(loading).then(stageLoaded));
}
