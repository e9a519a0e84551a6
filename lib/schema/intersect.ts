import { throwSchemaError } from '../issues/schema-errors';
import { leafOf } from '../types/contract';
import { definedIn, toList } from '../values/objects';
import { sameStructure } from '../values/structure';
import type { Field, Schema } from './model';
import type { AnyOptions } from './options';

/** One field with the rules of both. Where they disagree, either choice would drop a rule silently. */
function intersect(first: Field, second: Field): Field {
  if (first.options === second.options) return first;
  const { validate, ...options } = definedIn(second.options);
  const clash =
    first.kind !== second.kind ||
    first.type.name !== second.type.name ||
    !sameStructure(membersOf(first), membersOf(second))
      ? 'type'
      : Object.entries(options).find(([name, value]) => {
          const other = first.options[name as keyof AnyOptions];
          return name !== 'constraints' && other !== undefined && !sameStructure(other, value);
        })?.[0];
  if (clash)
    throwSchemaError(
      `two classes declare "${first.property}" with a different ${clash}. Drop one with OmitType.`,
    );
  return {
    ...first,
    options: {
      ...first.options,
      ...options,
      validate: [...toList(first.options.validate), ...toList(validate)],
    },
    enforced: first.enforced || second.enforced,
    partial: first.partial && second.partial,
    constraints: [...first.constraints, ...second.constraints],
  };
}

function membersOf({ type }: Pick<Field, 'type'>): unknown {
  const leaf = leafOf(type);
  if (leaf.kind === 'class') return leaf.target();
  return leaf.composition?.parts.map((part) => membersOf({ type: part })) ?? leaf.members;
}

export function intersectFields(schemas: readonly Schema[]): Field[] {
  const fields = new Map<string, Field>();
  for (const schema of schemas) {
    for (const field of schema.fields) {
      const named = { ...field, naming: schema.options.naming ?? field.naming };
      const earlier = fields.get(field.property);
      fields.set(field.property, earlier ? intersect(earlier, named) : named);
    }
  }
  return [...fields.values()];
}
