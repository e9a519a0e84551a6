import { isValue } from '../engine/outcome';
import type { RunOptions } from '../issues/run';
import type { CallOptions } from '../morph/call-options';
import { DUMPS } from '../morph/writing';
import type { Plan, Step } from '../plan/model';
import { holdsClasses } from '../types/composite';
import { type Dictionary, isObject, readPath } from '../values/objects';
import { memberOf } from './pointer';
import { readWithoutRules, writtenField } from './read-back';

// A merge keeps the members of a value that it was not sent, hidden ones too. If it also changes which class the value
// is read as, a member that was `writeOnly` may become one that a dump shows.

/** The paths that a value has as input, and not in a dump. */
function hiddenPaths(whole: unknown, shown: unknown, path: readonly string[] = []): string[][] {
  if (!isObject(whole)) return [];
  return Object.entries(whole).flatMap(([key, member]) => {
    const visible = memberOf(shown, key);
    if (visible !== undefined) return hiddenPaths(member, visible, [...path, key]);
    return member === undefined ? [] : [[...path, key]];
  });
}

function hiddenIn(step: Step, plan: Plan, holder: Dictionary, settings: RunOptions): string[][] {
  const { call, merged } = plan.planner;
  const options = { ...call, only: undefined, except: undefined } as CallOptions;
  const output = DUMPS.get(plan.schema.target, options, merged).plan;
  const twin = output.steps.find(({ property, included }) => included && property === step.property);
  // A field that is hidden as a whole stays so.
  if (!twin || twin.field.options.compute) return [];
  const formOf = (each: Step, itsPlan: Plan): unknown =>
    readPath(writtenField(each, itsPlan, holder, settings), each.names[0]);
  return hiddenPaths(formOf(step, plan), formOf(twin, output));
}

/** Whether a hidden member that the patch leaves alone would be shown, or lost, in the merged value. */
export function uncoversMember(
  step: Step,
  plan: Plan,
  target: Dictionary,
  [sent, merged]: readonly [unknown, unknown],
  settings: RunOptions,
): boolean {
  if (!holdsClasses(step.field.type)) return false;
  const valueAt = (root: unknown, path: readonly string[]): unknown => path.reduce(memberOf, root);
  const kept = hiddenIn(step, plan, target, settings).filter(
    (path) => valueAt(sent, path) === undefined && valueAt(merged, path) !== undefined,
  );
  if (kept.length === 0) return false;
  const value = readWithoutRules(step, merged, settings);
  // What cannot be read is refused anyway, with its own issue.
  if (!isValue(value)) return false;
  const after = new Set(
    hiddenIn(step, plan, { [step.property]: value }, settings).map((path) => JSON.stringify(path)),
  );
  return kept.some((path) => !after.has(JSON.stringify(path)));
}
