import { type Plan, stepsOfFamily, type ValuePlan } from '../plan/model';
import { ElementLocator } from './locator';
import type { Namespaces } from './namespaces';

/** The fields that are read from the plan's own element. */
function locatorsOf(plan: Plan): ElementLocator[] {
  return stepsOfFamily(plan).flatMap(({ inline, locator }) =>
    inline ? locatorsOf(inline) : locator instanceof ElementLocator ? [locator] : [],
  );
}

function childOf(value: ValuePlan | undefined): Plan | undefined {
  return value?.kind === 'container'
    ? childOf(value.element)
    : value?.kind === 'object'
      ? value.plan
      : undefined;
}

function merged(outer: Namespaces | undefined, own: Namespaces | undefined): Namespaces | undefined {
  return outer && own ? { ...outer, ...own } : (own ?? outer);
}

/** `known` itself if nothing of it is lost. */
function common(known: Namespaces | undefined, other: Namespaces | undefined): Namespaces | undefined {
  const entries = Object.entries(known ?? {});
  const kept = entries.filter(([prefix, uri]) => other?.[prefix] === uri);
  return kept.length === entries.length ? known : Object.fromEntries(kept);
}

/** Tells the locators of a finished plan what no single field's declaration says. */
export function linkLocators(root: Plan): void {
  const inherited = new Map<Plan, Namespaces | undefined>();
  const link = (plan: Plan, offered: Namespaces | undefined): void => {
    const known = inherited.get(plan);
    // Two classes may share the plan of a flat child. Where they disagree, the record says which is meant.
    const outer = inherited.has(plan) ? common(known, offered) : offered;
    if (inherited.has(plan) && outer === known) return;
    inherited.set(plan, outer);
    const namespaces = merged(outer, plan.schema.options.namespaces);
    for (const { included, inline, locator, value, whenAbsent } of plan.steps) {
      if (!included) continue;
      // A flat child has no record of its own to carry its namespaces to the fields under it.
      if (inline) link(inline, namespaces);
      if (!(locator instanceof ElementLocator)) continue;
      locator.namespaces = namespaces;
      // A flat child is there if any of its fields is, and an issue would count as one.
      locator.isRequired = whenAbsent?.code === 'required' && !plan.inline;
      const child = childOf(value);
      if (!child) continue;
      locator.itemFields = locatorsOf(child);
      link(child, undefined);
    }
    for (const variant of plan.choice?.plans.values() ?? []) link(variant, outer);
  };
  link(root, undefined);
}
