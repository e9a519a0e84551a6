import { throwSchemaError } from '../../issues/schema-errors';
import type { Plan } from '../../plan/model';
import type { Field } from '../../schema/model';
import { schemaOf } from '../../schema/schema-of';
import type { Call } from '../call';
import { holdsNumber } from '../cells/read-cell';
import type { CellLocator } from '../source';

/** The place of one field in a line of a fixed-width file. */
export interface Slot {
  /** Missing for a field that the call leaves out, which keeps its place. */
  readonly header: string | undefined;
  readonly width: number;
  readonly isRight: boolean;
  readonly pad: string;
  readonly isNumber: boolean;
}

function widthOf({ options, type, aggregation }: Field, above: readonly unknown[] = []): number {
  if (options.width !== undefined) return options.width;
  const target = aggregation?.parts ?? (type.kind === 'class' ? type.target : undefined);
  const child = target && schemaOf(target());
  if (!child || above.includes(child)) return 0;
  return child.fields.reduce((sum, field) => sum + widthOf(field, [...above, child]), 0);
}

/** `other` is the plan of the other direction, which may include what this one leaves out. */
function slotsIn(plan: Plan, other: Plan | undefined): Slot[] {
  const { steps, choice, schema } = plan;
  if ([...(choice?.plans.values() ?? [])].some((variant) => variant.steps.length > steps.length))
    throwSchemaError(
      `${schema.name} has variants with fields of their own, and a fixed-width line has one layout. Read each kind with its class and "skipRow".`,
    );
  return steps.flatMap((own, index): Slot[] => {
    const twin = other?.steps[index];
    const { field, included, inline, label, locator } = own.included ? own : (twin ?? own);
    if (included && inline) return slotsIn(inline, own.included && twin?.included ? twin.inline : undefined);
    const { align, pad = ' ' } = field.options;
    const [width, isNumber] = [widthOf(field), holdsNumber(field.type)];
    if (included && width === 0) throwSchemaError(`${label} has no "width", which a fixed-width file needs.`);
    if (included && !align && !isNumber && /\d/.test(pad))
      throwSchemaError(
        `${label} has a digit as its "pad", which its values may start or end with. State its "align", or remove the pad.`,
      );
    const header = included ? (locator as CellLocator).header : undefined;
    return width > 0 ? [{ header, width, pad, isNumber, isRight: align ? align === 'right' : isNumber }] : [];
  });
}

export function slotsOf({ read, written }: Call): Slot[] {
  return slotsIn(read.plan, written.plan);
}

/** Widths count code points. */
export function charactersOf(text: string): string | string[] {
  return /[\ud800-\udbff]/.test(text) ? [...text] : text;
}

export function padded(text: string, { width, isRight, pad, isNumber }: Slot): string {
  const fill = (text === '' ? ' ' : pad).repeat(Math.max(width - charactersOf(text).length, 0));
  if (!isRight) return text + fill;
  return isNumber && pad === '0' && text.startsWith('-') ? `-${fill}${text.slice(1)}` : fill + text;
}

export function unpadded(text: string, { isRight, pad, isNumber }: Slot): string {
  if (isNumber && isRight && pad === '0') return text.replace(/^(\s*[+-]?)0+(?=\d)/, '$1').trim();
  if (text.trim() === '') return '';
  let [start, end] = [0, text.length];
  if (isRight) while (text[start] === pad) start++;
  else while (text[end - 1] === pad) end--;
  // No value is written as spaces, so a code of zeros is one.
  return start >= end && pad === '0' ? pad : text.slice(start, end);
}
