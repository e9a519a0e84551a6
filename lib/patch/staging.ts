import { DraftChangeset } from '../changeset/changeset';
import type { Changeset } from '../changeset/changeset-types';
import { asChildren } from '../changeset/children';
import { currentValue, type Draft, makeDraft } from '../changeset/draft';
import { put } from '../changeset/edits';
import type { Match, Matcher } from '../changeset/matching';
import { stage } from '../changeset/stage';
import { refusedFor, stageObject } from '../changeset/stage-object';
import type { StageChild } from '../changeset/stage-relation';
import { valueAfter } from '../changeset/values-after';
import type { Reader } from '../engine/contract';
import { readerOf } from '../engine/readers';
import { Problem } from '../issues/problem';
import { overflowProblem, Run } from '../issues/run';
import { throwSchemaError } from '../issues/schema-errors';
import { BUILT_IN, type CallOptions, settingsOf } from '../morph/call-options';
import { updaterFor } from '../morph/updating';
import type { Plan, Step } from '../plan/model';
import { route, variantOf } from '../plan/routing';
import { type Dictionary, isObject, isPlainObject } from '../values/objects';

/** What a patch means for one object: input for an update, and what such input cannot say. */
export class ObjectPatch {
  readonly cleared: Step[] = [];
  /** The members that leave its `@Rest`. */
  readonly deleted = new Set<string>();
  readonly problems: Problem[] = [];

  constructor(
    readonly plan: Plan,
    readonly target: Dictionary | undefined,
    readonly input: Dictionary,
  ) {
    if (plan.source.kind !== 'object')
      throwSchemaError(
        `${plan.schema.name} is read through an accessor, so a patch has no names for its fields.`,
      );
  }

  /** Whether the field is cleared by `[]`: a list that is never absent, or children that `onMissing` must judge. */
  clearsToList(step: Step): boolean {
    const { onMissing = 'remove' } = step.field.options;
    const isGuarded = onMissing !== 'remove' && asChildren(step, currentValue(this.target, step)).length > 0;
    return step.fallback.kind === 'list' || (step.relation?.many === true && !step.enforced && isGuarded);
  }

  stage(run: Run, depth: number, stageChild: StageChild, keys?: Match['keys']): Draft {
    const { plan, target, input } = this;
    const subject = {
      reader: readerOf(plan),
      record: input,
      keys,
      target,
      replaces: target,
      continues: target,
    };
    let draft = stageObject(subject, run, depth, stageChild);
    for (const step of this.cleared) draft = put(draft, step, undefined, run.settings);
    if (this.deleted.size > 0) draft = this.withoutDeleted(draft, run);
    return withProblems(draft, this.problems, run);
  }

  private withoutDeleted(draft: Draft, run: Run): Draft {
    const rest = this.plan.steps.find((step) => step.rest) as Step;
    const members = Object.entries(valueAfter(draft, rest) ?? {});
    const kept = members.filter(([key]) => !this.deleted.has(key));
    return kept.length < members.length ? put(draft, rest, Object.fromEntries(kept), run.settings) : draft;
  }
}

export function withProblems(draft: Draft, problems: readonly Problem[], run: Run): Draft {
  if (problems.length === 0 && draft.stoppedBy === run.stoppedBy) return draft;
  const mark = run.problems.length;
  for (const problem of problems) run.report(problem);
  return makeDraft({ ...draft, problems: [...draft.problems, ...run.take(mark)], stoppedBy: run.stoppedBy });
}

/** A matcher counts each key that it is asked for, so one that has answered must not be asked again. */
export function answering(match: Match | undefined): Matcher | undefined {
  return match && ({ match: () => match } as unknown as Matcher);
}

/** The variant that a record means for an existing object, unless it is another than the object's own. */
export function ownVariant(
  plan: Plan,
  record: unknown,
  target: unknown,
  run: Run,
  depth: number,
): Plan | undefined {
  if (!isObject(target) || !isPlainObject(record)) return undefined;
  const variant = route(plan, record, run, depth, target);
  return variant === variantOf(plan, target) ? variant : undefined;
}

/** What no patch format has a meaning for, such as a list, is left to an update. */
export function stageRoot(
  reader: Reader,
  record: unknown,
  target: Dictionary,
  run: Run,
  stagePatch: (plan: Plan, record: Dictionary) => Draft,
): Draft {
  const plan = ownVariant(reader.plan, record, target, run, 1);
  return plan ? stagePatch(plan, record as Dictionary) : stage(reader, record, target, run);
}

/** The changeset of a draft. `stagePatch` may throw a `Problem` that refuses the patch as a whole. */
export function patchChangeset<Instance extends object>(
  verb: string,
  instance: Instance,
  options: CallOptions | undefined,
  stagePatch: (reader: Reader, target: Dictionary, run: Run) => Draft,
): Changeset<Instance> {
  const { reader } = updaterFor(verb, instance, options, BUILT_IN);
  const settings = settingsOf(BUILT_IN.settings, options);
  let draft: Draft;
  try {
    draft = stagePatch(reader, instance as Dictionary, new Run(settings, true));
  } catch (error) {
    const problem = error instanceof Problem ? error : overflowProblem(error, settings);
    draft = refusedFor(problem, reader.plan, {}, new Run(settings));
  }
  // The class knows fields by name alone. Their types are for the caller's compiler.
  return new DraftChangeset(draft, reader.plan.schema, settings) as unknown as Changeset<Instance>;
}
