import { throwSchemaError } from '../issues/schema-errors';
import type { Plan, Step } from '../plan/model';
import type { Dictionary } from '../values/objects';
import { sameMembers } from '../values/structure';
import { heldNow, valueOf } from './children';
import { Copies } from './copies';
import { type Draft, type Entry, ifLoaded, valueIn } from './draft';
import { constructorOf, type Instances, type Making } from './instances';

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

function undo({ target, step, previous, existed, restore }: Assignment): void {
  try {
    // An adapter takes `undefined` to mean that the relation is cleared, and here it may mean that it was not loaded.
    if (previous !== undefined) store(target, step, previous);
    else if (existed) target[step.property] = undefined;
    else delete target[step.property];
  } catch {
    // A setter may refuse its old value. The first error is the one to report, and the rest must still go back.
  }
  // A setter that changes its value has now changed the old one a second time.
  restore?.();
}

/** Remembers what an object stores, and the members of its lists, which a setter may change in place. */
function restorerOf(target: Dictionary): () => void {
  const stored = Object.entries(Object.getOwnPropertyDescriptors(target))
    .filter(([, { writable }]) => writable)
    .map(
      ([key, { value }]) =>
        [key, value as unknown, Array.isArray(value) && [...(value as unknown[])]] as const,
    );
  return () => {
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
  try {
    return !sameMembers(valueIn(target, step), previous);
  } catch {
    return true;
  }
}

/** All or none: if one throws, those before it are undone. */
export function assignAll(list: readonly Assignment[]): void {
  let done = 0;
  try {
    for (; done < list.length; done++) store(list[done].target, list[done].step, list[done].value);
  } catch (error) {
    list
      .slice(0, isHalfDone(list[done]) ? done + 1 : done)
      .reverse()
      .forEach(undo);
    throw error;
  }
}

function storedOutcome({ outcome, step }: Entry, { orm }: Plan): unknown {
  return outcome === undefined && !step.relation && orm?.clearsWithNull ? null : outcome;
}

/** Builds all new children and lists what to assign, so that a constructor that throws finds nothing changed. */
class Assignments implements Making {
  private readonly list: Assignment[] = [];

  constructor(private readonly instances: Instances) {}

  changed(draft: Draft, target: Dictionary): Dictionary {
    const { entries = [], reader } = draft;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index];
      if (!entry?.changed) continue;
      const value = entry.children
        ? valueOf(target, entry, this.objectFor)
        : storedOutcome(entry, reader.plan);
      const previous = ifLoaded(heldNow(target, entry));
      if (!entry.children || !sameMembers(previous, value)) this.add(target, entry.step, value, previous);
    }
    return target;
  }

  /** A setter may enter the new instance in the existing row, which must be undone like any other change. */
  assignLater(instance: Dictionary, { step }: Entry, value: unknown): void {
    this.add(instance, step, value, valueIn(instance, step));
  }

  /** What is made by `construct` is a value, so the children in it are copied with it. */
  readonly objectFor = (draft: Draft): unknown =>
    this.instances.of(draft, draft.changed && constructorOf(draft) ? new Copies(this.instances) : this);

  /** Assigns everything, and hands the result on. */
  carryOut<Made>(made: Made): Made {
    assignAll(this.list);
    return made;
  }

  private add(target: Dictionary, step: Step, value: unknown, held: unknown): void {
    const existed = held !== undefined || step.property in target;
    const isBehindSetter = existed && !Object.hasOwn(target, step.property);
    // An adapter changes the ORM's own list in place, and a setter may do the same.
    const previous =
      (step.relation?.orm || isBehindSetter) && Array.isArray(held) ? [...(held as unknown[])] : held;
    const restore = isBehindSetter ? restorerOf(target) : undefined;
    this.list.push({ target, step, value, previous, existed, restore });
  }
}

export function checkAssignable(draft: Draft): void {
  const schema = draft.target && constructorOf(draft);
  if (schema)
    throwSchemaError(
      `${schema.name} is made by "construct", so it cannot be changed in place. Use Morph.merge.`,
    );
}

/** Carries out a valid draft: builds its instance, or assigns to its target. */
export function commit(draft: Draft, instances: Instances): Dictionary {
  const assignments = new Assignments(instances);
  return assignments.carryOut(assignments.objectFor(draft) as Dictionary);
}

/** The same for several, all or none. */
export function commitAll(drafts: readonly Draft[], instances: Instances): unknown[] {
  const assignments = new Assignments(instances);
  return assignments.carryOut(drafts.map(assignments.objectFor));
}
