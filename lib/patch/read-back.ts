import { currentValue } from '../changeset/draft';
import { valueReader } from '../engine/interpreted/read-value';
import { fieldWriter } from '../engine/interpreted/write';
import { isValue, Pending } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { WriteRun } from '../engine/write-run';
import { writerOf } from '../engine/writers';
import { Problem } from '../issues/problem';
import { Run, type RunOptions } from '../issues/run';
import type { Plan, Step, ValuePlan } from '../plan/model';
import { sameValue } from '../schema/equality';
import { type Dictionary, ignore, readPath } from '../values/objects';

export const ONLY_AS_A_WHOLE = new Problem('not_patchable', 'can only be replaced as a whole');

/** A record that has just this field of the target, as input would have it. */
export function writtenField(step: Step, plan: Plan, target: Dictionary, settings: RunOptions): Dictionary {
  const record: Dictionary = {};
  fieldWriter(step, plan, writerOf)(target, record, new WriteRun(settings), 1);
  return record;
}

/** A held value may break a rule, and the patch may be what mends it. */
function withoutRules(value: ValuePlan): ValuePlan {
  const bare = { ...value, rules: [], validators: [], primitiveRange: undefined };
  return bare.kind === 'container' ? { ...bare, sizeRules: [], element: withoutRules(bare.element) } : bare;
}

export function readWithoutRules(step: Step, written: unknown, settings: RunOptions): unknown {
  const outcome = valueReader(withoutRules(step.value as ValuePlan), readerOf)(
    written,
    new Run(settings, true),
    1,
  );
  if (!(outcome instanceof Pending)) return outcome;
  outcome.promise.catch(ignore);
  return outcome.provisional;
}

/**
 * Whether a written value is read as the one that the target holds. A value is assigned whole, so if it is not,
 * an edit to one part would overwrite the others with their masked, rounded or emptied forms.
 */
export function readsBack(step: Step, written: unknown, target: Dictionary, settings: RunOptions): boolean {
  const outcome = readWithoutRules(step, written, settings);
  return isValue(outcome) && sameValue(step.field.type, currentValue(target, step), outcome);
}

/** The same for one member of a `@Rest`, whose members are assigned one by one. */
export function memberReadsBack(
  step: Step,
  key: string,
  written: unknown,
  target: Dictionary,
  settings: RunOptions,
): boolean {
  const holder = { [step.property]: { [key]: readPath(target, [step.property, key]) } };
  return readsBack(step, { [key]: written }, holder, settings);
}
