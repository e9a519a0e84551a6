import { errorFor } from '../../issues/errors';
import { NOT_A_LIST } from '../../issues/problem';
import { Run } from '../../issues/run';
import { Filter } from '../../output/filter';
import { BUILT_IN, type MorphDefaults, FILTER_OPTIONS, refuseOverflow, settingsOf } from '../call-options';
import type { FilterOptions } from '../options';
import { planFor } from '../plan-for';
import type { Each, Like, Target, Written } from '../targets';

/** The verbs that pick the declared keys out of raw data. */
export interface FilterVerbs {
  /** A plain object of just the fields that `cast` would read, under the keys they came with. Nothing is cast. */
  filter<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: FilterOptions<Each<Given>, Dotted>,
  ): Like<Given, Written>;
  /** `filter` through every relation. A relation of the wrong shape is dropped. */
  deepFilter<const Given extends Target, const Dotted extends string = never>(
    this: void,
    target: Given,
    data: unknown,
    options?: FilterOptions<Each<Given>, Dotted>,
  ): Like<Given, Written>;
}

function filtering(verb: string, deep: boolean, defaults: MorphDefaults): FilterVerbs['filter'] {
  return (target, data, options) => {
    const plan = planFor(verb, target, options, FILTER_OPTIONS, defaults);
    const run = new Run(settingsOf(defaults.settings, options));
    const picker = new Filter(run, { deep, relations: options?.relations ?? true });
    if (Array.isArray(target) && !Array.isArray(data)) throw errorFor(NOT_A_LIST, run.settings.messages);
    try {
      const picked = Array.isArray(target)
        ? (data as unknown[]).map((item, index) => picker.root(plan, item, [index]))
        : picker.root(plan, data);
      return picked as Like<typeof target, Written>;
    } catch (error) {
      return refuseOverflow(error, run.settings);
    }
  };
}

export function filterWith(defaults: MorphDefaults): FilterVerbs['filter'] {
  return filtering('Morph.filter', false, defaults);
}

export function deepFilterWith(defaults: MorphDefaults): FilterVerbs['deepFilter'] {
  return filtering('Morph.deepFilter', true, defaults);
}

/** A plain object of just the fields that `cast` would read. Nothing is cast. */
export const filter = /* @__PURE__ */ filterWith(BUILT_IN);

/** `filter` through every relation. */
export const deepFilter = /* @__PURE__ */ deepFilterWith(BUILT_IN);
