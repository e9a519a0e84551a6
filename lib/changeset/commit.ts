import { throwSchemaError } from '../issues/schema-errors';
import type { Step } from '../plan/model';
import { type Dictionary, isObject } from '../values/objects';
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
  /** The target's own properties, if the field is behind a setter. */
  readonly state: Dictionary | undefined;
}

function store(target: Dictionary, { property, relation }: Step, value: unknown): void {
  if (relation) relation.write(target, value);
  else target[property] = value;
}

function undo({ target, step, previous, existed, state }: Assignment): void {
  try {
    // An adapter takes `undefined` to mean that the relation is cleared, and here it may mean that it was not loaded.
    if (previous !== undefined) store(target, step, previous);
    else if (existed) target[step.property] = undefined;
    else delete target[step.property];
  } catch {
    // A setter may refuse its old value. The first error is the one to report, and the rest must still go back.
  }
  // A setter that changes its value has now changed the old one a second time.
  for (const [key, value] of Object.entries(state ?? {}))
    if (!isObject(value) && !Object.is(target[key], value)) Reflect.set(target, key, value);
}

function storedIn(target: Dictionary): Dictionary {
  const stored = Object.entries(Object.getOwnPropertyDescriptors(target)).filter(
    ([, { writable }]) => writable,
  );
  return Object.fromEntries(stored.map(([key, { value }]) => [key, value as unknown]));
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

/** Builds all new children and lists what to assign, so that a constructor that throws finds nothing changed. */
class Assignments implements Making {
  private readonly list: Assignment[] = [];

  constructor(private readonly instances: Instances) {}

  changed(draft: Draft, target: Dictionary): Dictionary {
    const { entries = [] } = draft;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index];
      if (!entry?.changed) continue;
      const value = entry.children ? valueOf(target, entry, this.objectFor) : entry.outcome;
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
    // An adapter changes the ORM's own list in place.
    const previous = step.relation?.orm && Array.isArray(held) ? [...(held as unknown[])] : held;
    const existed = held !== undefined || step.property in target;
    const state = existed && !Object.hasOwn(target, step.property) ? storedIn(target) : undefined;
    this.list.push({ target, step, value, previous, existed, state });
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
