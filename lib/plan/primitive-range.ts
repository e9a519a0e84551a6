import type { Rule } from '../rules/rule';
import type { Primitive, ScalarType } from '../types/contract';

/**
 * A primitive type and its bounds as data. Closures cost a call for every type and rule; this tells that the
 * commonest values are good without any. What it does not let through is read the usual way.
 */
export interface PrimitiveRange {
  readonly primitive: Primitive;
  /** Of a number, or of a string's length. */
  readonly least: number;
  readonly most: number;
}

export function planPrimitiveRange(
  { primitive }: ScalarType,
  rules: readonly Rule<unknown>[],
): PrimitiveRange | undefined {
  const ranges = rules.flatMap(({ range }) => (range ? [range] : []));
  if (!primitive || ranges.length < rules.length) return undefined;
  return {
    primitive,
    least: Math.max(...ranges.map(([least]) => least)),
    most: Math.min(...ranges.map(([, most]) => most)),
  };
}

export function passes(primitiveRange: PrimitiveRange | undefined, raw: unknown): boolean {
  if (primitiveRange === undefined) return false;
  const { primitive, least, most } = primitiveRange;
  if (typeof raw === 'string') return primitive === 'string' && raw.length >= least && raw.length <= most;
  if (typeof raw !== 'number') return typeof raw === 'boolean' && primitive === 'boolean';
  const fits =
    primitive === 'integer' ? Number.isSafeInteger(raw) : primitive === 'number' && Number.isFinite(raw);
  return fits && raw >= least && raw <= most;
}
