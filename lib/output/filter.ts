import { errorFor } from '../issues/errors';
import { Problem, tooDeep } from '../issues/problem';
import type { Run } from '../issues/run';
import type { Plan, ScalarPlan, Step, ValuePlan } from '../plan/model';
import { admit, chooseVariant } from '../plan/routing';
import { isRelation } from '../schema/model';
import { NOT_LOADED } from '../schema/relations';
import { RECORD } from '../types/containers';
import { holdsClasses } from '../types/composite';
import { openForm } from '../plan/forms';
import { memberFor, memberForInput } from '../plan/unions';
import { asPrimitive, type Dictionary, isObject, isPlainObject, writePath } from '../values/objects';
import { copyStructure, TOO_DEEP_TO_COPY } from '../values/structure';

export interface FilterSettings {
  readonly deep: boolean;
  readonly relations: boolean;
}

/** Picks what a plan would read out of a record, casting nothing. */
export class Filter {
  constructor(
    private readonly run: Run,
    private readonly settings: FilterSettings,
  ) {}

  root(plan: Plan, record: unknown, path: readonly number[] = []): Dictionary {
    const result = this.object(plan, record, 1);
    if (result instanceof Problem) throw errorFor(result.at(path), this.run.settings.messages);
    return result;
  }

  private refuseDepth(): never {
    const { maxDepth, messages } = this.run.settings;
    throw errorFor(tooDeep(maxDepth), messages);
  }

  private object(
    declared: Plan,
    record: unknown,
    depth: number,
    result: Dictionary = {},
  ): Dictionary | Problem {
    if (depth > this.run.settings.maxDepth) this.refuseDepth();
    const form = openForm(declared, record, this.run, depth);
    if (form) return this.object(form.plan, form.record, depth, result);
    const admitted = admit(declared, record, this.run, depth);
    if (admitted instanceof Problem) return admitted;
    // With a tag that names no variant, the shared fields are kept, so that a cast finds the same fault.
    const variant = chooseVariant(admitted, record, this.run);
    const plan = variant instanceof Problem ? admitted : variant;
    for (const step of plan.steps) {
      if (!step.included || (!this.settings.relations && isRelation(step.field))) continue;
      if (step.inline) this.object(step.inline, record, depth + 1, result);
      else this.field(plan, step, record, depth, result);
    }
    const { removeWhen, source } = plan;
    const flag = removeWhen === undefined ? undefined : source.readKey?.(record, removeWhen, this.run);
    if (flag !== undefined && !isObject(flag)) result[removeWhen as string] = flag;
    return result;
  }

  private field(plan: Plan, step: Step, record: unknown, depth: number, result: Dictionary): void {
    const raw = step.locator.find(record, this.run);
    if (raw === NOT_LOADED) return;
    const value =
      this.settings.deep && raw !== undefined ? this.value(step.value as ValuePlan, raw, depth) : raw;
    if (value === undefined) return;
    if (step.rest && !plan.mode.byProperty) return void Object.assign(result, value);
    const name = plan.mode.byProperty ? step.names[0] : (step.locator.pathIn(record, this.run) as string[]);
    writePath(result, name, value);
  }

  private composite(plan: ScalarPlan, raw: unknown, depth: number): unknown {
    const { parts = [], type } = plan;
    if (type.composition?.kind === 'tupleOf')
      return Array.isArray(raw) && raw.length === parts.length
        ? parts.map((part, index) => this.value(part, raw[index], depth) ?? null)
        : undefined;
    if (!isObject(raw)) return raw;
    const member =
      isPlainObject(raw) || Array.isArray(raw) ? memberForInput(plan, raw) : memberFor(plan, raw);
    return member && this.value(member, raw, depth);
  }

  private value(plan: ValuePlan, raw: unknown, depth: number): unknown {
    const holdsInstances = plan.kind === 'object' || (plan.kind !== 'aggregate' && holdsClasses(plan.type));
    // What `parse` is given need not have the shape of what it returns.
    if (!holdsInstances || plan.isEmpty(raw) || (plan.parse && !isObject(raw))) {
      const copy = copyStructure(raw, this.run.settings.maxDepth - depth + declaredLevels(plan));
      return copy === TOO_DEEP_TO_COPY ? this.refuseDepth() : copy;
    }
    if (plan.kind === 'scalar') return this.composite(plan, raw, depth);
    if (plan.kind === 'object') {
      if (plan.plan.linked && !isObject(asPrimitive(raw))) return raw;
      const child = this.object(plan.plan, raw, depth + 1);
      return child instanceof Problem ? undefined : child;
    }
    const contents = plan.kind === 'container' && plan.open(raw);
    if (!contents) return undefined;
    const items = contents.items.map((item) =>
      item === undefined ? undefined : this.value(plan.element, item, depth),
    );
    const kept = items.filter((item) => item !== undefined);
    return plan.type.container.keyed
      ? RECORD.build(
          kept,
          contents.keys?.filter((_, index) => items[index] !== undefined),
        )
      : kept;
  }
}

/** Declared containers do not count toward `maxDepth`. */
function declaredLevels(plan: ValuePlan): number {
  return plan.kind === 'container' ? 1 + declaredLevels(plan.element) : 0;
}
