import { computedValue, heldValue, valueWriter } from '../../engine/interpreted/write';
import type { LateValues } from '../../engine/late-values';
import { Trail } from '../../engine/trail';
import { writerOf } from '../../engine/writers';
import { DEFAULT_SETTINGS } from '../../issues/run';
import type { Plan, Step, ValuePlan } from '../../plan/model';
import { variantOf } from '../../plan/routing';
import { type Dictionary, isObject, isThenable, putProperty } from '../../values/objects';
import { lookalikeOf } from './lookalikes';
import { keepOriginal } from './originals';

// A stand-in is what an interceptor gets in place of an instance: an object of the same class with the visible
// fields by property name, and nothing else. Whatever is then done to it, it has no secret to give away.

/** A class's own `toJSON` may need what the stand-in lacks. */
function safeToJson(own: () => unknown): () => unknown {
  return function (this: object): unknown {
    try {
      return own.call(this);
    } catch {
      return { ...this };
    }
  };
}

/** Makes the stand-ins for one response. */
export class StandIns {
  private readonly made = new Map<Plan, Map<object, Dictionary>>();
  /** Filled in turn and not by recursion, since a graph may be deeper than the stack. */
  private readonly unfilled: (() => void)[] = [];
  private isFilling = false;
  private readonly trail: Trail;

  /** `hideIn` is for a value of no known type. Without `late`, `compute` is not asked. */
  constructor(
    private readonly hideIn: (value: unknown) => unknown,
    private readonly late: LateValues | undefined,
  ) {
    this.trail = new Trail(DEFAULT_SETTINGS, late);
  }

  of(original: Dictionary, declared: Plan): Dictionary {
    const plan = variantOf(declared, original);
    const made = this.made.get(plan) ?? new Map<object, Dictionary>();
    const known = made.get(original);
    if (known) return known;
    const standIn = lookalikeOf(original);
    this.made.set(plan, made.set(original, standIn));
    this.unfilled.push(() => this.fill(standIn, original, plan));
    if (this.isFilling) return standIn;
    this.isFilling = true;
    for (const fill of this.unfilled) fill();
    [this.unfilled.length, this.isFilling] = [0, false];
    return standIn;
  }

  private fill(standIn: Dictionary, original: Dictionary, plan: Plan): void {
    const shown = keepOriginal(standIn, original, this.late);
    for (const step of plan.steps) {
      const { property, included, field } = step;
      const show = (held: unknown): void => {
        const value = this.valueOf(held, step.value as ValuePlan, step, plan);
        shown.set(property, value);
        putProperty(standIn, property, value, true);
      };
      const held = !included
        ? undefined
        : field.options.compute && this.late
          ? this.computed(step, original)
          : heldValue(step, original);
      if (field.options.compute && isThenable(held)) this.late?.add(held, show);
      else if (held !== undefined) show(held);
      // A getter of the class must not answer for a field that is hidden or not loaded.
      else if (property in standIn) putProperty(standIn, property, undefined, false);
    }
    if (typeof standIn.toJSON === 'function')
      putProperty(standIn, 'toJSON', safeToJson(standIn.toJSON as () => unknown), false);
  }

  /** Kept for the dump, so that a query in `compute` runs once. */
  private computed(step: Step, original: object): unknown {
    const { computed } = this.late as LateValues;
    const given = computedValue(step, original, this.trail);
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
    const contents = value.kind === 'container' && value.type.container.open(held);
    if (contents) {
      const items = contents.items.map((item) => this.valueOf(item, value.element, step, plan));
      if (items.every((item, index) => item === contents.items[index]) && !step.relation) return held;
      const copy = value.type.container.build(items, contents.keys) as Dictionary;
      keepOriginal(copy, held, this.late).copyFrom(copy);
      return copy;
    }
    // An object where a scalar or a list belongs is the dump's error, which must come before anyone can copy it.
    const isStrict = value.kind === 'container' || (value.kind === 'scalar' && value.type.pure);
    if (
      isStrict &&
      !value.serialize &&
      valueWriter(value, step, plan, writerOf)?.(held, this.trail, 1) === undefined
    )
      return undefined;
    return this.hideIn(held);
  }
}
