import { isValue } from '../engine/outcome';
import { NOT_NULLABLE, type Problem, UNKNOWN_KEY } from '../issues/problem';
import type { RunOptions } from '../issues/run';
import { leavesOf, type Plan, type Step, type ValuePlan } from '../plan/model';
import { variantOf } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import { sameValue } from '../schema/equality';
import { holdsClasses } from '../types/composite';
import { type Dictionary, isNothing, isObject, readProperty } from '../values/objects';
import { sameStructure } from '../values/structure';
import type { PatchDocument } from './document';
import { memberOf, valueAt } from './pointer';
import { readWithoutRules } from './read-back';
import { unreadEdits } from './unread-edits';

// An instance in a record, a union or a tuple is no child: an update builds it anew from what was sent. But a patch can
// edit a part of one, and must then keep to the same rules as for a child.

/** A value as it is held, as it was written, and as the patch leaves it. */
export interface EditedValue {
  readonly held: unknown;
  readonly before: unknown;
  readonly after: unknown;
  readonly path: readonly string[];
}

/** Finds the edits to such instances that building them anew would let through or pass over. */
export class InnerInstances {
  /** A merge patch has no `document`. It continues each object that it does not put in a list. */
  constructor(
    private readonly settings: RunOptions,
    private readonly document?: PatchDocument,
  ) {}

  problemsIn(plan: ValuePlan | undefined, value: EditedValue): Problem[] {
    const { held, before, after } = value;
    if (!plan || plan.parse || plan.serialize || !isObject(held) || !this.continues(after, before)) return [];
    if (sameStructure(before, after)) return [];
    if (plan.kind === 'object') return this.ofObject(variantOf(plan.plan, held), value);
    if (plan.kind === 'aggregate') return [];
    if (plan.kind === 'container') {
      const contents = holdsClasses(plan.type) ? plan.type.container.open(held) : undefined;
      return (contents?.items ?? []).flatMap((item, index) =>
        this.ofMember(plan.element, item, String(contents?.keys?.[index] ?? index), value),
      );
    }
    const { parts = [], type } = plan;
    if (type.composition?.kind === 'tupleOf')
      return parts.flatMap((part, index) =>
        this.ofMember(part, (held as Dictionary)[index], `${index}`, value),
      );
    const fitting = parts.filter((part) => part.kind !== 'object' || held instanceof part.plan.schema.target);
    return fitting.map((part) => this.problemsIn(part, value)).find(({ length }) => length > 0) ?? [];
  }

  private continues(after: unknown, before: unknown): boolean {
    return this.document?.continues(after, before) ?? (isObject(after) && !Array.isArray(after));
  }

  /** An operation may have moved the member to another key. */
  private ofMember(plan: ValuePlan, held: unknown, key: string, holder: EditedValue): Problem[] {
    const before = memberOf(holder.before, key);
    const isIt = (each: string): boolean => this.continues(memberOf(holder.after, each), before);
    const keys = isIt(key) || !this.document ? [key] : Object.keys(holder.after as object).filter(isIt);
    return keys.flatMap((now) =>
      this.problemsIn(plan, {
        held,
        before,
        after: memberOf(holder.after, now),
        path: [...holder.path, now],
      }),
    );
  }

  private ofObject(plan: Plan, value: EditedValue): Problem[] {
    const { before, after, path } = value;
    // Another tag makes a new instance, as it makes a new child.
    const isRetagged = ({ tags, names }: Step): boolean =>
      tags !== undefined && valueAt(before, names[0]) !== valueAt(after, names[0]);
    if (plan.steps.some(isRetagged)) return [];
    const read = plan.steps.filter(({ included }) => included);
    const problems = read.flatMap((step) => this.ofField(step, value));
    if (!this.document || read.some(({ rest }) => rest)) return problems;
    const names = read.flatMap(leavesOf).map((step) => step.names[0]);
    const unread = unreadEdits(before, after, names).map((edit) =>
      (edit.before === undefined ? UNKNOWN_KEY : IMMUTABLE).at([...path, ...edit.path]),
    );
    return [...problems, ...unread];
  }

  private ofField(step: Step, owner: EditedValue): Problem[] {
    const held = readProperty(owner.held as object, step.property);
    if (step.inline) return isObject(held) && step.relation ? this.ofFlatChild(step.inline, owner, held) : [];
    if (step.rest) return [];
    const [name] = step.names;
    const [before, after, path] = [
      valueAt(owner.before, name),
      valueAt(owner.after, name),
      [...owner.path, ...name],
    ];
    if (isNothing(held) || sameStructure(before, after)) return [];
    if (step.fixed && !this.readsAs(step, after, held)) return [IMMUTABLE.at(path)];
    if (after === null && step.whenEmpty === undefined) return [NOT_NULLABLE.at(path)];
    return this.problemsIn(step.value, { held, before, after, path });
  }

  private ofFlatChild({ steps }: Plan, owner: EditedValue, held: object): Problem[] {
    return steps.flatMap((step) => (step.included ? this.ofField(step, { ...owner, held }) : []));
  }

  private readsAs(step: Step, written: unknown, held: unknown): boolean {
    const outcome = readWithoutRules(step, written, this.settings);
    return isValue(outcome) && sameValue(step.field.type, held, outcome);
  }
}
