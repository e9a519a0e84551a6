import { computedValue, heldValue, valueWriter } from '../../engine/interpreted/write';
import { LateValues } from '../../engine/late-values';
import { WriteRun } from '../../engine/write-run';
import { writerOf } from '../../engine/writers';
import { DEFAULT_RUN_OPTIONS } from '../../issues/run';
import type { Plan, Step, ValuePlan } from '../../plan/model';
import { otherKeysIn } from '../../plan/rest';
import { visibleContentsOf, writingPlanOf } from '../../plan/visibility';
import { schemaOfInstance } from '../../schema/schema-of';
import { type Dictionary, isObject, isPlainObject, isThenable, putProperty } from '../../values/objects';
import { sameMembers } from '../../values/structure';
import { lookalikeOf } from './lookalikes';
import { contentsOf, keepOriginal, type Shown, shownIn } from './originals';
import { memberFor } from '../../plan/unions';

// A stand-in is what an interceptor gets in place of an instance: an object of the same class with the visible
// fields by property name, and nothing else. Whatever is then done to it, it has no secret to give away.

/** The fields of a stand-in as plain data. A reference back to an enclosing object is left out, as in a dump. */
function withoutCycles(value: unknown, ancestors: readonly unknown[] = []): unknown {
  if (!isObject(value) || !(Array.isArray(value) || shownIn(value))) return value;
  if (ancestors.includes(value)) return undefined;
  const below = (member: unknown): unknown => withoutCycles(member, [...ancestors, value]);
  if (Array.isArray(value)) return value.map(below).filter((member) => member !== undefined);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, below(member)]));
}

/** A class's own `toJSON` may need what the stand-in lacks. */
function safeToJson(own: () => unknown): () => unknown {
  return function (this: object): unknown {
    try {
      return own.call(this);
    } catch {
      return withoutCycles(this);
    }
  };
}

/** Makes the stand-ins for one response. */
export class StandIns {
  private readonly made = new Map<Plan, Map<object, Dictionary>>();
  /** Filled in turn and not by recursion, since a graph may be deeper than the stack. */
  private unfilled: [standIn: Dictionary, original: Dictionary, plan: Plan][] = [];
  private isFilling = false;
  private readonly run: WriteRun;

  /** `hideIn` is for a value of no known type. Without `late`, `compute` is not asked. */
  constructor(
    private readonly hideIn: (value: unknown) => unknown,
    private readonly late: LateValues | undefined,
  ) {
    this.run = new WriteRun(DEFAULT_RUN_OPTIONS, late);
  }

  of(original: Dictionary, declared: Plan): Dictionary {
    const plan = writingPlanOf(declared, original);
    const made = this.made.get(plan) ?? new Map<object, Dictionary>();
    const known = made.get(original);
    if (known) return known;
    const standIn = lookalikeOf(original, this.hideIn);
    this.made.set(plan, made.set(original, standIn));
    this.unfilled.push([standIn, original, plan]);
    if (this.isFilling) return standIn;
    this.isFilling = true;
    for (const [empty, source, itsPlan] of this.unfilled) this.fill(empty, source, itsPlan);
    this.unfilled = [];
    this.isFilling = false;
    return standIn;
  }

  private fill(standIn: Dictionary, original: Dictionary, plan: Plan): void {
    const shown = keepOriginal(standIn, original, this.late);
    for (const step of plan.steps) {
      const { property, included, field, relation } = step;
      const computes = field.options.compute !== undefined && this.late !== undefined;
      const held = !included
        ? undefined
        : computes
          ? this.computed(step, original)
          : heldValue(step, original);
      if (computes && isThenable(held))
        this.late?.add(held, (late) => this.show(standIn, shown, step, plan, late));
      else if (held !== undefined) this.show(standIn, shown, step, plan, held);
      else if (included && relation?.mayBeLazy && property in standIn) {
        const get = (): unknown => this.hideIn(original[property]);
        const set = (value: unknown): unknown => Reflect.set(original, property, value);
        Object.defineProperty(standIn, property, { get, set, configurable: true });
      }
      // A getter of the class must not answer for a hidden field.
      else if (property in standIn) putProperty(standIn, property, undefined, false);
    }
    if (typeof standIn.toJSON === 'function')
      putProperty(standIn, 'toJSON', safeToJson(standIn.toJSON as () => unknown), false);
  }

  private show(standIn: Dictionary, shown: Shown, step: Step, plan: Plan, held: unknown): void {
    const { property, relation, field } = step;
    const bare = this.valueOf(held, step.value as ValuePlan, step, plan);
    const value =
      relation?.orm && !field.options.compute ? relation.wrap(shown.original, bare, standIn) : bare;
    if (value !== bare) (shown.wrapped ??= []).push(bare);
    // A getter is not among the own properties of an instance, and a copy of the same class could not take it.
    const isListed = field.storage !== 'getter' && !isThenable(value);
    if (isListed) shown.contents.push(property, value);
    if (isListed && !(property in standIn)) standIn[property] = value;
    else putProperty(standIn, property, value, isListed);
  }

  /** Kept for the dump, so that a query in `compute` runs once. */
  private computed(step: Step, original: object): unknown {
    const { computed } = this.late as LateValues;
    const given = computedValue(step, original, this.run);
    const value = isThenable(given) ? Promise.resolve(given) : given;
    computed.set(
      step.field.options,
      (computed.get(step.field.options) ?? new Map<unknown, unknown>()).set(original, value),
    );
    return value;
  }

  private valueOf(held: unknown, value: ValuePlan, step: Step, plan: Plan): unknown {
    if (!isObject(held)) return held;
    if (value.kind === 'object') return isThenable(held) ? undefined : this.of(held, value.plan);
    if (value.kind === 'scalar' && value.parts && !value.serialize) {
      const { parts, type } = value;
      const member = type.composition?.kind === 'anyOf' ? memberFor(value, held) : undefined;
      if (member) return this.valueOf(held, member, step, plan);
      valueWriter(
        value,
        step,
        plan,
        writerOf,
      )?.(held, new WriteRun(DEFAULT_RUN_OPTIONS, new LateValues()), 1);
      return parts.map((part, index) => this.valueOf(held[index], part, step, plan));
    }
    const members = step.rest && isPlainObject(held) ? otherKeysIn(held, step.rest.isReserved) : held;
    const contents = value.kind === 'container' && visibleContentsOf(value.type.container, members, plan);
    if (contents) {
      const items = contents.items.map((item) => this.valueOf(item, value.element, step, plan));
      const hasLostMembers =
        members === held ? !!schemaOfInstance(held) : items.length < Object.keys(held).length;
      if (!hasLostMembers && !step.relation && sameMembers(items, contents.items)) return held;
      const copy = value.type.container.build(items, contents.keys) as Dictionary;
      keepOriginal(copy, held, this.late, contentsOf(copy));
      return copy;
    }
    // An object where a scalar or a list belongs is the dump's error, which must come before anyone can copy it.
    const isStrict = value.kind === 'container' || (value.kind === 'scalar' && value.type.pure);
    if (
      isStrict &&
      !value.serialize &&
      valueWriter(value, step, plan, writerOf)?.(held, this.run, 1) === undefined
    )
      return undefined;
    return this.hideIn(held);
  }
}
