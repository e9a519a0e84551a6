import { throwSchemaError } from '../issues/schema-errors';
import type { Field } from '../schema/model';
import type { AnyOptions } from '../schema/options';
import type { RelationAccess } from '../schema/relations';
import type { Locator } from '../sources/source';
import { type Dictionary, isPlainObject } from '../values/objects';
import { childPlan, type Plan, plansIn } from './model';
import type { RecordMode } from './modes';

const OPTIONS_OF_A_LINK_KEY = [
  'from',
  'aliases',
  'label',
  'xpath',
  'format',
  'timeZone',
  'trim',
  'case',
  'parse',
  'transform',
] as const;

/** The key of a linked row is only cast and looked up. The rules on it are for making such a row. */
export function asLinkKey(field: Field): Field {
  const options: AnyOptions = Object.fromEntries(
    OPTIONS_OF_A_LINK_KEY.map((name) => [name, field.options[name]]),
  );
  return { ...field, options, constraints: [], enforced: 'named', partial: false, storage: 'data' };
}

/**
 * Finds a relation in a record that may be an entity, and so may hold it in a wrapper or not have loaded it. A plain
 * object is data, unless it is the very thing to be validated.
 */
export function relationLocator({ key, pathIn }: Locator, access: RelationAccess, mode: RecordMode): Locator {
  if (mode.inspects) return { find: (record) => access.read(record as object), pathIn };
  const find = (record: unknown): unknown =>
    isPlainObject(record) ? (record as Dictionary)[key as string] : access.read(record as object);
  return { find, pathIn, plainKey: key };
}

export function needsDrafts(plan: Plan): boolean {
  if (plan.planner.purpose.io === 'output' || plan.mode.inspects || plan.mode.copies) return false;
  const below = [
    ...plan.steps.filter(({ relation }) => relation).map(childPlan),
    ...(plan.choice?.plans.values() ?? []),
  ];
  return below.some(
    (child) => child && (child.linked || child.removeWhen !== undefined || child.needsDrafts),
  );
}

/** Drafts follow relations only. A container of instances and an aggregate are read as one value. */
export function checkDraftsFit({ steps }: Plan): void {
  for (const step of steps) {
    const child = step.relation ? undefined : plansIn(step.value).find((plan) => plan.needsDrafts);
    if (!child) continue;
    throwSchemaError(
      `${step.label}: ${child.schema.name} has a relation with "link" or "removeWhen", which cannot act inside a container or an aggregate. Use @HasOne or @HasMany.`,
    );
  }
}
