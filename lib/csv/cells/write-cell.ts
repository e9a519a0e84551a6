import type { ContainerPlan, ScalarPlan, Step, ValuePlan } from '../../plan/model';
import { isNothing, isObject } from '../../values/objects';
import { guard } from './formulas';
import { isPlainNumber, type NumberStyle, writeNumber } from './numbers';
import { holdsJson, holdsNumber } from './read-cell';
import { plainMembersOf } from './unions';

export interface CellStyle extends NumberStyle {
  readonly escapeFormulas: boolean;
  readonly blankAsEmpty: boolean;
}

/** Turns the JSON form of a value, other than `null`, into text. */
export type WriteCell = (form: unknown, style: CellStyle) => string;

export function asText(form: unknown): string {
  return isObject(form) ? JSON.stringify(form) : String(form);
}

function isNumeric(value: ValuePlan): boolean {
  return value.kind === 'scalar' && holdsNumber(value.type);
}

function scalarWriter(value: ScalarPlan): WriteCell {
  const { type, options, parse } = value;
  const { trueValues = [], falseValues = [] } = options;
  if (!parse && plainMembersOf(type))
    return (form, style) => {
      const text = JSON.stringify(form);
      return isPlainNumber(text) ? writeNumber(text, false, style) : text;
    };
  if (!parse && holdsJson(type)) return (form) => JSON.stringify(form);
  if (!isNumeric(value) || parse)
    return (form) =>
      (form === true ? trueValues[0] : form === false ? falseValues[0] : undefined) ?? asText(form);
  return (form, style) => {
    const text = asText(form);
    return isPlainNumber(text) ? writeNumber(text, type.name === 'decimal', style) : text;
  };
}

function listWriter({ element }: ContainerPlan, separator: string, blankIsEmptyList: boolean): WriteCell {
  const writeItem = element.kind === 'scalar' ? scalarWriter(element) : asText;
  return (form, style) => {
    if (!Array.isArray(form) || form.some(isNothing)) return asText(form);
    if (form.length === 0) return blankIsEmptyList ? '' : asText(form);
    const items = form.map((item) => writeItem(item, style));
    const joined = items.join(separator);
    const readsBack =
      !joined.startsWith('[') &&
      joined
        .split(separator)
        .every((part, index) => part === items[index] && part !== '' && part === part.trim());
    return readsBack ? joined : asText(form);
  };
}

function textWriter({ value, field, fallback, whenEmpty, whenAbsent }: Step): WriteCell {
  const { separator } = field.options;
  if (value?.kind === 'scalar') return scalarWriter(value);
  if (value?.kind !== 'container' || separator === undefined) return asText;
  return listWriter(value, separator, fallback.kind === 'list' && whenEmpty === undefined && !whenAbsent);
}

export function cellWriter(step: Step): WriteCell {
  const write = textWriter(step);
  const numeric = isNumeric(step.value as ValuePlan);
  return (form, style) => {
    const text = write(form, style);
    const isNumber = typeof form === 'number' || (numeric && isPlainNumber(asText(form)));
    return style.escapeFormulas && !isNumber ? guard(text) : text;
  };
}
