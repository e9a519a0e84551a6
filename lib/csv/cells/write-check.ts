import { Problem } from '../../issues/problem';
import type { ScalarPlan, ValuePlan } from '../../plan/model';
import { isNothing, toList } from '../../values/objects';
import { withoutZeroFraction } from './numbers';
import { asText } from './write-cell';

/** Why a value would not be read back from its cell. Rows need not be instances, so nothing has cast it yet. */
export type WriteCheck = (held: unknown) => Problem | undefined;

const OTHER_CENTURY = new Problem(
  'invalid_type',
  'would be read back in another century. Use YYYY in its "format"',
  { option: 'format' },
);

function centuryCheck({ type, options }: ScalarPlan): WriteCheck | undefined {
  const [format = ''] = toList(options.format);
  if (!type.dumper || !/(?<!Y)YY(?!Y)/.test(format)) return undefined;
  const [write, writeIso] = [type.dumper(options), type.dumper({ timeZone: options.timeZone })];
  const cast = type.caster({ ...options, format, coerce: true, held: false });
  const yearOf = (value: unknown): string => String(writeIso(value)).slice(0, 4);
  return (held) => (yearOf(cast(write(held), 0, Infinity)) === yearOf(held) ? undefined : OTHER_CENTURY);
}

function scalarCheck(value: ScalarPlan): WriteCheck | undefined {
  const { type, options } = value;
  if (!type.pure || type.primitive === 'string') return undefined;
  // A date's dumper has refused what is no date.
  if (type.options?.includes('format')) return centuryCheck(value);
  const cast = type.caster({ ...options, coerce: true, held: false });
  const dump = type.dumper?.(options);
  const isWhole = type.name === 'integer' || type.name === 'bigint';
  return (held) => {
    const outcome = cast(held, 0, Infinity);
    if (!(outcome instanceof Problem)) return undefined;
    // The cell has only the text, and a database driver may give "12.00" for an integer.
    const printed = asText(dump ? dump(held) : held);
    const text = isWhole ? withoutZeroFraction(printed) : printed;
    return text.trim() !== '' && cast(text, 0, Infinity) instanceof Problem ? outcome : undefined;
  };
}

/** `undefined` if any value will do, or the user's own functions say what a cell holds. */
export function writeCheck(value: ValuePlan): WriteCheck | undefined {
  if (value.serialize || value.parse) return undefined;
  if (value.kind === 'scalar') return scalarCheck(value);
  if (value.kind !== 'container') return undefined;
  const check = writeCheck(value.element);
  if (!check) return undefined;
  return (held) => {
    for (const item of value.type.container.open(held)?.items ?? []) {
      const problem = isNothing(item) ? undefined : check(item);
      if (problem) return problem;
    }
    return undefined;
  };
}
