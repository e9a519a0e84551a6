import { valueWriter } from '../../engine/interpreted/write';
import type { WriteRun } from '../../engine/write-run';
import type { Write } from '../../engine/contract';
import { writerOf } from '../../engine/writers';
import { Problem } from '../../issues/problem';
import type { Plan, Step as Field, ValuePlan } from '../../plan/model';
import { isNothing, isObject } from '../../values/objects';
import { FORBIDDEN_CHARACTER } from '../document/names';

const FORBIDDEN = new Problem('invalid', 'has a character that XML cannot hold');
const NOT_TEXT = new Problem(
  'invalid_type',
  'would be read back as text. Give the field the options "serialize" and "parse"',
  { expected: 'string', option: 'serialize' },
);

const writers = new WeakMap<ValuePlan, Write | undefined>();

/** A value as the text that its field reads back, or `null`. Throws a `Problem` if there is none. */
export function textFor(
  held: unknown,
  value: ValuePlan,
  field: Field,
  plan: Plan,
  run: WriteRun,
): string | null {
  if (!writers.has(value)) writers.set(value, valueWriter(value, field, plan, writerOf));
  const write = writers.get(value);
  const form = write && !isNothing(held) ? write(held, run, 1) : held;
  if (isNothing(form)) return null;
  const type = value.kind === 'scalar' ? value.type : undefined;
  if (type && typeof form === 'number' && !Number.isFinite(form)) throw type.problem;
  const isFreeForm = type?.name === 'json' || type?.name === 'any';
  if (!value.parse && (isObject(form) || (isFreeForm && typeof form !== 'string'))) throw NOT_TEXT;
  const text = isObject(form) ? JSON.stringify(form) : String(form);
  if (FORBIDDEN_CHARACTER.test(text)) throw FORBIDDEN;
  return text;
}
