import type { Step } from '../plan/model';
import { usesPrivateState } from '../sandbox/source-text';
import { sameValue } from '../schema/equality';
import { descriptorOf, type Dictionary } from '../values/objects';
import { sameMembers } from '../values/structure';
import { tryReading } from './draft';

export interface Assignment {
  readonly target: Dictionary;
  readonly step: Step;
  readonly value: unknown;
  readonly previous: unknown;
  readonly existed: boolean;
  /** Puts back the target's own properties, if the field is behind a setter. */
  readonly restore: (() => void) | undefined;
}

function store(target: Dictionary, { property, relation }: Step, value: unknown): void {
  if (relation) relation.write(target, value);
  else target[property] = value;
}

/** Says whether the field is as it was. Private state can be put back by its setter alone. */
function undo({ target, step, previous, existed, restore }: Assignment): boolean {
  const { get, set } = descriptorOf(target, step.property) ?? {};
  try {
    // An adapter takes `undefined` to mean that the relation is cleared, and here it may mean that it was not loaded.
    if (previous !== undefined) store(target, step, previous);
    else if (!existed) delete target[step.property];
    // Without a getter the old value is not known, and `undefined` would be stored as a new one.
    else if (get || !set) target[step.property] = undefined;
  } catch {
    // A setter may refuse its old value. The first error is the one to report, and the rest must still go back.
  }
  // A setter that changes its value has now changed the old one a second time.
  restore?.();
  if (!set || step.relation) return true;
  return get ? sameValue(step.field.type, tryReading(target, step), previous) : !usesPrivateState(set);
}

/** Remembers what an object stores, and the members of its lists, which a setter may change in place. */
export function restorerOf(target: Dictionary): () => void {
  const stored = Object.entries(Object.getOwnPropertyDescriptors(target))
    .filter(([, { writable }]) => writable)
    .map(
      ([key, { value }]) =>
        [key, value as unknown, Array.isArray(value) && [...(value as unknown[])]] as const,
    );
  const keys = new Set(Object.keys(target));
  return () => {
    for (const key of Object.keys(target))
      if (!keys.has(key) && Object.getOwnPropertyDescriptor(target, key)?.writable) delete target[key];
    for (const [key, value, members] of stored) {
      if (!Object.is(target[key], value)) Reflect.set(target, key, value);
      if (!members || sameMembers(value, members) || Object.isFrozen(value)) continue;
      (value as unknown[]).length = 0;
      for (const member of members) (value as unknown[]).push(member);
    }
  };
}

/** Whether an assignment that threw got as far as changing its field. */
function isHalfDone({ target, step, previous }: Assignment): boolean {
  return !sameMembers(tryReading(target, step), previous);
}

/** Gives the labels of the fields that could not be put back. */
export function undoAll(list: readonly Assignment[]): string[] {
  return [...list].reverse().flatMap((assignment) => (undo(assignment) ? [] : [assignment.step.label]));
}

/** All or none: if one throws, those before it are undone. */
export function assignAll(list: readonly Assignment[]): void {
  let done = 0;
  try {
    for (; done < list.length; done++) store(list[done].target, list[done].step, list[done].value);
  } catch (error) {
    undoAll(list.slice(0, isHalfDone(list[done]) ? done + 1 : done));
    throw error;
  }
}
