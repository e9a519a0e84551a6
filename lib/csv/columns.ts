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
  /** The option `column`. */
  readonly position: number | undefined;
  /** It is read by a `@ListOf`, which takes a header that is repeated. */
  readonly collects: boolean;
}

interface Leaf extends Pick<Column, 'required' | 'rank'> {
  readonly step: Step;
}

function isRequired({ steps, choice }: Plan, step: Step): boolean {
  return choice?.step === step ? !choice.untagged : step.whenAbsent !== undefined && steps.includes(step);
}

function leavesOf(plan: Plan, above: Omit<Leaf, 'step'>): Leaf[] {
  const writing = plan.planner.purpose.io === 'output';
  return stepsOfFamily(plan).flatMap((step, position) => {
    if (!step.included) return [];
    const place = { required: above.required && isRequired(plan, step), rank: [...above.rank, position] };
    if (!step.inline || (writing && !isSpread(step))) return [{ ...place, step }];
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
  const indexes = new Map<string | number, number>();
  for (const { step, required, rank } of leavesOf(plan, { required: true, rank: [] })) {
    const locator = step.locator as CellLocator;
    const { header, aliases } = locator;
    const { column: position } = step.field.options;
    const collects = step.field.kind === 'listOf' && plan.planner.purpose.io !== 'output';
    const index = indexes.get(position ?? header.trim()) ?? columns.length;
    const known = columns[index] ?? { header, aliases: [], required, rank, position, collects };
    columns[index] = {
      ...known,
      aliases: [...known.aliases, ...aliases],
      required: known.required || required,
      collects: known.collects && collects,
    };
    indexes.set(position ?? header.trim(), index);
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

/** Each column that has a position at that position, and the others in the free places in their order. */
export function arranged(columns: readonly Column[]): (Column | undefined)[] {
  const places: (Column | undefined)[] = [];
  for (const column of columns) if (column.position !== undefined) places[column.position] = column;
  let free = 0;
  for (const column of columns.filter(({ position }) => position === undefined)) {
    while (places[free]) free++;
    places[free] = column;
  }
  return Array.from(places);
}

/**
 * The order of the cells where there is no header. A field that is only read or only written keeps its place in
 * both directions, or the cells after it would be read as their neighbours.
 */
export function columnsByPosition(
  read: readonly Column[],
  written: readonly Column[],
): (Column | undefined)[] {
  const sorted = [...read, ...written].sort(byRank);
  return arranged([...new Map(sorted.map((column) => [column.position ?? column.header, column])).values()]);
}
