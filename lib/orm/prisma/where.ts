import { type Draft, entryOf } from '../../changeset/draft';
import { throwSchemaError } from '../../issues/schema-errors';
import { childPlan, type Plan, type Step } from '../../plan/model';
import { type Dictionary, isNothing, isObject, readProperty } from '../../values/objects';
import { columnValue } from './columns';

function valuesOf(steps: readonly Step[], row: unknown): Dictionary {
  const values = steps.map((step) => {
    const held = isObject(row) ? readProperty(row, step.property) : row;
    if (held === undefined)
      throwSchemaError(`${step.label} is needed to tell Prisma which row is meant. Select it too.`);
    return [step.property, isNothing(held) ? null : columnValue(step, held, held)];
  });
  return Object.fromEntries(values) as Dictionary;
}

function refuseKeyless(relation: Step): never {
  const { name } = (childPlan(relation) as Plan).schema;
  return throwSchemaError(
    `${relation.label}: Prisma needs a key to find a row, and ${name} has none. Declare and select one. If this is a Json column, declare it as @Field(anyOf(() => ${name})) or @Field(listOf(() => ${name})).`,
  );
}

/** Prisma names a key of several fields by joining them, unless the schema gives it another name. */
export function whereKey(relation: Step, row: unknown): Dictionary {
  const { keys } = childPlan(relation) as Plan;
  if (keys.length === 0) refuseKeyless(relation);
  const values = valuesOf(keys, row);
  return keys.length === 1 ? values : { [keys.map(({ property }) => property).join('_')]: values };
}

const ID_COLUMN = /^(?:id|uuid)$|[a-z](?:Id|ID|_id)$/;

/** With no key in its class and no id in itself, it may be the value of a Json column. Prisma would store the nested write in its place. */
export function checkIsRow(relation: Step, row: unknown): void {
  const hasKey = (childPlan(relation) as Plan).keys.length > 0;
  if (!hasKey && isObject(row) && !Object.keys(row).some((name) => ID_COLUMN.test(name)))
    refuseKeyless(relation);
}

/** Names a row whose class has no key by its `id`, or else by all its plain values, among which its key is. */
export function whereColumns(relation: Step, row: unknown): Dictionary {
  const columns = Object.entries(row as Dictionary).filter(
    ([, value]) => !isNothing(value) && !isObject(value),
  );
  const own = columns.filter(([name]) => name === 'id');
  return columns.length > 0 ? Object.fromEntries(own.length > 0 ? own : columns) : refuseKeyless(relation);
}

/** The version that the child had when it was read, so that Prisma fails if another update has come between. */
export function whereVersion(child: Draft): Dictionary {
  const { locks } = child.reader.plan;
  return valuesOf(
    locks,
    Object.fromEntries(locks.map((step) => [step.property, entryOf(child, step).previous ?? null])),
  );
}
