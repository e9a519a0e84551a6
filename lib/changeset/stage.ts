import type { Reader } from '../engine/contract';
import { readerOf } from '../engine/readers';
import { Problem } from '../issues/problem';
import { overflowProblem, Run } from '../issues/run';
import { route, variantOf } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import type { Dictionary } from '../values/objects';
import type { Draft } from './draft';
import { stageChild } from './stage-child';
import { refusedFor, stageObject } from './stage-object';
import { openForm } from '../plan/forms';

function stageRoot(root: Reader, record: unknown, target: Dictionary | undefined, run: Run): Draft {
  const form = openForm(root.plan, record, run, 1, target);
  if (form) return stageRoot(readerOf(form.plan), form.record, target, run);
  const plan = record instanceof Problem ? record : route(root.plan, record, run, 1, target);
  if (plan instanceof Problem) return refusedFor(plan, root.plan, record, run);
  const { choice } = root.plan;
  if (choice && target && variantOf(root.plan, target).schema !== plan.schema) {
    return refusedFor(IMMUTABLE.at(choice.step.names[0]), root.plan, record, run);
  }
  const reader = plan === root.plan ? root : readerOf(plan);
  return stageObject({ reader, record, target, replaces: target, continues: target }, run, 1, stageChild);
}

/** Reads a record against an existing object, or against none. Nothing is assigned, and no link is asked for yet. */
export function stage(root: Reader, record: unknown, target: Dictionary | undefined, run: Run): Draft {
  try {
    return stageRoot(root, record, target, run);
  } catch (error) {
    return refusedFor(overflowProblem(error, run.settings), root.plan, record, new Run(run.settings));
  }
}
