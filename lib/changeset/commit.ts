import { throwSchemaError } from '../issues/schema-errors';
import type { Plan, Step } from '../plan/model';
import { type Dictionary, isPlainObject } from '../values/objects';
import { sameMembers } from '../values/structure';
import { heldNow, valueOf } from './children';
import { Copies } from './copies';
import { type Draft, type Entry, ifLoaded, valueIn } from './draft';
import { constructorOf, type Instances, type Making } from './instances';
import { assignAll, type Assignment, restorerOf, undoAll } from './rollback';

function storedOutcome({ outcome, step }: Entry, { orm }: Plan): unknown {
  return outcome === undefined && !step.relation && orm?.clearsWithNull ? null : outcome;
}

/** An ORM does not see a change inside a plain object, such as the value of a JSON column, unless its adapter tells it. */
function editsPlainChild({ step, children }: Entry): boolean {
  return (
    !!step.relation?.orm && !!children?.drafts.some(({ changed, target }) => changed && isPlainObject(target))
  );
}

/**
 * Calls `assign` for each field of an existing object that an update assigns, after those of the field's children.
 * A relation that keeps its members is not assigned, unless they are `copies`.
 */
export function forEachAssignment(
  draft: Draft,
  objectFor: (child: Draft) => unknown,
  assign: (entry: Entry, value: unknown) => void,
  copies = false,
): void {
  const { entries = [], reader, target } = draft;
  for (const entry of entries) {
    if (!entry?.changed) continue;
    const value = entry.children ? valueOf(target, entry, objectFor) : storedOutcome(entry, reader.plan);
    const isAssigned = !entry.children || copies || editsPlainChild(entry);
    if (isAssigned || !sameMembers(ifLoaded(heldNow(target, entry)), value)) assign(entry, value);
  }
}

/** Builds all new children and lists what to assign, so that a constructor that throws finds nothing changed. */
class Assignments implements Making {
  private readonly list: Assignment[] = [];

  constructor(private readonly instances: Instances) {}

  changed(draft: Draft, target: Dictionary): Dictionary {
    forEachAssignment(draft, this.objectFor, (entry, value) =>
      this.add(target, entry.step, value, ifLoaded(heldNow(target, entry))),
    );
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

  readonly undo = (): string[] => undoAll(this.list);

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
export function commit(draft: Draft, instances: Instances): { value: Dictionary; undo: () => string[] } {
  const assignments = new Assignments(instances);
  return { value: assignments.carryOut(assignments.objectFor(draft) as Dictionary), undo: assignments.undo };
}

/** The same for several, all or none. */
export function commitAll(drafts: readonly Draft[], instances: Instances): unknown[] {
  const assignments = new Assignments(instances);
  return assignments.carryOut(drafts.map(assignments.objectFor));
}
