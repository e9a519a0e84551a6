import { type Plan, stepsOfFamily } from '../../plan/model';
import { type Dictionary, isObject } from '../../values/objects';

// A route names its own parameters, and no client sees those names. So `:userId` fills the field `userId`, although a
// `naming` spells it `user_id` everywhere else.

/** Each input name that a `naming` has made, with its property. */
export function renamedFields(plan: Plan): [name: string, property: string][] {
  return stepsOfFamily(plan)
    .filter(
      ({ included, names, property, field }) =>
        included && !field.options.from && names[0]?.length === 1 && names[0][0] !== property,
    )
    .map(({ names, property }) => [names[0][0], property]);
}

export function withInputNames(parameters: unknown, renamed: readonly [string, string][]): unknown {
  if (!isObject(parameters) || renamed.length === 0) return parameters;
  const named: Dictionary = { ...parameters };
  for (const [name, property] of renamed) {
    if (Object.hasOwn(named, name) || !Object.hasOwn(named, property)) continue;
    named[name] = named[property];
    delete named[property];
  }
  return named;
}
