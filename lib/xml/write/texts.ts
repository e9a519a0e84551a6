import { valueWriter } from '../../engine/interpreted/write';
import type { WriteRun } from '../../engine/write-run';
import type { Read, Write } from '../../engine/contract';
import { valueReader } from '../../engine/interpreted/read-value';
import { Pending } from '../../engine/outcome';
import { readerOf } from '../../engine/readers';
import { writerOf } from '../../engine/writers';
import { Problem } from '../../issues/problem';
import { DEFAULT_RUN_OPTIONS, Run } from '../../issues/run';
import type { Plan, Step as Field, ValuePlan } from '../../plan/model';
import { isNothing, isObject } from '../../values/objects';
import { FORBIDDEN_CHARACTER } from '../document/names';

const FORBIDDEN = new Problem('invalid', 'has a character that XML cannot hold');
const NOT_TEXT = new Problem(
  'invalid_type',
  'would be read back as text. Give the field the options "serialize" and "parse"',
  { expected: 'string', option: 'serialize' },
);

const OTHER_MEMBER = new Problem(
  'invalid_type',
  'would be read back as another member of its union. Give the field the options "serialize" and "parse"',
  { option: 'serialize' },
);

const writers = new WeakMap<ValuePlan, Write | undefined>();

const readers = new WeakMap<ValuePlan, Read>();

/** Text does not say which member of a union it was. None of the field's own functions runs for this. */
function readsBack(text: string, held: unknown, union: ValuePlan): boolean {
  if (!readers.has(union))
    readers.set(union, valueReader({ ...union, rules: [], validators: [], transform: undefined }, readerOf));
  const read = readers.get(union)?.(text, new Run(DEFAULT_RUN_OPTIONS, true), 1);
  return read instanceof Pending || typeof read === typeof held || isObject(held);
}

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
  if (type?.composition && !value.parse && !value.serialize && !readsBack(text, held, value))
    throw OTHER_MEMBER;
  return text;
}
