import { REQUIRED, UNKNOWN_KEY } from '../issues/problem';
import type { RunOptions } from '../issues/run';
import { leavesOf, type Step } from '../plan/model';
import { IMMUTABLE } from '../plan/tags';
import {
  type Dictionary,
  isNothing,
  readPath,
  readProperty,
  writePath,
  writeProperty,
} from '../values/objects';
import { sameStructure } from '../values/structure';
import type { PatchDocument } from './document';
import { elementOf } from './fields';
import { InnerInstances } from './inner-instances';
import { valueAt } from './pointer';
import { memberReadsBack, ONLY_AS_A_WHOLE, readsBack } from './read-back';
import type { ObjectPatch } from './staging';
import { unreadEdits } from './unread-edits';

/** An existing object, with its part of the document before and after the operations. */
export interface Edited {
  readonly target: Dictionary;
  readonly before: Dictionary;
  readonly after: Dictionary;
}

/** Whether the document shows a relation's children one by one, as they are also read. */
export function showsChildren({ relation, value, field }: Step): boolean {
  return relation !== undefined && !value?.serialize && !value?.parse && !field.options.compute;
}

function mayBeHidden({ field, included }: Step): boolean {
  return !included || field.options.writeOnly === true || field.options.groups !== undefined;
}

export function differsIn(steps: readonly Step[], before: unknown, after: unknown): boolean {
  return steps.some(({ names: [name] }) => !sameStructure(valueAt(before, name), valueAt(after, name)));
}

/** Turns the edits to one object into a patch. Only what differs is read, since a dump need not read back. */
export class EditedFields {
  /** An object that was sent whole need not repeat what cannot be sent. */
  private readonly wasReplaced: boolean;
  private readonly inner: InnerInstances;

  constructor(
    private readonly document: PatchDocument,
    private readonly edited: Edited,
    private readonly patch: ObjectPatch,
    private readonly settings: RunOptions,
  ) {
    this.wasReplaced = !document.continues(edited.after, edited.before);
    this.inner = new InnerInstances(settings, document);
  }

  /** Gives the relations whose children are still to be staged. */
  read(): Step[] {
    const relations: Step[] = [];
    for (const step of this.patch.plan.steps) {
      if (step.lock) this.readVersion(step);
      else if (!step.included || step.rest || !this.isEdited(step)) continue;
      else if (leavesOf(step).every(({ names }) => valueAt(this.edited.after, names[0]) === undefined)) {
        if (this.readRemoval(step)) relations.push(step);
      } else if (showsChildren(step)) relations.push(step);
      else if (step.inline) this.readParts(step);
      else this.readValue(step);
    }
    // A flat child's keys are among its parent's.
    if (!this.patch.plan.inline) this.readOthers();
    return relations;
  }

  private isEdited(step: Step): boolean {
    const { before, after } = this.edited;
    if (step.inline || !showsChildren(step)) return differsIn(leavesOf(step), before, after);
    // Children that look the same may have changed places.
    return !this.document.isUntouched(valueAt(after, step.names[0]), valueAt(before, step.names[0]));
  }

  /** The dump's own version is always current, so only one that the sender gave proves anything. */
  private readVersion({ names: [name] }: Step): void {
    const { after } = this.edited;
    if (this.document.isStated(after, name)) writePath(this.patch.input, name, valueAt(after, name));
  }

  /** True for a relation that is still to be staged. */
  private readRemoval(step: Step): boolean {
    const { patch } = this;
    const isIdentity = step.tags !== undefined || patch.plan.keys.includes(step);
    if (isIdentity && this.wasReplaced) return false;
    // A flat child may have more than the keys that were removed.
    if (step.inline && step.relation && leavesOf(step).some(mayBeHidden)) return true;
    if (step.tags) patch.problems.push(REQUIRED.at(step.names[0]));
    else if (!patch.clearsToList(step)) patch.cleared.push(step);
    else if (step.relation) return true;
    else writePath(patch.input, step.names[0], []);
    return false;
  }

  private readValue(step: Step): void {
    const [name] = step.names;
    const [before, after] = [valueAt(this.edited.before, name), valueAt(this.edited.after, name)];
    const loses = this.document.continues(after, before)
      ? step.relation !== undefined || !readsBack(step, before, this.edited.target, this.settings)
      : this.rebuilds(step, after);
    const held = readProperty(this.edited.target, step.property);
    const problems = loses
      ? [ONLY_AS_A_WHOLE.at(name)]
      : this.inner.problemsIn(step.value, { held, before, after, path: name });
    this.patch.problems.push(...problems);
    if (problems.length === 0) writePath(this.patch.input, name, after);
  }

  /** `combine` needs the parts that did not change, too. */
  private readParts(step: Step): void {
    const { target, before, after } = this.edited;
    const parts = leavesOf(step);
    const keepsSome = parts.some((part) => !differsIn([part], before, after));
    const isShown = parts.some(({ names }) => !isNothing(valueAt(before, names[0])));
    if (keepsSome && isShown && !readsBack(step, before, target, this.settings))
      this.patch.problems.push(ONLY_AS_A_WHOLE.at(step.names[0]));
    else for (const { names } of parts) writePath(this.patch.input, names[0], valueAt(after, names[0]));
  }

  private readMember(rest: Step, key: string, before: unknown, after: unknown): void {
    const { document, edited, patch, settings } = this;
    if (after === undefined) patch.deleted.add(key);
    else if (
      document.continues(after, before)
        ? !memberReadsBack(rest, key, before, edited.target, settings)
        : this.rebuilds(rest, after)
    )
      patch.problems.push(ONLY_AS_A_WHOLE.at([key]));
    else {
      const value = { held: readPath(edited.target, [rest.property, key]), before, after, path: [key] };
      patch.problems.push(...this.inner.problemsIn(elementOf(rest), value));
      writeProperty(patch.input, key, after);
    }
  }

  /** Instances that are moved into a value would be built anew, without what the dump hides. */
  private rebuilds(step: Step, value: unknown): boolean {
    return step.value?.kind !== 'scalar' && this.document.originsIn(value).size > 0;
  }

  /** An update passes over what it does not read, but an operation that had no effect must not succeed. */
  private readOthers(): void {
    const { plan, problems } = this.patch;
    const isRead = (step: Step): boolean => step.included || step.lock !== undefined;
    const names = plan.steps.flatMap((step) => (isRead(step) ? leavesOf(step).filter(isRead) : []));
    const flag = plan.removeWhen === undefined ? [] : [[plan.removeWhen]];
    const rest = plan.steps.find((step) => step.rest && step.included);
    const read = [...names.map((step) => step.names[0]), ...flag];
    for (const { path, before, after } of unreadEdits(this.edited.before, this.edited.after, read)) {
      const [key] = path;
      if (rest && !rest.rest?.isReserved(key)) this.readMember(rest, key, before, after);
      else if (after !== undefined || !this.wasReplaced)
        problems.push((before === undefined ? UNKNOWN_KEY : IMMUTABLE).at(path));
    }
  }
}
