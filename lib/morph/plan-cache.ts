import { checkDefaults } from '../engine/readers';
import type { Plan, PlanPurpose, PlanOptions } from '../plan/model';
import { Planner } from '../plan/planner';
import { schemaOf } from '../schema/schema-of';
import type { Class } from '../values/objects';
import { type CallOptions, NO_PLAN_OPTIONS, samePlanOptions, planOptionsOf } from './call-options';

/** Options that come from requests, such as a list of fields, could otherwise fill the memory with plans. */
const MOST_PLANS_FOR_A_CLASS = 64;

interface Cached<Bound> {
  readonly call: PlanOptions;
  readonly defaults: PlanOptions;
  readonly bound: Bound;
}

/** The plans of one purpose, by class and options, each with what `bind` made of it. */
export class PlanCache<Bound> {
  private readonly classes = new WeakMap<Class, Cached<Bound>[]>();
  private lastTarget: Class | undefined = undefined;
  private lastDefaults: PlanOptions | undefined = undefined;
  private lastBound: Bound | undefined = undefined;

  constructor(
    private readonly purpose: PlanPurpose,
    private readonly bind: (plan: Plan) => Bound,
  ) {}

  get(target: Class, options: CallOptions | undefined, defaults: PlanOptions = NO_PLAN_OPTIONS): Bound {
    // Rows are mostly cast in a loop, and the look-up by class costs as much as a small cast.
    if (target === this.lastTarget && options === undefined && defaults === this.lastDefaults)
      return this.lastBound as Bound;
    const bound = this.find(target, options, defaults);
    if (options !== undefined) return bound;
    this.lastTarget = target;
    this.lastDefaults = defaults;
    return (this.lastBound = bound);
  }

  private find(target: Class, options: CallOptions | undefined, defaults: PlanOptions): Bound {
    const known = this.classes.get(target);
    const call = options ?? NO_PLAN_OPTIONS;
    for (let index = 0; known !== undefined && index < known.length; index++) {
      const cached = known[index];
      if (!samePlanOptions(cached.call, call) || !samePlanOptions(cached.defaults, defaults)) continue;
      // What is used moves forward, so it is found sooner and dropped later.
      if (index > 1) [known[index - 1], known[index]] = [cached, known[index - 1]];
      return cached.bound;
    }
    return this.add(target, options ? planOptionsOf(options) : NO_PLAN_OPTIONS, defaults);
  }

  private add(target: Class, given: PlanOptions, defaults: PlanOptions): Bound {
    const call = samePlanOptions(NO_PLAN_OPTIONS, given) ? NO_PLAN_OPTIONS : given;
    const bound = this.bind(new Planner(this.purpose, call, defaults, checkDefaults).root(schemaOf(target)));
    const known = this.classes.get(target)?.slice(0, MOST_PLANS_FOR_A_CLASS - 1) ?? [];
    this.classes.set(target, [...known, { call, defaults, bound }]);
    return bound;
  }
}
