import { errorFor } from '../../issues/errors';
import { NOT_A_LIST } from '../../issues/problem';
import { Run } from '../../issues/run';
import { Filter } from '../../output/filter';
import { BUILT_IN, type MorphDefaults, FILTER_OPTIONS, refuseOverflow, settingsOf } from '../call-options';
import { planFor } from '../plan-for';
import type { Verbs } from '../signatures';

function filtering(verb: string, deep: boolean, defaults: MorphDefaults): Verbs['filter'] {
  return (target, data, options) => {
    const plan = planFor(verb, target, options, FILTER_OPTIONS, defaults);
    const run = new Run(settingsOf(defaults.settings, options));
    const picker = new Filter(run, { deep, relations: options?.relations ?? true });
    if (Array.isArray(target) && !Array.isArray(data)) throw errorFor(NOT_A_LIST, run.settings.messages);
    try {
      const picked = Array.isArray(target)
        ? (data as unknown[]).map((item, index) => picker.root(plan, item, [index]))
        : picker.root(plan, data);
      return picked as never;
    } catch (error) {
      return refuseOverflow(error, run.settings);
    }
  };
}

export function filterWith(defaults: MorphDefaults): Verbs['filter'] {
  return filtering('Morph.filter', false, defaults);
}

export function deepFilterWith(defaults: MorphDefaults): Verbs['deepFilter'] {
  return filtering('Morph.deepFilter', true, defaults);
}

/** A plain object of just the fields that `cast` would read. Nothing is cast. */
export const filter: Verbs['filter'] = /* @__PURE__ */ filterWith(BUILT_IN);

/** `filter` through every relation. */
export const deepFilter: Verbs['deepFilter'] = /* @__PURE__ */ deepFilterWith(BUILT_IN);
