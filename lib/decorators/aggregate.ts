import type { Invalid } from '../issues/problem';
import { declare } from '../schema/declarations';
import type { AggregateOptions, AnyOptions } from '../schema/options';
import { classFrom } from '../types/resolve-type';
import { type Class, isPlainObject } from '../values/objects';
import type { FieldDecorator, FieldEntry, ShapeOf } from './decorator-types';
import { plainSchema } from './define-schema';
import { fieldDecorator, type PresenceOf, type Shaping } from './fields';

type Parts = (() => Class) | Readonly<Record<string, FieldEntry>>;
type PartsOf<Given> = Given extends () => Class<infer Instance>
  ? Instance
  : ShapeOf<Given, 'always' | 'maybe'>;

/**
 * Declares one value made from several places in the same source.
 * @example
 * \@Aggregate({ date: Field('date'), time: Field('time') }, ({ date, time }) => new Date(`${date}T${time}Z`))
 * startsAt!: Date;
 */
export function Aggregate<
  Given extends Parts,
  Value,
  Optional extends boolean = false,
  Nullable extends boolean = false,
  Default = undefined,
>(
  parts: Given,
  combine: (parts: PartsOf<Given>, context: unknown) => Value | Invalid,
  options?: AggregateOptions<NoInfer<Value>, PartsOf<Given>> & Shaping<Optional, Nullable, Default>,
): FieldDecorator<Exclude<Value, Invalid>, NoInfer<Nullable>, NoInfer<PresenceOf<Optional, Default>>> {
  const own = isPlainObject(parts)
    ? plainSchema(parts as Record<string, FieldEntry>, { name: 'parts' })
    : undefined;
  if (own) declare(own).enforcesAll = true;
  const aggregation = { parts: () => own ?? classFrom(parts), combine };
  return fieldDecorator({
    kind: 'aggregate',
    type: undefined,
    options: (options ?? {}) as AnyOptions,
    aggregation,
  });
}
