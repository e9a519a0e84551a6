import type { Changeset } from '../changeset/changeset-types';
import type { Draft } from '../changeset/draft';
import { checkSelected } from '../changeset/held-values';
import type { Match } from '../changeset/matching';
import { stageChild } from '../changeset/stage-child';
import type { StageChild } from '../changeset/stage-relation';
import { Problem } from '../issues/problem';
import type { Run } from '../issues/run';
import type { CallOptions } from '../morph/call-options';
import type { UpdateOptions } from '../morph/options';
import { leavesOf, type Plan, type Step } from '../plan/model';
import { findRaw, route } from '../plan/routing';
import type { KeyPath } from '../sources/source';
import {
  type Dictionary,
  isNothing,
  isObject,
  isPlainObject,
  readPath,
  writePath,
  writeProperty,
} from '../values/objects';
import { elementOf } from './fields';
import { uncoversMember } from './hidden-members';
import { InnerInstances } from './inner-instances';
import { keepsSome, mergeValues } from './merge-values';
import { memberOf } from './pointer';
import { memberReadsBack, ONLY_AS_A_WHOLE, readsBack, writtenField } from './read-back';
import { isFlagged } from './removal-flag';
import { answering, ObjectPatch, ownVariant, patchChangeset, stageRoot } from './staging';

function written({ plan, target }: ObjectPatch, step: Step, run: Run): Dictionary {
  checkSelected(plan, step, target);
  return target ? writtenField(step, plan, target, run.settings) : {};
}

function readNull(patch: ObjectPatch, step: Step): void {
  if (!patch.target || step.whenEmpty === null || step.enforced) return;
  for (const name of leavesOf(step).flatMap(({ names }) => names))
    if (readPath(patch.input, name) === null) writePath(patch.input, name, undefined);
  if (patch.clearsToList(step)) writePath(patch.input, step.names[0], []);
  else patch.cleared.push(step);
}

function mergeField(patch: ObjectPatch, step: Step, sent: Dictionary, run: Run): void {
  const name = step.locator.pathIn(patch.input, run) as KeyPath;
  const base = readPath(written(patch, step, run), step.names[0]);
  const { target, plan } = patch;
  const merged = mergeValues(base, sent, run.settings.maxDepth, step.value);
  const isRefused =
    target &&
    keepsSome(base, sent) &&
    (!readsBack(step, base, target, run.settings) ||
      uncoversMember(step, plan, target, [sent, merged], run.settings));
  const value = { held: target?.[step.property], before: base, after: merged, path: name };
  const problems = isRefused
    ? [ONLY_AS_A_WHOLE.at(name)]
    : new InnerInstances(run.settings).problemsIn(step.value, value);
  patch.problems.push(...problems);
  writePath(patch.input, name, problems.length > 0 ? undefined : merged);
}

/** `combine` needs the parts that were not sent, too. */
function mergeParts(patch: ObjectPatch, step: Step, run: Run): void {
  const held = written(patch, step, run);
  const kept = leavesOf(step).filter(
    (part) => findRaw(part, patch.input, run) === undefined && !isNothing(readPath(held, part.names[0])),
  );
  if (patch.target && kept.length > 0 && !readsBack(step, held, patch.target, run.settings))
    patch.problems.push(ONLY_AS_A_WHOLE.at(step.names[0]));
  for (const { names } of kept) writePath(patch.input, names[0], readPath(held, names[0]));
}

function mergeRest(patch: ObjectPatch, step: Step, run: Run): void {
  const others = Object.entries(patch.input).filter(([key]) => !step.rest?.isReserved(key));
  const held = others.length > 0 ? written(patch, step, run) : {};
  for (const [key, sent] of others) {
    const base = memberOf(held, key);
    if (sent === null) {
      patch.deleted.add(key);
      delete patch.input[key];
    } else if (
      patch.target &&
      keepsSome(base, sent) &&
      !memberReadsBack(step, key, base, patch.target, run.settings)
    ) {
      patch.problems.push(ONLY_AS_A_WHOLE.at([key]));
      delete patch.input[key];
    } else {
      const after = mergeValues(base, sent, run.settings.maxDepth, elementOf(step));
      const value = { held: readPath(patch.target, [step.property, key]), before: base, after, path: [key] };
      patch.problems.push(...new InnerInstances(run.settings).problemsIn(elementOf(step), value));
      writeProperty(patch.input, key, after);
    }
  }
}

