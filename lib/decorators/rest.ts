import { checkOptions, without } from '../issues/option-checks';
import { within } from '../issues/schema-errors';
import { FIELD_OPTIONS } from '../schema/option-tables';
import type { AnyOptions, FieldOptions } from '../schema/options';
import { recordOf } from '../types/resolve-type';
import type { ElementType, ValueOf } from '../types/type-input';
import type { FieldDecorator } from './decorator-types';
import { fieldDecorator } from './fields';

/** It has no key of its own, and is never empty. */
const NOT_FOR_REST = [
  'from',
  'aliases',
  'label',
  'xpath',
  'nullable',
  'requiredIf',
  'emptyValues',
  'key',
  'lock',
  'checkbox',
  'compute',
  'serialize',
] as const;

/**
 * Declares a record of all the keys that no other field has. `dump` writes them back beside the fields.
 * @example \@Rest() extra!: Record<string, unknown>;
 */
export function Rest<Element extends ElementType = 'json'>(
  type?: Element,
  options: Omit<FieldOptions<Record<string, ValueOf<Element>>>, (typeof NOT_FOR_REST)[number]> = {},
): FieldDecorator<Record<string, ValueOf<Element>>, false, 'always'> {
  within('@Rest', () => checkOptions(options, without(FIELD_OPTIONS.field, NOT_FOR_REST)));
  return fieldDecorator({
    kind: 'field',
    rest: true,
    type: recordOf(type ?? 'json'),
    options: options as AnyOptions,
  });
}
