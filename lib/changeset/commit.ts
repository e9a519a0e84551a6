import { mistake } from '../issues/mistakes';
import type { Dictionary } from '../values/objects';
import { currentValue, type Draft, type Entry, valueOf } from './draft';
import { constructorOf, type Results } from './results';

interface Assignment {
  readonly target: Dictionary;
  readonly property: string;
  readonly value: unknown;
  readonly previous: unknown;
  readonly existed: boolean;
}

function sameMembers(left: unknown, right: unknown): boolean {
  if (!Array.isArray(left) || !Array.isArray(right)) return left === right;
  return left.length === right.length && left.every((member, index) => member === right[index]);
}

/** Builds all new children and lists what to assign, so that a constructor that throws finds nothing changed. */
function gather(draft: Draft, target: Dictionary, results: Results, assignments: Assignment[]): Dictionary {
  const { entries = [] } = draft;
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    if (!entry?.changed) continue;
    const value = entry.children ? gatherChildren(entry, target, results, assignments) : entry.outcome;
    const previous = currentValue(target, entry.step);
    if (entry.children && sameMembers(previous, value)) continue;
    const { property } = entry.step;
    assignments.push({
      target,
      property,
      value,
      previous,
      existed: previous !== undefined || property in target,
    });
  }
  return target;
}

function gatherChildren(
  entry: Entry,
  target: Dictionary,
  results: Results,
  assignments: Assignment[],
): unknown {
  return valueOf(target, entry, (child) =>
    child.target && child.changed && !constructorOf(child)
      ? gather(child, child.target, results, assignments)
      : results.merged(child),
  );
}

function undo({ target, property, previous, existed }: Assignment): void {
  try {
    if (existed) target[property] = previous;
    else delete target[property];
  } catch {
    // A setter may refuse its old value. The first error is the one to report, and the rest must still go back.
  }
}

export function checkAssignable(draft: Draft): void {
  const schema = draft.target && constructorOf(draft);
  if (schema)
    mistake(`${schema.name} is made by "construct", so it cannot be changed in place. Use Morph.merge.`);
}

/** Carries out a valid draft: builds its instance, or assigns to its target. */
export function commit(draft: Draft, results: Results): Dictionary {
  const { target } = draft;
  if (!target || !draft.changed) return results.merged(draft);
  const assignments: Assignment[] = [];
  gather(draft, target, results, assignments);
  let done = 0;
  try {
    for (; done < assignments.length; done++)
      assignments[done].target[assignments[done].property] = assignments[done].value;
  } catch (error) {
    assignments.slice(0, done).reverse().forEach(undo);
    throw error;
  }
  return target;
}
