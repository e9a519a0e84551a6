import { js } from '../codegen/code';
import { Problem } from '../issues/problem';
import { type Equality, ValueIndex } from '../values/value-index';
import { counted, type Rule } from './rule';

export const NOT_UNIQUE = new Problem('not_unique', 'must not have duplicates');

/** The rules on how many items a container has. */
export function sizeRules(
  { minItems, maxItems }: { minItems?: number; maxItems?: number },
  keyed: boolean,
): Rule<number>[] {
  const rules: Rule<number>[] = [];
  if (minItems !== undefined) {
    rules.push({
      problem: new Problem('too_small', `must have at least ${counted(minItems, 'item')}`, { minItems }),
      test: (size) => size >= minItems,
      inline: (size) => js`${size} >= ${minItems}`,
      jsonSchema: { [keyed ? 'minProperties' : 'minItems']: minItems },
    });
  }
  if (maxItems !== undefined) {
    rules.push({
      problem: new Problem('too_big', `must have at most ${counted(maxItems, 'item')}`, { maxItems }),
      test: (size) => size <= maxItems,
      inline: (size) => js`${size} <= ${maxItems}`,
      jsonSchema: { [keyed ? 'maxProperties' : 'maxItems']: maxItems },
    });
  }
  return rules;
}

export function distinct(items: readonly unknown[], equality: Equality): unknown[] {
  const seen = new ValueIndex<unknown, true>(equality);
  return items.filter((item) => seen.add(item, true));
}
