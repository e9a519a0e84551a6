import { Problem } from '../issues/problem';
import { DEFAULT_RUN_OPTIONS, Run } from '../issues/run';
import { type Plan, plansIn, type Step, stepsOfFamily, type ValuePlan } from '../plan/model';
import { chooseVariant } from '../plan/routing';
import { parseJson } from '../sources/json';
import { hasLongNumber, hasRoundedInteger, plainDigits, withDigits } from '../sources/json-digits';
import { decodeText, type TextInput } from '../sources/text';
import { type Dictionary, isObject, readPath, writeProperty } from '../values/objects';

/** Whether a value takes the digits of a JSON number, by itself or in its parts. */
function takesDigits(value: ValuePlan | undefined): boolean {
  if (!value || value.parse) return false;
  if (value.kind === 'container') return takesDigits(value.element);
  if (value.kind !== 'scalar') return false;
  const { parts, type } = value;
  return parts ? parts.some(takesDigits) : type.pure && (type.name === 'bigint' || type.name === 'decimal');
}

/** A `@Rest` is written back, so a 64-bit id that it had rounded would go on as another id. */
function passesNumbersOn({ rest, value }: Step): boolean {
  const element = rest && value?.kind === 'container' && !value.parse ? value.element : undefined;
  return element?.kind === 'scalar' && (element.type.name === 'json' || element.type.name === 'any');
}

const ROUNDED = new Problem(
  'invalid_type',
  `has an integer with more digits than a number holds. Declare it as a 'bigint' field, or cast what JSON.parse gives to have it rounded`,
  { expected: 'json' },
);

/** Which numbers of the text a class and its children have to see as they were written. */
type Need = 'all' | 'long' | 'none';

const needs = new WeakMap<Plan, Need>();

function needOf(root: Plan): Need {
  let need = needs.get(root);
  if (need !== undefined) return need;
  const plans = new Set([root]);
  for (const plan of plans)
    for (const { value } of stepsOfFamily(plan)) for (const child of plansIn(value)) plans.add(child);
  const steps = [...plans].flatMap(stepsOfFamily);
  need = steps.some(({ value }) => takesDigits(value))
    ? 'all'
    : steps.some(passesNumbersOn)
      ? 'long'
      : 'none';
  needs.set(root, need);
  return need;
}

/** Goes through parsed data beside its twin from `withDigits`, and puts the digits where a field takes them. */
class DigitRestorer {
  /** A list of work in place of recursion, since the depth of the data is not checked yet. */
  private readonly records: (readonly [plan: Plan, record: unknown, twin: unknown])[] = [];

  restore(root: Plan, data: unknown, twin: unknown, many: boolean): void {
    const { records } = this;
    if (!many) records.push([root, data, twin]);
    else
      for (const key of Object.keys(isObject(data) ? data : {}))
        records.push([root, readPath(data, [key]), readPath(twin, [key])]);
    for (let next = records.pop(); next; next = records.pop()) this.inRecord(...next);
  }

  private inRecord(declared: Plan, record: unknown, twin: unknown): void {
    if (!isObject(record) || needOf(declared) === 'none' || declared.source.kind !== 'object') return;
    const plan = declared.choice ? chooseVariant(declared, record, new Run(DEFAULT_RUN_OPTIONS)) : declared;
    for (const step of plan instanceof Problem ? [] : plan.steps) {
      const { inline, value, names, rest } = step;
      if (inline) this.inRecord(inline, record, twin);
      else if (rest && value?.kind === 'container')
        for (const key of Object.keys(record).filter((other) => !rest.isReserved(other))) {
          if (!passesNumbersOn(step)) this.inValue(value.element, record, twin, key);
          else if (hasRoundedInteger(record[key], (twin as Dictionary)[key]))
            writeProperty(record, key, ROUNDED);
        }
      else if (value)
        for (const name of names) {
          const above = name.slice(0, -1);
          this.inValue(value, readPath(record, above), readPath(twin, above), name[name.length - 1]);
        }
    }
  }

  private inValue(value: ValuePlan, holder: unknown, twinHolder: unknown, key: string): void {
    if (value.parse || !isObject(holder) || !Object.hasOwn(holder, key)) return;
    const [raw, twin] = [holder[key], (twinHolder as Dictionary)[key]];
    if (raw === twin) return;
    if (value.kind === 'container') {
      if (!isObject(raw)) return this.inValue(value.element, holder, twinHolder, key);
      for (const inner of Object.keys(raw)) this.inValue(value.element, raw, twin, inner);
    } else if (value.kind !== 'scalar') this.records.push([value.plan, raw, twin]);
    else if (value.type.composition?.kind === 'tupleOf')
      value.parts?.forEach((part, index) => this.inValue(part, raw, twin, String(index)));
    else if (value.parts)
      for (const member of membersFor(value.parts, raw)) this.inValue(member, holder, twinHolder, key);
    else if (typeof raw === 'number' && takesDigits(value))
      writeProperty(holder, key, plainDigits(twin as string, value.type.name === 'bigint'));
  }
}

/** The members of a union that are tried before one takes the number as it is. */
function membersFor(members: readonly ValuePlan[], raw: unknown): readonly ValuePlan[] {
  const takesNumber = (member: ValuePlan): boolean =>
    typeof raw === 'number' &&
    member.kind === 'scalar' &&
    (member.type.name === 'number' || (member.type.name === 'integer' && Number.isSafeInteger(raw)));
  const first = members.findIndex(takesNumber);
  return first < 0 ? members : members.slice(0, first);
}

/** JSON text as input for a plan, or a `Problem`. `'bigint'` and `'decimal'` fields get the digits of the text. */
export function parseJsonFor(plan: Plan, many: boolean, input: TextInput, encoding?: string): unknown {
  const text = decodeText(input, encoding);
  if (text instanceof Problem) return text;
  const data = parseJson(text);
  const need = data instanceof Problem ? 'none' : needOf(plan);
  const twin = need === 'all' || (need === 'long' && hasLongNumber(text)) ? withDigits(text) : undefined;
  if (twin !== undefined) new DigitRestorer().restore(plan, data, twin, many);
  return data;
}
