import { js } from '../codegen/code';
import { Problem } from '../issues/problem';
import type { Rule } from '../rules/rule';
import type { Field, Tags } from '../schema/model';
import { heldCaster } from '../types/contract';
import { textOf } from '../values/objects';

export const IMMUTABLE = new Problem('immutable', 'cannot be changed');

export function unknownVariant(tags: readonly string[]): Problem {
  return new Problem('unknown_variant', `must be one of: ${tags.join(', ')}`, {
    values: Object.freeze([...tags]),
  });
}

/** A tag is an object key, and so text; the field that holds it may be a number or a boolean. */
export function heldTags({ type }: Field, { own }: Tags): unknown[] {
  const cast = heldCaster(type);
  const members = type.kind === 'scalar' ? type.members : undefined;
  return own.map((tag) => {
    const value = cast ? (members?.find((member) => String(member) === tag) ?? cast(tag, 0, 0)) : tag;
    return value instanceof Problem ? tag : value;
  });
}

/** For input that reaches a variant's class directly, and not by way of its tag. */
export function tagRules({ own, all }: Tags, updating: boolean): Rule<unknown>[] {
  const rule = (problem: Problem, test: (tag: string) => boolean): Rule<unknown> => ({
    problem,
    test: (value) => test(textOf(value)),
    inline: (value) => js`(${value} === ${own[0]} || ${test}(${textOf}(${value})))`,
  });
  if (own.length === 0) {
    const problem = updating
      ? IMMUTABLE
      : new Problem('excluded', 'is not allowed', { values: Object.freeze([...all]) });
    return [
      {
        problem,
        test: (value) => !all.includes(textOf(value)),
        jsonSchema: all.length > 0 ? { not: { enum: [...all] } } : undefined,
      },
    ];
  }
  if (!updating) return [rule(unknownVariant(own), (tag) => own.includes(tag))];
  return [
    rule(unknownVariant(all), (tag) => all.includes(tag)),
    rule(IMMUTABLE, (tag) => own.includes(tag) || !all.includes(tag)),
  ];
}
