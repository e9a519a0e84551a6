import { isSpread } from '../engine/interpreted/write';
import { throwSchemaError } from '../issues/schema-errors';
import { type Plan, type Step, stepsOfFamily } from '../plan/model';
import type { CellLocator } from './source';

/** One header of a class. Several fields may read it, as the same field of each variant does. */
export interface Column {
  readonly header: string;
  readonly aliases: readonly string[];
  /** No row can be valid without it. */
  readonly required: boolean;
  /** The position of its field at each level, counting the fields that are left out. */
  readonly rank: readonly number[];
}

interface Leaf extends Pick<Column, 'required' | 'rank'> {
  readonly locator: CellLocator;
}

function isRequired({ steps, choice }: Plan, step: Step): boolean {
  return choice?.step === step ? !choice.untagged : step.whenAbsent !== undefined && steps.includes(step);
}

function leavesOf(plan: Plan, above: Omit<Leaf, 'locator'>): Leaf[] {
  const writing = plan.planner.purpose.io === 'output';
  return stepsOfFamily(plan).flatMap((step, position) => {
    if (!step.included) return [];
    const place = { required: above.required && isRequired(plan, step), rank: [...above.rank, position] };
    if (!step.inline || (writing && !isSpread(step)))
      return [{ ...place, locator: step.locator as CellLocator }];
    if (step.value?.parse && !writing)
      throwSchemaError(
        `${step.label}: a @HasOne is read from many CSV cells, so "parse" has no value to take. Leave it out with "except".`,
      );
    return leavesOf(step.inline, place);
  });
}

/** The columns of a root plan, in declaration order. Tells each locator which is its own. */
export function assignColumns(plan: Plan): Column[] {
  const columns: Column[] = [];
  const indexes = new Map<string, number>();
  for (const { locator, required, rank } of leavesOf(plan, { required: true, rank: [] })) {
    const { header, aliases } = locator;
    const index = indexes.get(header.trim()) ?? columns.length;
    const known = columns[index] ?? { header, aliases: [], required, rank };
    columns[index] = {
      ...known,
      aliases: [...known.aliases, ...aliases],
      required: known.required || required,
    };
    indexes.set(header.trim(), index);
    locator.column = index;
  }
  return columns.length > 0
    ? columns
    : throwSchemaError(`${plan.schema.name} has no field left to be a CSV column.`);
}

function byRank({ rank: left }: Column, { rank: right }: Column): number {
  const level = left.findIndex((position, index) => position !== right[index]);
  return level < 0 ? left.length - right.length : left[level] - (right[level] ?? -1);
}

/**
 * The order of the cells where there is no header. A field that is only read or only written keeps its place in
 * both directions, or the cells after it would be read as their neighbours.
 */
export function headersByPosition(read: readonly Column[], written: readonly Column[]): string[] {
  return [...new Set([...read, ...written].sort(byRank).map(({ header }) => header))];
}
