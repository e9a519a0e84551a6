import { readerOf } from '../engine/readers';
import { NOT_AN_OBJECT, Problem } from '../issues/problem';
import { NO_PROBLEMS, type Run } from '../issues/run';
import type { Plan } from '../plan/model';
import { admit, chooseVariant, siblingOf, variantOf } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import { booleanType } from '../types/boolean';
import {
  type Dictionary,
  isNothing,
  isObject,
  isPlainObject,
  isRecordLike,
  writePath,
} from '../values/objects';
import { isBareKey } from './child-index';
import { currentValue, type Draft, entryOf, ifLoaded, makeDraft, plainEntry, withEntry } from './draft';
import { standsFor } from './held-values';
import { linkDraft } from './links';
import type { Match, Matcher } from './matching';
import { takeProblems } from './stage-field';
import { refused, refusedFor, stageObject } from './stage-object';
import { makesPatch } from '../plan/patches';
import { checkRemovedVersions } from './versions';
import { openForm } from '../plan/forms';

const castFlag = booleanType.caster({ coerce: true, held: false });

/** Whether the record asks to be removed, or why its flag cannot be read. */
function readFlag({ removeWhen, source }: Plan, record: unknown, run: Run): boolean | Problem {
  const raw = removeWhen === undefined ? undefined : source.readKey?.(record, removeWhen, run);
  if (isNothing(raw) || raw === '') return false;
  const flag = castFlag(raw, 0, 0);
  return flag instanceof Problem ? flag.at([removeWhen as string]) : flag === true;
}

/** Of a child that is to go only the key and the version are read, so that a fault in its other fields does not keep it. */
function stageFlagged(
  plan: Plan,
  record: unknown,
  matcher: Matcher | undefined,
  run: Run,
  depth: number,
): Draft {
  const reader = readerOf(plan);
  if (makesPatch(plan)) return stageObject({ reader, record, flagged: true }, run, depth, stageChild);
  const found = matcher?.match(plan, record, run, depth);
  if (found && found.problems.length > 0) return refused(plan, record, found.problems, run);
  const mark = run.problems.length;
  if (isObject(found?.existing)) checkRemovedVersions(reader, record, found.existing, run, depth);
  if (run.problems.length > mark) return refused(plan, record, run.take(mark), run);
  return makeDraft({
    reader,
    record,
    entries: [],
    problems: NO_PROBLEMS,
    replaces: found?.existing,
    flagged: true,
  });
}

function stageLinked(plan: Plan, record: unknown, matcher: Matcher, run: Run, depth: number): Draft {
  const { keys, existing, problems } = matcher.match(plan, record, run, depth);
  if (!keys || run.stoppedBy) return refused(plan, record, problems, run);
  const reader = readerOf(plan);
  if (makesPatch(plan)) return stageObject({ reader, record, keys }, run, depth, stageChild);
  const [key, path] = [keys.map(({ reading }) => reading.outcome), plan.keys[0].locator.pathIn(record, run)];
  return linkDraft({ reader, record, replaces: existing }, { key, path, row: existing, answer: undefined });
}

/** `5` is read as `{ id: 5 }`, but the path of an issue ends where the input does. */
function stageBareKey(declared: Plan, key: unknown, matcher: Matcher, run: Run, depth: number): Draft {
  if (declared.keys.length > 1) return refusedFor(NOT_AN_OBJECT, declared, key, run);
  const plan =
    declared.source.kind === 'object'
      ? declared
      : siblingOf(declared, declared.mode.instances ?? declared.mode);
  const record: Dictionary = {};
  writePath(record, plan.keys[0].names[0], key);
  const draft = stageLinked(plan, record, matcher, run, depth);
  const problems = draft.problems.map((reported) => ({ ...reported, path: [] }));
  return makeDraft({ ...draft, problems, link: draft.link && { ...draft.link, path: [] } });
}

/** The program's own rows need no asking. */
function isGivenRow({ linked, mode }: Plan, record: unknown): boolean {
  return linked && mode.readsReadOnly && isRecordLike(record) && !isPlainObject(record) && !isBareKey(record);
}

/** Another variant under the same key is still the same row, so what may not change is carried over. */
function keepIdentity(staged: Draft, existing: Dictionary, run: Run): Draft {
  const { plan, slots } = staged.reader;
  return plan.steps.reduce((draft, step) => {
    const current = step.fixed && step.assignable ? ifLoaded(currentValue(existing, step)) : undefined;
    if (isNothing(current)) return draft;
    const entry = entryOf(draft, step);
    const differs =
      entry.children !== undefined || (entry.changed && !standsFor(step, current, entry.outcome));
    const mark = run.problems.length;
    if (differs) run.report(IMMUTABLE, step.value?.wording);
    const problems = [
      ...entry.problems.filter(({ problem }) => problem.code !== 'required'),
      ...takeProblems({ step, slot: slots[step.index], record: draft.record }, mark, run),
    ];
    return withEntry(draft, plainEntry(step, current, undefined, true, problems));
  }, staged);
}

function stageVariant(
  plan: Plan,
  variant: Plan,
  record: unknown,
  found: Match | undefined,
  run: Run,
  depth: number,
): Draft {
  const existing = found?.existing as Dictionary | undefined;
  const [reader, keys] = [readerOf(variant), found?.keys];
  if (!isObject(existing) || variantOf(plan, existing) === variant)
    return stageObject(
      { reader, record, keys, target: existing, replaces: existing, continues: existing },
      run,
      depth,
      stageChild,
    );
  const tag = plan.choice?.step;
  if (tag?.field.options.immutable)
    return refusedFor(IMMUTABLE.at(tag.locator.pathIn(record, run)), plan, record, run);
  const continues = found?.byKey ? existing : undefined;
  const draft = stageObject({ reader, record, keys, replaces: existing, continues }, run, depth, stageChild);
  return continues ? keepIdentity(draft, continues, run) : draft;
}

/** The draft of one child of a relation: merged into the existing one that it names, linked, or else new. */
export function stageChild(
  declared: Plan,
  record: unknown,
  matcher: Matcher | undefined,
  run: Run,
  depth: number,
): Draft {
  if (record instanceof Problem) return refusedFor(record, declared, record, run);
  if (declared.linked && declared.source.kind !== 'format' && isBareKey(record))
    return stageBareKey(declared, record, matcher as Matcher, run, depth);
  const form = openForm(declared, record, run, depth);
  if (form) return stageChild(form.plan, form.record, matcher, run, depth);
  const plan = admit(declared, record, run, depth);
  if (plan instanceof Problem) return refusedFor(plan, declared, record, run);
  if (isGivenRow(plan, record))
    return linkDraft(
      { reader: readerOf(plan), record },
      { key: [], path: [], row: record, answer: undefined },
    );
  const flag = readFlag(plan, record, run);
  if (flag instanceof Problem) return refusedFor(flag, plan, record, run);
  if (flag) return stageFlagged(plan, record, matcher, run, depth);
  if (plan.linked) return stageLinked(plan, record, matcher as Matcher, run, depth);

  // The default tag is for a new child, and it is not known yet whether this is one.
  const tagged = chooseVariant(plan, record, run, undefined, false);
  const found = matcher?.match(tagged instanceof Problem ? plan : tagged, record, run, depth);
  if (found && (found.problems.length > 0 || run.stoppedBy))
    return refused(plan, record, found.problems, run);
  const variant =
    tagged instanceof Problem ? chooseVariant(plan, record, run, found?.existing as object) : tagged;
  return variant instanceof Problem
    ? refusedFor(variant, plan, record, run)
    : stageVariant(plan, variant, record, found, run, depth);
}