/** Under a name such as `['a', 'b']`, a null for `a` takes `b` along. */
function isUnderNull({ names: [name] }: Step, record: Dictionary): boolean {
  return name.some((_, length) => length > 0 && readPath(record, name.slice(0, length)) === null);
}

/** A copy in the record's place, since the body may have the same object in a list too. */
function setApart({ input }: ObjectPatch, { names }: Step, sent: Dictionary): Dictionary {
  const copy = { ...sent };
  writePath(input, names.find((name) => readPath(input, name) === sent) ?? names[0], copy);
  return copy;
}

function stageMerge(patch: ObjectPatch, run: Run, depth: number, keys?: Match['keys']): Draft {
  const record = { ...patch.input };
  const singles = new Set<unknown>();
  for (const step of patch.plan.steps) {
    if (!step.included || step.lock || step.tags) continue;
    if (step.rest) {
      mergeRest(patch, step, run);
      continue;
    }
    if (!step.inline && isUnderNull(step, record)) writePath(patch.input, step.names[0], null);
    const sent = findRaw(step, patch.input, run);
    if (sent === null) readNull(patch, step);
    else if (step.relation)
      singles.add(step.inline || !isPlainObject(sent) ? sent : setApart(patch, step, sent));
    else if (sent !== undefined && step.inline) mergeParts(patch, step, run);
    else if (isPlainObject(sent)) mergeField(patch, step, sent, run);
  }
  return patch.stage(run, depth, childStager(singles), keys);
}

/** Another tag makes a new child, which by the RFC keeps what the patch does not name: the fields that both have. */
function withSharedFields(variant: Plan, replaced: Dictionary, record: Dictionary, run: Run): Dictionary {
  const whole = { ...record };
  for (const step of variant.steps) {
    const { included, assignable, relation, inline, rest, tags, lock, field, names } = step;
    if (!included || !assignable || relation || inline || rest || tags || lock) continue;
    if (names[0].length > 1 || !(replaced instanceof field.owner) || findRaw(step, record, run) !== undefined)
      continue;
    const held = readPath(writtenField(step, variant, replaced, run.settings), names[0]);
    if (held !== undefined && readsBack(step, held, replaced, run.settings)) writePath(whole, names[0], held);
  }
  return whole;
}

/** `singles` are the records of each `@HasOne`. The RFC merges those even into nothing, but takes a list's items as they are. */
function childStager(singles: ReadonlySet<unknown>): StageChild {
  return (plan, record, matcher, run, depth) => {
    if (plan.linked || !isPlainObject(record) || depth > run.settings.maxDepth || isFlagged(plan, record))
      return stageChild(plan, record, matcher, run, depth);
    const tagged = route(plan, record, run, depth);
    const found = matcher?.match(tagged instanceof Problem ? plan : tagged, record, run, depth);
    const target = found?.existing as Dictionary | undefined;
    const isNewSingle = target === undefined && singles.has(record) && !(tagged instanceof Problem);
    const variant = isNewSingle ? tagged : ownVariant(plan, record, target, run, depth);
    if (!variant || found?.problems.length) {
      const replaced = found?.existing;
      const switches = singles.has(record) && isObject(replaced) && !(tagged instanceof Problem);
      const whole = switches ? withSharedFields(tagged, replaced, record, run) : record;
      return stageChild(plan, whole, answering(found), run, depth);
    }
    return stageMerge(new ObjectPatch(variant, target, { ...record }), run, depth, found?.keys);
  };
}

/**
 * Stages an RFC 7396 merge patch. It is an update in which `json` and record fields are merged, and `null`
 * clears a field that is neither `nullable` nor enforced.
 */
export function mergePatch<Instance extends object, const Dotted extends string = never>(
  instance: Instance,
  body: unknown,
  options?: UpdateOptions<Instance, Dotted>,
): Changeset<Instance> {
  return patchChangeset('mergePatch', instance, options as CallOptions | undefined, (reader, target, run) =>
    stageRoot(reader, body, target, run, (plan, record) =>
      stageMerge(new ObjectPatch(plan, target, { ...record }), run, 1),
    ),
  );
}
